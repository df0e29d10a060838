import { type Cause, plantedJob } from '../demo/planted';
import { finish } from '../src/base/work/slices';
import type { Finding } from '../src/insights/findings/compare';
import { analyseRun } from '../src/insights/findings/findings';
import { clockOf } from '../src/spans/judge/state';
import { forestOfWorkload } from './audit';
import { START } from './shapes';

export interface Trial {
  /** The first finding names the planted cause, with no trait more or less. */
  readonly isNamed: boolean;
  /** The findings that name nothing that was planted. */
  readonly wrong: readonly Finding[];
  readonly linkingMs: number;
  readonly findingMs: number;
}

export function tryPlanted(seed: number, cause?: Cause): Trial {
  const { entries, traits } = plantedJob(seed, START, cause);
  const began = performance.now();
  const forest = forestOfWorkload({ entries });
  const linked = performance.now();
  const findings = finish(analyseRun(forest.runs[0], clockOf(forest))).groups.flatMap((group) => group.findings);
  const times = { linkingMs: linked - began, findingMs: performance.now() - linked };
  const traitsOf = (finding: Finding) => (finding.and ? [finding, finding.and] : [finding]);
  // One of two traits that were planted together is less than the whole cause, but it is not wrong.
  const isPlanted = (finding: Finding): boolean =>
    traitsOf(finding).every(({ field, part, claim }) => {
      const value = claim.kind === 'value' ? claim.value : undefined;
      const isSame = (each: (typeof traits)[number]): boolean =>
        each.field === field && each.part === part.name && each.value === value;
      return claim.kind !== 'below' && traits.some(isSame);
    });
  const [first] = findings;
  return {
    isNamed: first !== undefined && isPlanted(first) && traitsOf(first).length === traits.length,
    wrong: findings.filter((finding) => !isPlanted(finding)),
    ...times,
  };
}
