import type { Labels } from '../../../demo/entry';
import { unquote } from '../goSyntax';
import { compilePipeline } from '../logql';
import { QueryError } from '../queryError';
import { visitRows } from '../scan';
import type { IsNeeded } from '../stages';
import { findAll, refuse, type Syntax } from '../syntax';
import { EVERY_LABEL, type Grouping, groupingOf, groupOf, ONE_GROUP } from './grouping';
import { checkSample, samplerOf } from './samples';
import { durationMs } from './steps';
import { type Total, Totals } from './totals';
import { keyOf, type Metric, vectorOf } from './vector';

interface Operation {
  readonly unwrap: 'required' | 'optional' | 'barred';
  /** Its series add up, so a `sum` around it can group the lines at once. The others take a `by` of their own. */
  readonly isAdditive: boolean;
  readonly valueOf: (total: Total, windowMs: number) => number;
}

const OPERATIONS = new Map<string, Operation>([
  ['count_over_time', { unwrap: 'barred', isAdditive: true, valueOf: ({ count }) => count }],
  ['rate', { unwrap: 'optional', isAdditive: true, valueOf: ({ sum }, windowMs) => sum / (windowMs / 1000) }],
  ['sum_over_time', { unwrap: 'required', isAdditive: true, valueOf: ({ sum }) => sum }],
  ['absent_over_time', { unwrap: 'optional', isAdditive: true, valueOf: ({ count }) => count }],
  ['min_over_time', { unwrap: 'required', isAdditive: false, valueOf: ({ min }) => min }],
  ['max_over_time', { unwrap: 'required', isAdditive: false, valueOf: ({ max }) => max }],
]);

/** Where it knows which labels the result has, Loki extracts only those that the query names. A `range` sees no others. */
function neededBy(range: Syntax, { isWithout, names }: Grouping): IsNeeded | undefined {
  const named = new Set([...names, ...(range.text.match(/\w+/g) ?? [])]);
  return isWithout ? undefined : (name) => named.has(name) || named.has(`${name}_extracted`);
}

/** What is absent is named by the selector's `=` matchers. */
function labelsOfAbsence(range: Syntax): Labels {
  const matchers = findAll(findAll(range, 'Selector')[0], 'Matcher').filter(({ children }) => children[1].text === '=');
  return Object.fromEntries(matchers.map(({ children: [name, , value] }) => [name.text, unquote(value.text)]));
}

function windowTotals(range: Syntax, grouping: Grouping, operation: Operation): Metric {
  const windowMs = durationMs(findAll(range, 'Range')[0].text.slice(1, -1).trim());
  const { unwrapped, valueOf } = samplerOf(range);
  const query = compilePipeline(range, neededBy(range, grouping));
  const groups = grouping.isWithout && unwrapped ? { ...grouping, names: [...grouping.names, unwrapped] } : grouping;
  const isOneGroup = !groups.isWithout && groups.names.length === 0;
  const [noLabels, noKey] = [{}, keyOf({})];

  return (source, { firstMs, everyMs, count }) => {
    const totals = Array.from({ length: count }, () => new Totals());
    const lastMs = firstMs + (count - 1) * everyMs;
    visitRows({ ...source, query, from: firstMs - windowMs, to: lastMs + 1 }, (row) => {
      // Unlike a log query's range, a window includes its end and not its start.
      const ms = row.entry.ms + (row.entry.ns ? 1 : 0) - firstMs;
      const first = Math.max(0, Math.ceil(ms / everyMs));
      const end = Math.min(count, Math.ceil((ms + windowMs) / everyMs));
      const value = first < end ? valueOf(row) : undefined;
      if (value !== undefined) {
        checkSample(row);
        const labels = isOneGroup ? noLabels : groupOf(row, groups);
        const key = isOneGroup ? noKey : keyOf(labels);
        for (let step = first; step < end; step++) {
          totals[step].add(key, labels, value);
        }
      }
    });
    return totals.map((moment) => moment.toVector((total) => operation.valueOf(total, windowMs)));
  };
}

/** `summedBy` is the grouping of a `sum` directly around it. */
export function rangeAggregation(node: Syntax, summedBy?: Grouping): Metric {
  const [{ text: name }, range] = node.children;
  const operation = OPERATIONS.get(name);
  if (!operation || range.name !== 'LogRangeExpr' || findAll(range, 'OffsetExpr').length > 0) {
    refuse(node);
  }
  const unwraps = findAll(range, 'UnwrapExpr').length > 0;
  if (operation.unwrap === (unwraps ? 'barred' : 'required')) {
    throw new QueryError(`parse error: invalid aggregation ${name} ${unwraps ? 'with' : 'without'} unwrap`);
  }
  const own = groupingOf(node);
  if (own && operation.isAdditive) {
    throw new QueryError(`parse error: grouping not allowed for ${name} aggregation`);
  }
  if (name !== 'absent_over_time') {
    return windowTotals(range, (operation.isAdditive ? summedBy : own) ?? EVERY_LABEL, operation);
  }
  const present = windowTotals(range, ONE_GROUP, operation);
  const absent = [{ labels: labelsOfAbsence(range), value: 1 }];
  return (source, steps) => present(source, steps).map(({ size }) => vectorOf(size === 0 ? absent : []));
}
