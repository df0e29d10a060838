import { labelFilter } from '../filters';
import { QueryError } from '../queryError';
import type { Row } from '../row';
import { childNamed, findAll, refuse, type Syntax } from '../syntax';

export interface Sampler {
  /** The label that `unwrap` reads. */
  readonly unwrapped?: string;
  /** A row's value, if it has one. */
  readonly valueOf: (row: Row) => number | undefined;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Each line is 1, unless the range unwraps a label. A line without that label is passed over. */
export function samplerOf(range: Syntax): Sampler {
  const [unwrap] = findAll(range, 'UnwrapExpr');
  if (!unwrap) {
    return { valueOf: () => 1 };
  }
  let bare = unwrap;
  for (let inner: Syntax | undefined = unwrap; inner; inner = childNamed(inner, 'UnwrapExpr')) {
    bare = inner;
  }
  const unwrapped = bare.children.length === 3 ? bare.children[2].text : refuse(bare);
  const filters = findAll(unwrap, 'LabelFilter').map(labelFilter);
  return {
    unwrapped,
    valueOf(row) {
      const text = row.label(unwrapped);
      if (text !== '' && !DECIMAL.test(text)) {
        row.fail('SampleExtractionErr', `${JSON.stringify(text)} is not a number`);
      }
      return text !== '' && filters.every((filter) => filter(row)) ? Number(text) : undefined;
    },
  };
}

/** A log query returns a line that has an error. In a metric query, one such line fails the whole query. */
export function checkSample(row: Row): void {
  if (row.error) {
    const labels = Object.entries(row.labels()).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
    throw new QueryError(
      `pipeline error: '${row.error}' for series: '{${labels.sort().join(', ')}}'. Skip such lines with | __error__=""`
    );
  }
}
