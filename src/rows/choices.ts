import { toText } from '../base/json/json';
import { isPause, type Work } from '../base/work/slices';
import type { Forest } from '../spans/model/span';
import { spanHas } from './filterFields';

const MAX_CHOICES = 1000;

/** The values that a field has anywhere in the forest, sorted. */
export function* choicesOf({ spans }: Forest, field: string): Work<string[]> {
  const values = new Set<string>();
  const collect = (value: unknown): boolean => values.add(toText(value)).size > MAX_CHOICES;
  for (let i = 0; i < spans.length && !spanHas(spans[i], field, collect); i++) {
    if (isPause(i)) {
      yield;
    }
  }
  values.delete('');
  return [...values].sort(new Intl.Collator('en', { numeric: true }).compare);
}
