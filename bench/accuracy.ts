// Usage: npm run accuracy [-- SEEDS [FIRST]]. With one seed it also prints that workload's waterfall.
import { mixedWorkload } from '../demo/mixed/workload';
import { formatCount } from '../src/base/text/notice';
import { textTree } from '../src/output/textTree';
import { clockOf } from '../src/spans/judge/state';
import { auditWorkload, emptyAudit, forestOfWorkload, type Form } from './audit';
import { START } from './shapes';

const LEAST_RIGHT = 0.999;

const [seeds = 4000, first = 1] = process.argv.slice(2).map(Number);
if (![seeds, first].every((number) => Number.isSafeInteger(number) && number > 0)) {
  console.error('Give the number of seeds, and the first seed, as whole numbers from 1.');
  process.exit(2);
}

const share = (part: number, whole: number): string =>
  `${(Math.floor((1e5 * part) / Math.max(1, whole)) / 1e3).toFixed(3)}% of ${formatCount(whole)}`;

/** Prints the faults and the figures of one form, and returns whether the promises hold. */
function score(form: Form): boolean {
  console.log(`\nWritten as ${form} lines`);
  const audit = emptyAudit();
  for (let seed = first; seed < first + seeds; seed++) {
    const workload = mixedWorkload(seed, START);
    const lists = [audit.hiddenFailures, audit.movedErrors, audit.unmarkedWrong];
    const before = lists.map((list) => list.length);
    auditWorkload(workload, audit, form);
    const faults = lists.flatMap((list, i) => list.slice(before[i]));
    if (seeds === 1) {
      const forest = forestOfWorkload(workload, form);
      console.log([JSON.stringify(workload.habits), ...textTree(forest, clockOf(forest)), ...faults].join('\n'));
    } else if (faults.length > 0) {
      console.log(`Seed ${seed}, ${faults.length} wrong: ${faults[0]}`);
    }
  }
  const wrong = audit.unmarkedWrong.length;
  console.log(`
Failed items shown as fine, with no warning on their job: ${audit.hiddenFailures.length}
Errors on another call:                                   ${audit.movedErrors.length}
Unmarked links that are right:                            ${share(audit.unmarked - wrong, audit.unmarked)}
Marked links that are right:                              ${share(audit.marked - audit.markedWrong, audit.marked)}
Lines of a job that are placed in one:                    ${share(audit.placed, audit.lines)}
Lines of a job that are placed in their own job and item: ${share(audit.exact, audit.lines)}
Failed items that are drawn as failed:                    ${share(audit.drawnFailed, audit.failedItems)}`);
  return audit.hiddenFailures.length + audit.movedErrors.length === 0 && wrong <= (1 - LEAST_RIGHT) * audit.unmarked;
}

process.exitCode = [score('sovdev'), score('mapped')].every(Boolean) ? 0 : 1;
