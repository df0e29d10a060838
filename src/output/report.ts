import { formatCount, plural } from '../base/text/notice';
import { groupBy } from '../base/work/collections';
import { isUntimed } from '../base/time/time';
import { finish } from '../base/work/slices';
import { UNKNOWN_SERVICE } from '../formats/record/logRecord';
import { compareRuns } from '../insights/change/compareRuns';
import { analyseTraces } from '../insights/findings/findings';
import { outagesOf } from '../insights/history/outages';
import { jobsOf } from '../insights/lanes';
import { baselinesOf, mayBeGood, type Run } from '../insights/runs';
import { urgencyOf } from '../insights/stateGroups';
import { kindOfTrace, speakerOf } from '../insights/traceKinds';
import { type Clock, type State, stateOf } from '../spans/judge/state';
import { warningsOf } from '../spans/judge/warnings';
import { type Forest, isLoose, type Span } from '../spans/model/span';
import { causeOf, errorTextOfSpan } from '../spans/text/describe';
import { type HistorySummary, type OutageSummary, summarizeHistory, summarizeOutage } from './historySummary';
import { code, findingsMarkdown, historyMarkdown, runMarkdown } from './markdown';
import { type Compared, type FindingsSummary, type RunSummary, summarizeFindings, summarizeRun } from './summary';

export interface Report {
  readonly version: 1;
  /** The most urgent first. Runs inside others are listed too. */
  readonly runs: readonly RunSummary[];
  /** The newest first. */
  readonly outages: readonly OutageSummary[];
  /** One for each job, or name of a task, whose runs say something together. */
  readonly histories: readonly HistorySummary[];
  /** What failed outside any run, by service and function. */
  readonly otherFailures: ReadonlyArray<{
    readonly name: string;
    readonly service?: string;
    /** Of traces, tasks or unlinked lines. */
    readonly count: number;
    readonly failures: number;
    readonly example: string;
    readonly findings: readonly FindingsSummary[];
  }>;
  /** All failures, in runs and outside them. */
  readonly errors: number;
  /** How many tasks are in each state, or were skipped. They are among the traces. */
  readonly tasks: Partial<Record<State | 'skipped', number>>;
  /** The warnings about tasks, each kind with how many tasks have it. */
  readonly taskWarnings: ReadonlyArray<{ readonly count: number; readonly example: string }>;
  readonly traces: number;
  readonly lines: number;
}

const MAX_OTHERS = 20;

function comparedWith(run: Run, span?: Span): Compared | undefined {
  const other = span && !isUntimed(span.start) ? { span, clock: run.clock } : undefined;
  return other && { comparison: finish(compareRuns(run, other)), basis: mayBeGood(other) ? 'last good' : 'previous' };
}

export function reportOf(forest: Forest, clock: Clock): Report {
  const { runs, tasks, roots, lines } = forest;
  const others = roots.filter(({ run }) => !run);
  const failed = others.flatMap((root) => (root.role === 'untraced' ? root.children : root.failures > 0 ? root : []));
  const sum = (spans: readonly Span[]): number => spans.reduce((all, { failures }) => all + failures, 0);
  const countOf = (spans: readonly Span[]): number => (spans[0].role === 'untraced' ? sum(spans) : spans.length);
  const baselines = baselinesOf(runs, clock);
  const outages = outagesOf(forest);
  const hits = outages.flatMap(({ failures }, place) =>
    [...new Set(failures.map(({ run }) => run))].map((run) => ({ run, place }))
  );
  const hitsOf = groupBy(hits, ({ run }) => run);
  const summarize = (run: Span): RunSummary => ({
    ...finish(summarizeRun(run, clock, { compared: comparedWith({ span: run, clock }, baselines.get(run)) })),
    outages: hitsOf.get(run)?.map(({ place }) => place),
  });
  return {
    version: 1,
    runs: [...runs].sort((a, b) => urgencyOf(a, clock) - urgencyOf(b, clock)).map(summarize),
    outages: outages.map((outage) => summarizeOutage(outage)),
    histories: jobsOf(roots).flatMap(([first]) => summarizeHistory(first, clock) ?? []),
    otherFailures: [...groupBy(failed, kindOfTrace).values()]
      .sort((a, b) => countOf(b) - countOf(a))
      .map((alike, rank) => ({
        name: speakerOf(alike[0]).name,
        service: alike[0].service === UNKNOWN_SERVICE ? undefined : alike[0].service,
        count: countOf(alike),
        failures: sum(alike),
        example: errorTextOfSpan(causeOf(alike[0])),
        findings:
          rank < MAX_OTHERS && !alike[0].parent ? summarizeFindings(finish(analyseTraces(alike[0], roots, false))) : [],
      })),
    errors: sum(roots),
    tasks: Object.fromEntries(
      [...groupBy(tasks, (task) => (task.outcome === 'skipped' ? 'skipped' : stateOf(task, clock)))].map(
        ([state, { length }]) => [state, length]
      )
    ),
    taskWarnings: [
      ...groupBy(
        tasks.flatMap((task) => warningsOf(task, clock)),
        (warning) => warning.code
      ).values(),
    ].map((alike) => ({ count: alike.length, example: alike[0].text })),
    traces: others.filter(isLoose).length,
    lines: lines.length,
  };
}

export const reportJson = (report: Report): string =>
  JSON.stringify(report, (key, value: unknown) => (key.endsWith('Words') ? undefined : value), 2);

export function reportMarkdown(report: Report): string {
  const { runs, outages, histories, otherFailures, errors, tasks, taskWarnings, traces, lines } = report;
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
  const states = Object.entries(tasks).map(([state, count]) => `${formatCount(count)} ${state}`);
  return [
    `${plural(runs.length, 'run')} and ${plural(traces, 'other trace')}, from ${plural(lines, 'line')}. ${plural(errors, 'error')} in all.\n`,
    ...(states.length > 0 ? [`Tasks: ${states.join(', ')}.\n`] : []),
    ...taskWarnings.map(({ count, example }) => `${plural(count, 'task')} with a warning: ${code(example)}\n`),
    ...(outages.length > 0
      ? [`## Outages\n\n${outages.map(({ text }, i) => `${i + 1}. ${code(text)}\n`).join('')}`]
      : []),
    ...histories.map(
      (history) =>
        `## History of ${code(history.name)}${history.service ? ` in ${code(history.service)}` : ''}\n\n${historyMarkdown(history)}\n`
    ),
    ...runs.map((run) => runMarkdown(run)),
    ...(others.length > 0 ? [`## Failures outside runs\n\n${[...others, ...more].join('\n')}\n`] : []),
  ].join('\n');
}
