// Usage: npm run findings [-- JOBS [FIRST]]. Measures how often findings are right, and what they cost.
import { batchJob } from '../demo';
import { CAUSES } from '../demo/planted';
import { formatCount } from '../src/base/text/notice';
import { finish } from '../src/base/work/slices';
import { analyseRun } from '../src/insights/findings/findings';
import { clockOf } from '../src/spans/judge/state';
import { forestOfWorkload } from './audit';
import { isRight } from './planted';
import { START } from './shapes';

const [LEAST_FOUND, MOST_FALSE] = [0.95, 0.02];

const [jobs = 1000, first = 1] = process.argv.slice(2).map(Number);
if (![jobs, first].every((number) => Number.isSafeInteger(number) && number > 0)) {
  console.error('Give the number of jobs, and the first seed, as whole numbers from 1.');
  process.exit(2);
}
const seeds = Array.from({ length: jobs }, (_, i) => first + i);
const share = (results: readonly boolean[]): number => results.filter(Boolean).length / results.length;
const say = (what: string, results: readonly boolean[]): void =>
  console.log(`${what.padEnd(52)}${(100 * share(results)).toFixed(1)}% of ${formatCount(results.length)}`);

const found = seeds.map((seed) => isRight(seed, CAUSES[seed % CAUSES.length]));
const invented = seeds.map((seed) => !isRight(seed));
say('The first finding is the planted cause:', found);
CAUSES.forEach((cause, index) =>
  say(
    `  ${cause}:`,
    found.filter((_, i) => seeds[i] % CAUSES.length === index)
  )
);
say('A job with random failures gets a finding:', invented);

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
[1000, 33_333].forEach((items) =>
  console.log(`${`Findings ÷ linking, for ${formatCount(items)} items:`.padEnd(52)}${costOn(items).toFixed(2)}`)
);
process.exitCode = share(found) >= LEAST_FOUND && share(invented) <= MOST_FALSE ? 0 : 1;
