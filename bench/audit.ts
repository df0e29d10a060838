import type { Belonging } from '../demo/mixed/logger';
import { MAPPED_FORM } from '../demo/mixed/mapped';
import type { Workload } from '../demo/mixed/workload';
import { groupBy } from '../src/base/work/collections';
import { finish } from '../src/base/work/slices';
import type { LogRecord } from '../src/formats/record/logRecord';
import { buildForest } from '../src/spans/buildForest';
import { clockOf } from '../src/spans/judge/state';
import { warningsOf } from '../src/spans/judge/warnings';
import type { Forest, Span } from '../src/spans/model/span';
import { isUncertain, isWeak } from '../src/spans/model/uncertainty';
import { pathTo, runAbove } from '../src/spans/model/walk';
import { lineOfRun } from '../src/spans/text/describe';

/** How the linker did on a workload. A link is a line's to its call, its item or its job, or a job's to its parent. */
export interface Audit {
  /** The lines that belong to a job, those that are in a job, and those that are in their own item, if it has a line. */
  lines: number;
  placed: number;
  exact: number;
  unmarked: number;
  marked: number;
  markedWrong: number;
  failedItems: number;
  /** Those that are drawn as failed themselves. The others' jobs must warn. */
  drawnFailed: number;
  /** Each of these describes one fault. */
  readonly unmarkedWrong: string[];
  readonly hiddenFailures: string[];
  readonly movedErrors: string[];
}

export const emptyAudit = (): Audit => ({
  ...{ lines: 0, placed: 0, exact: 0, unmarked: 0, marked: 0, markedWrong: 0, failedItems: 0, drawnFailed: 0 },
  ...{ unmarkedWrong: [], hiddenFailures: [], movedErrors: [] },
});

export type Form = 'sovdev' | 'mapped';

export function forestOfWorkload({ entries, mapped = [] }: Partial<Workload>, form: Form = 'sovdev'): Forest {
  const origin = { name: 'A' };
  const lines = ((form === 'sovdev' ? entries : mapped) ?? []).map(({ ms, stream, metadata, line: text }) => {
    const id = metadata.event_id ?? metadata.eventId ?? metadata.line_id;
    return { id, ms, ns: 0, labels: form === 'sovdev' ? { ...stream, ...metadata } : stream, text, origin };
  });
  return finish(buildForest(lines, { mapping: form === 'sovdev' ? {} : MAPPED_FORM }));
}

type TruthOf = (line: LogRecord) => Belonging;

function auditLinks(forest: Forest, { jobs, lines }: Workload, truthOf: TruthOf, audit: Audit): void {
  const itemsWithLines = new Set(
    forest.lines.filter(({ event }) => event?.of === 'item').map((line) => truthOf(line).item)
  );
  const count = (isRight: boolean, isMarked: boolean, fault: string): void => {
    audit[isMarked ? 'marked' : 'unmarked']++;
    audit.markedWrong += Number(isMarked && !isRight);
    audit.unmarkedWrong.push(...(isMarked || isRight ? [] : [fault]));
  };
  const parents = new Map(jobs.map((job) => [job.key, job.parent]));
  /** A line of an inner job is in the outer job and its item too, only less exactly. */
  const isIn = (truth: Belonging | undefined, part: 'job' | 'item', key?: string): boolean =>
    truth !== undefined && (truth[part] === key || isIn(parents.get(truth.job ?? ''), part, key));
  for (const span of forest.spans) {
    const path = pathTo(span);
    const jobAt = path.findLastIndex((above) => above.run);
    const itemAt = path.findLastIndex((above, at) => above.role === 'item' && at > jobAt);
    const isMarkedBelow = (at: number): boolean => path.slice(at + 1).some(isUncertain);
    const opener = span.role === 'untraced' || span.run ? undefined : span.lines.find((line) => truthOf(line).call);
    for (const line of span.lines) {
      const truth = truthOf(line);
      const [job, item] = [path[jobAt], path[itemAt]].map((above) => above && lines.get(lineOfRun(above).raw.id));
      const fault = (what: string): string => `"${line.message}" at ${line.ms % 1e5} is ${what}`;
      if (truth.call && opener && line !== opener) {
        count(truth.call === truthOf(opener).call, isUncertain(span), fault('in another call'));
      }
      if (item && line !== lineOfRun(path[itemAt])) {
        const isMarked = isMarkedBelow(itemAt) || isWeak(path[itemAt].evidence);
        count(isIn(truth, 'item', item.item), isMarked, fault(`in ${item.item} by ${span.evidence.kind}`));
      }
      if (job && line !== lineOfRun(path[jobAt])) {
        const isMarked = isMarkedBelow(jobAt) || path[jobAt].run?.isMixed === true;
        count(isIn(truth, 'job', job.job), isMarked, fault(`in ${job.job} by ${span.evidence.kind}`));
      }
      audit.lines += Number(truth.job !== undefined);
      audit.placed += Number(truth.job !== undefined && job !== undefined);
      audit.exact += Number(
        truth.job !== undefined &&
          truth.job === job?.job &&
          item?.item === (itemsWithLines.has(truth.item) ? truth.item : undefined)
      );
    }
    if (span.run && span.parent) {
      const [own, above] = [span, span.parent].map((each) => truthOf(lineOfRun(each)));
      const part = span.parent.run ? 'job' : 'item';
      count(
        isIn(parents.get(own.job ?? ''), part, above[part]),
        isUncertain(span),
        `${own.job} is in ${above[part]} by ${span.evidence.kind}`
      );
    }
  }
}

function auditFailures(forest: Forest, { jobs }: Workload, truthOf: TruthOf, audit: Audit): void {
  const clock = clockOf(forest);
  const placed = forest.spans.flatMap((span) => span.lines.map((line) => ({ span, line, truth: truthOf(line) })));
  const byItem = groupBy(placed, ({ truth }) => truth.item);
  for (const { span, line, truth } of placed.filter(
    (each) => each.truth.isError && each.span.role !== 'untraced' && !each.span.run
  )) {
    if (span.lines.some((other) => truthOf(other).call && truthOf(other).tries !== truth.tries)) {
      audit.movedErrors.push(`"${line.message}" at ${line.ms % 1e5} is on another call`);
    }
  }
  const warns = (job: Span): boolean => job.failures > 0 || warningsOf(job, clock).length > 0;
  for (const key of jobs.flatMap((job) => [...job.failedItems])) {
    const own = byItem.get(key) ?? [];
    const item = own.find(({ line }) => line.event?.of === 'item')?.span;
    const job = item ? runAbove(item) : forest.runs.find((each) => key.startsWith(`${truthOf(lineOfRun(each)).job}/`));
    // Where the line that told of the failure was lost, nothing can.
    if (job && own.some(({ truth }) => truth.isError)) {
      audit.failedItems++;
      audit.drawnFailed += Number(item?.outcome === 'error');
      audit.hiddenFailures.push(
        ...(item?.outcome === 'error' || warns(job) ? [] : [`${key} failed, and its job does not warn`])
      );
    }
  }
}

/** Links a workload, and adds to `audit` how the result compares with the truth. */
export function auditWorkload(workload: Workload, audit = emptyAudit(), form: Form = 'sovdev'): Audit {
  const forest = forestOfWorkload(workload, form);
  const truthOf: TruthOf = (line) => workload.lines.get(line.raw.id) as Belonging;
  auditLinks(forest, workload, truthOf, audit);
  auditFailures(forest, workload, truthOf, audit);
  return audit;
}
