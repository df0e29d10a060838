import { hasFailed, type Span } from '../span';
import { isWeak } from '../uncertainty';
import { pathTo } from '../walk';
import type { Process } from './linkProcess';
import { during } from './runs/run';

/** Notes on each job the failed calls of its process and time that are in no job, or in another only by a guess. */
export function noteStrayErrors({ runs, calls }: Process): void {
  const failed = runs.length > 0 ? calls.filter(hasFailed) : [];
  for (const run of failed.length > 0 ? runs : []) {
    const around = new Set(pathTo(run.span));
    const mayBeOwn = (call: Span): boolean => {
      const path = pathTo(call);
      const at = path.findLastIndex((span) => span.job);
      if (at < 0) {
        return call.outcome === 'error';
      }
      return (
        !path.includes(run.span) && !around.has(path[at]) && path.slice(at + 1).some((span) => isWeak(span.evidence))
      );
    };
    if (run.span.job) {
      run.span.job.strayErrors = during(run, failed).filter(mayBeOwn);
    }
  }
}
