import type { Labels } from '../../../demo/entry';
import { childNamed, findAll, type Syntax } from '../syntax';

/** `by (…)`, or `without (…)`. */
export interface Grouping {
  readonly isWithout: boolean;
  readonly names: readonly string[];
}

export const ONE_GROUP: Grouping = { isWithout: false, names: [] };
export const EVERY_LABEL: Grouping = { isWithout: true, names: [] };

/** Labels that are read one by one where that will do, since listing a line's labels is slow. */
export interface Labelled {
  label(name: string): string;
  labels(): Labels;
}

export function groupingOf(aggregation: Syntax): Grouping | undefined {
  const node = childNamed(aggregation, 'Grouping');
  return (
    node && {
      isWithout: node.children[0].name === 'Without',
      names: findAll(node, 'Identifier').map(({ text }) => text),
    }
  );
}

/** The labels of the group to which something belongs. An empty label is no label. */
export function groupOf(member: Labelled, { isWithout, names }: Grouping): Labels {
  const pairs = isWithout
    ? Object.entries(member.labels()).filter(([name]) => !names.includes(name))
    : names.map((name) => [name, member.label(name)]);
  return Object.fromEntries(pairs.filter(([, value]) => value !== ''));
}
