// Which quoted values and addresses in an error tell what went wrong, and not for which item.
// `KeyError: 'name'` and `KeyError: 'token'` are two causes, but `no user 'ada'` and `no user 'bob'` are one.
import { groupBy } from '../../base/work/collections';

interface Named {
  readonly item?: string;
  /** In the order of the error's text. */
  readonly names: ReadonlyArray<string | undefined>;
}

/** With more values than this in one place, they are the items' own. */
const MAX_NAMES = 6;
/** So many different items do not have one value of their own. */
const MIN_SHARERS = 3;

/**
 * For failures that are alike but for such values: those that are part of the cause, for each place in the text. All
 * are, if the place has few and they come again. Otherwise those are that several items share.
 */
export function fixedNames(failures: readonly Named[]): Array<ReadonlySet<string | undefined>> {
  const places = failures.reduce((most, { names }) => Math.max(most, names.length), 0);
  return Array.from({ length: places }, (_, place) => {
    const named = failures.filter(({ names }) => names[place] !== undefined);
    const byName = [...groupBy(named, ({ names }) => names[place])];
    const isSteady = byName.length <= MAX_NAMES && named.length >= 2 * byName.length - 1;
    const fixed = byName.filter(
      ([, alike]) => isSteady || new Set(alike.map((each) => each.item ?? each)).size >= MIN_SHARERS
    );
    return new Set(fixed.length <= MAX_NAMES ? fixed.map(([name]) => name) : []);
  });
}
