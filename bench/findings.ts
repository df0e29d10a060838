// Usage: npm run findings [-- JOBS [FIRST]]. Measures how often findings are right, and what they cost.
import { batchJob } from '../demo';
import { type Cause, CAUSES } from '../demo/planted';
import { formatCount } from '../src/base/text/notice';
import { finish } from '../src/base/work/slices';
import { analyseRun } from '../src/insights/findings/findings';
import { clockOf } from '../src/spans/judge/state';
import { forestOfWorkload } from './audit';
import { tryPlanted, type Trial } from './planted';
import { START } from './shapes';
import { say, seedsOfArguments, share } from './shares';

const [LEAST_NAMED, MOST_FALSE] = [0.95, 0.02];

const seeds = seedsOfArguments('jobs', 50 * CAUSES.length);

/** A finding would keep its forest alive. */
function trial(seed: number, cause?: Cause): Omit<Trial, 'wrong'> & { isWrong: boolean } {
  const { wrong, ...rest } = tryPlanted(seed, cause);
  return { ...rest, isWrong: wrong.length > 0 };
}

const planted = seeds.map((seed) => trial(seed, CAUSES[seed % CAUSES.length]));
const named = planted.map(({ isNamed }) => isNamed);
const misled = planted.map(({ isWrong }) => isWrong);
say('The first finding is exactly the planted cause:', named);
CAUSES.forEach((cause, index) =>
  say(
    `  ${cause}:`,
    named.filter((_, i) => seeds[i] % CAUSES.length === index)
  )
);
say('A job with a planted cause gets a wrong finding:', misled);
const invented = seeds.map((seed) => trial(seed).isWrong);
say('A job with random failures gets a finding:', invented);

const sayCost = (what: string, ratio: number): void =>
  console.log(`${`Findings ÷ linking, ${what}:`.padEnd(52)}${ratio.toFixed(2)}`);
const total = (key: 'findingMs' | 'linkingMs'): number => planted.reduce((sum, each) => sum + each[key], 0);
sayCost('on the jobs with a cause', total('findingMs') / total('linkingMs'));

/** The median of five, each on a forest of its own, since a span remembers its figures. */
function costOn(items: number): number {
  const failures = Array.from({ length: items }, (_, i) => i + 1).filter((item) => item % 10 === 3);
  const input = (item: number): object => ({ region: item % 10 === 3 ? 'isles' : 'north', size: (item * 7919) % 1000 });
  const entries = batchJob({ start: START, items, failures, calls: [{ functionName: 'ship', key: 'id', input }] });
  const ratios = Array.from({ length: 5 }, () => {
    const began = performance.now();
    const forest = forestOfWorkload({ entries });
    const linked = performance.now();
    finish(analyseRun(forest.runs[0], clockOf(forest)));
    return (performance.now() - linked) / (linked - began);
  });
  return ratios.sort((a, b) => a - b)[2];
}
[1000, 33_333].forEach((items) => sayCost(`for ${formatCount(items)} plain items`, costOn(items)));
process.exitCode = share(named) >= LEAST_NAMED && Math.max(share(invented), share(misled)) <= MOST_FALSE ? 0 : 1;
