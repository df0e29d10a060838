import { addTo } from '../../base/work/collections';
import { forEachInSlices, type Work } from '../../base/work/slices';
import { durationMs, type Span } from '../../spans/model/span';
import { isStatedItem } from '../work';
import { loneTimesDiffer } from './chance';
import { type Difference, resultOf, shareOf } from './difference';
import { didAll, type Profile } from './profile';

/** So many names tell steps from records. */
const SAMPLE_NAMES = 500;

/** The copies of a step, such as `load[3]`, are one. */
const stepOf = ({ name }: Span): string => name.replace(/\[\d+\]$/, '');

/** Records differ by a number or an id, and steps by their words. Only a mapped format has steps. */
export function hasSteps({ items }: Pick<Profile, 'items'>): boolean {
  const names = new Set(items.slice(0, SAMPLE_NAMES).map(stepOf));
  const shapes = new Set(
    [...names].map((name) => name.replace(/[\da-f-]+/gi, (part) => (/\d/.test(part) ? '' : part)))
  );
  return items.length > 0 && isStatedItem(items[0]) && shapes.size > names.size / 2;
}

function* byName({ items }: Profile): Work<Map<string, Span[]>> {
  const steps = new Map<string, Span[]>();
  yield* forEachInSlices(items, (item) => addTo(steps, stepOf(item), item));
  return steps;
}

/** A step that did not run to its end has a word in place of a time, since failing early is not being faster. */
function valueOf(spans: readonly Span[]): number | string {
  if (spans.some(({ outcome }) => outcome === 'error')) {
    return 'failed';
  }
  if (spans.every(({ outcome }) => outcome === 'skipped')) {
    return 'skipped';
  }
  return spans.some(({ open }) => open) ? 'not ended' : spans.reduce((sum, span) => sum + durationMs(span), 0);
}

/** Steps by name. Nothing, if the runs have no name in common: then the names are those of records after all. */
export function* compareSteps(now: Profile, before: Profile): Work<Difference[]> {
  const [nowSteps, beforeSteps] = [yield* byName(now), yield* byName(before)];
  const names = [...new Set([...nowSteps.keys(), ...beforeSteps.keys()])];
  const wholeMs = Math.max(now.progress.durationMs, before.progress.durationMs);
  const found: Difference[] = [];
  yield* forEachInSlices(names.length < nowSteps.size + beforeSteps.size ? names : [], (name) => {
    const spans = nowSteps.get(name);
    const [is, was] = [spans, beforeSteps.get(name)].map((each) => each && valueOf(each));
    const [nowMs, beforeMs] = [is, was].map((value) => (typeof value === 'number' ? value : 0));
    const judge = (): Difference['verdict'] => {
      if (is === undefined || was === undefined) {
        return !didAll(spans ? before : now) ? 'unknown' : spans ? 'new' : 'gone';
      }
      if (is === 'not ended' || was === 'not ended') {
        return 'unknown';
      }
      if (typeof is === 'string' || typeof was === 'string') {
        return is === was ? 'same' : 'other';
      }
      // A step at the edge of what is loaded may lack its start.
      return now.isLoaded && before.isLoaded ? resultOf(was, is, loneTimesDiffer(was, is)) : 'unknown';
    };
    const size = shareOf(nowMs - beforeMs, wholeMs);
    found.push({ measure: 'step', name, spans, before: was, now: is, verdict: judge(), size });
  });
  return found;
}
