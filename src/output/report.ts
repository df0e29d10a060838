import { groupBy } from '../base/collections';
import { formatCount, plural } from '../base/notice';
import { finish } from '../base/slices';
import { UNKNOWN_SERVICE } from '../formats/logRecord';
import { analyseTraces } from '../insights/findings/findings';
import { urgencyOf } from '../insights/health';
import { kindOfTrace, speakerOf } from '../insights/traceKinds';
import { causeOf, errorTextOfSpan } from '../spans/describe';
import type { Clock } from '../spans/jobState';
import { type Forest, isLoose } from '../spans/span';
import { code, findingsMarkdown, runMarkdown } from './markdown';
import { type FindingsSummary, type RunSummary, summarizeFindings, summarizeRun } from './summary';

export interface Report {
  readonly version: 1;
  /** The most urgent first. Runs inside others are listed too. */
  readonly runs: readonly RunSummary[];
  /** What failed outside any run, by service and function. */
  readonly otherFailures: ReadonlyArray<{
    readonly name: string;
    readonly service?: string;
    readonly count: number;
    readonly example: string;
    readonly findings: readonly FindingsSummary[];
  }>;
  readonly traces: number;
  readonly lines: number;
}

const MAX_OTHERS = 20;

export function reportOf({ jobs, roots, lines }: Forest, clock: Clock): Report {
  const others = roots.filter(({ job }) => !job);
  const failed = [
    ...groupBy(
      others.filter(({ failures }) => failures > 0),
      kindOfTrace
    ).values(),
  ];
  return {
    version: 1,
    runs: [...jobs]
      .sort((a, b) => urgencyOf(a, clock) - urgencyOf(b, clock))
      .map((job) => finish(summarizeRun(job, clock))),
    otherFailures: failed
      .sort((a, b) => b.length - a.length)
      .map(([first, ...rest], rank) => ({
        name: speakerOf(first).name,
        service: first.service === UNKNOWN_SERVICE ? undefined : first.service,
        count: rest.length + 1,
        example: errorTextOfSpan(causeOf(first)),
        findings: rank < MAX_OTHERS ? summarizeFindings(finish(analyseTraces(first, roots, false))) : [],
      })),
    traces: others.filter(isLoose).length,
    lines: lines.length,
  };
}

export const reportJson = (report: Report): string =>
  JSON.stringify(report, (key, value: unknown) => (key.endsWith('Words') ? undefined : value), 2);

export function reportMarkdown({ runs, otherFailures, traces, lines }: Report): string {
  const others = otherFailures
    .slice(0, MAX_OTHERS)
    .map(({ name, service, count, example, findings }) =>
      [
        `- ${formatCount(count)} × ${code(name)}${service ? ` in ${code(service)}` : ''}, such as ${code(example)}`,
        ...findings.map((each) => findingsMarkdown(each).replaceAll('\n', '\n  ')),
      ].join('\n  - ')
    );
  const more =
    otherFailures.length > MAX_OTHERS ? [`- And ${plural(otherFailures.length - MAX_OTHERS, 'other kind')}`] : [];
  return [
    `${plural(runs.length, 'run')} and ${plural(traces, 'other trace')}, from ${plural(lines, 'line')}.\n`,
    ...runs.map((run) => runMarkdown(run)),
    ...(others.length > 0 ? [`## Failures outside runs\n\n${[...others, ...more].join('\n')}\n`] : []),
  ].join('\n');
}
