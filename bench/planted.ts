import { type Cause, plantedJob } from '../demo/planted';
import { finish } from '../src/base/work/slices';
import type { Finding } from '../src/insights/findings/compare';
import { analyseRun } from '../src/insights/findings/findings';
import { clockOf } from '../src/spans/judge/state';
import { forestOfWorkload } from './audit';
import { START } from './shapes';

const KINDS: Record<Cause, Finding['claim']['kind']> = {
  value: 'value',
  threshold: 'above',
  missing: 'value',
  peer: 'value',
  time: 'time',
};

/** With a cause: whether the first finding names it. Without: whether there is no finding at all. */
export function isRight(seed: number, cause?: Cause): boolean {
  const { entries, field } = plantedJob(seed, START, cause);
  const forest = forestOfWorkload({ entries });
  const [first] = finish(analyseRun(forest.runs[0], clockOf(forest))).groups.flatMap(({ findings }) => findings);
  if (!cause || !first) {
    return !cause && !first;
  }
  const value = { value: 'isles', peer: 'SYS400' }[cause as string];
  return (
    first.field === field &&
    first.claim.kind === KINDS[cause] &&
    (first.claim.kind !== 'value' || first.claim.value === value)
  );
}
