import { because } from '../../../model/evidence';
import { counterRange, countUp, isMixed, lastHeardMs, mix, type Run, SHUFFLE } from './run';

/** A counter that comes twice with different ids, again and again, is that of two runs, of which one start is missing. */
function markIfMixed(run: Run): void {
  const sample = run.items.slice(0, 2 * SHUFFLE);
  if (countUp(sample)) {
    return;
  }
  const seen = new Set<string>();
  // A second list begins only once the first is through.
  const through = sample.findIndex(({ progress }) => progress.position === progress.total);
  const firstList = sample.slice(0, through < 0 ? undefined : through + 1);
  firstList.forEach(({ progress }) => seen.add(`${progress.position}/${progress.total}`));
  // A job that never counts has one value throughout.
  if (
    seen.size > 1 &&
    firstList.length - seen.size > 1 &&
    run.items.some(({ span }) => span.evidence.kind !== 'job-trace')
  ) {
    mix(run, run);
    run.items.forEach(({ span }) => (span.evidence = because('job-newest')));
  }
}

/** A run that was never heard from again had died, if the one that started after it has every counter once. */
function unmixRestart(run: Run): void {
  const dead = [...run.mixedWith].filter((other) => !other.end && lastHeardMs(other) <= run.fromMs);
  for (const other of dead.length > 0 && counterRange(run).highest === run.items.length ? dead : []) {
    run.mixedWith.delete(other);
    other.mixedWith.delete(run);
  }
  for (const { span } of dead.length > 0 && !isMixed(run) ? run.items : []) {
    span.evidence = span.evidence.kind === 'job-newest' ? because('job-counter') : span.evidence;
  }
}

/** Once all progress lines are in: raises and lays the doubts that no single line could. */
export function reviewMixing(run: Run): void {
  unmixRestart(run);
  markIfMixed(run);
}
