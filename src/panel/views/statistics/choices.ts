import { toText } from '../../../base/json/json';
import { excerpt } from '../../../base/text/notice';
import { byEdge, edgeNamed } from '../../../insights/callGraph';
import { byCaller, byFunction, byPeer, byService, byValues, NO_VALUE } from '../../../insights/groupings';
import type { Grouping } from '../../../insights/statistics';
import { spanHas } from '../../../rows/filterFields';

/** What the statistics are grouped by. `name` is a caller's title, or a field's path. */
export interface Choice {
  readonly by: 'function' | 'service' | 'peer' | 'caller' | 'field' | 'edge';
  readonly name: string;
}

export const BY_FUNCTION: Choice = { by: 'function', name: 'Function' };
const BY_EDGE: Choice = { by: 'edge', name: 'Who calls whom' };

export const choicesWith = (callers: readonly string[]): Choice[] => [
  BY_FUNCTION,
  { by: 'service', name: 'Service' },
  { by: 'peer', name: 'Peer' },
  ...callers.map((name): Choice => ({ by: 'caller', name })),
  BY_EDGE,
];

/** Reads a field as the filters do, so that both know the same names. */
const byField = (path: string): Grouping =>
  byValues((span) => {
    const values: string[] = [];
    spanHas(span, path, (value) => {
      values.push(toText(value));
      return false;
    });
    return values;
  });

export function groupingOf({ by, name }: Choice): Grouping {
  const fixed = { function: byFunction, service: byService, peer: byPeer, edge: byEdge };
  return by === 'caller' ? byCaller(name) : by === 'field' ? byField(name) : fixed[by];
}

/** What the spans of a group have in common, to follow "Only". */
export function labelOfGroup({ by, name }: Choice, group: string): string {
  if (by === 'edge') {
    const [caller, callee] = edgeNamed(group);
    return `calls from ${excerpt(caller)} to ${excerpt(callee)}`;
  }
  const what = by === 'field' ? excerpt(name) : name.toLowerCase();
  if (group === NO_VALUE) {
    return `spans with no ${what}`;
  }
  return by === 'function' ? excerpt(group) : `${what}${by === 'field' ? ' =' : ''} ${excerpt(group)}`;
}
