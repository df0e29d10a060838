import { compareInstants } from '../../base/time';
import { exceptionOf } from '../../formats/exceptions';
import type { LogRecord } from '../../formats/logRecord';
import type { Meaning } from '../../formats/mapping';
import { isEnding, isFailure } from '../../formats/story';
import { createSpan } from '../createSpan';
import { isWarning } from '../describe';
import { because } from '../evidence';
import { place, type Span, stretch } from '../span';

/** One go at an item, a task or a call. */
export interface Try {
  readonly lines: LogRecord[];
  attempt: string;
  isStarted: boolean;
  /** The last that a line has said of how it went. */
  verdict?: Meaning;
  /** The last line that ended it. Those after it, such as a closing summary, do not lengthen it. */
  closedBy?: LogRecord;
}

function beginsAnother(last: Try, means: Meaning | undefined): boolean {
  return (
    (means === 'started' && last.closedBy !== undefined) ||
    (means === 'fine' && isFailure(last.verdict)) ||
    (means === 'failed' && last.verdict === 'retried')
  );
}

/** Adds a line to the try that it names, or else to the last, unless it shows that another has begun. */
export function addToTries(tries: Try[], line: LogRecord, means: Meaning | undefined): void {
  const attempt = line.facts?.story?.attempt ?? '';
  const last = tries.at(-1);
  const isNumbered = attempt !== '' && last !== undefined && last.attempt !== '';
  let current = isNumbered
    ? tries.findLast((each) => each.attempt === attempt)
    : last && !beginsAnother(last, means)
      ? last
      : undefined;
  if (!current) {
    current = { lines: [], attempt, isStarted: false };
    tries.push(current);
  }
  current.lines.push(line);
  current.attempt ||= attempt;
  if (means === 'started') {
    // Only a try that its lines number can start again, as one that was deferred does.
    Object.assign(current, { isStarted: true, closedBy: undefined });
  } else if (isEnding(means)) {
    current.closedBy = line;
    current.verdict = means === 'ended' ? current.verdict : means;
  }
}

const isNote = ({ facts }: LogRecord): boolean => facts?.story?.means === 'note' && facts.story.word === '';

/** The last word decides. Without one, an error line fails it, unless a rule makes that a mere note. */
export function outcomeOfTry({ verdict, lines }: Try): 'ok' | 'error' | 'skipped' {
  if (verdict) {
    return verdict === 'fine' ? 'ok' : verdict === 'skipped' ? 'skipped' : 'error';
  }
  return lines.some((line) => line.isError && !isNote(line)) ? 'error' : 'ok';
}

/** A line that says only "fail" tells less than one with an exception, a stated reason, or a warning that follows it. */
function reasonOf({ lines, closedBy }: Try): LogRecord | undefined {
  const after = closedBy ? lines.slice(lines.indexOf(closedBy) + 1) : [];
  return (
    lines.findLast((line) => line.isError && !isNote(line) && exceptionOf(line)) ??
    lines.findLast((line) => line.facts?.story?.means === 'reason') ??
    after.find(isWarning) ??
    lines.findLast((line) => line.isError && !line.facts?.story?.means && line.traceId !== '') ??
    lines.findLast((line) => line.isError && !line.facts?.story?.means)
  );
}

function fill(span: Span, each: Try, expectsEnd: boolean): void {
  const { lines, closedBy, isStarted } = each;
  span.lines = lines;
  span.start = lines[0];
  span.end = closedBy ?? lines[lines.length - 1];
  for (const line of lines) {
    if (line.facts?.start || line.facts?.end) {
      stretch(span, { start: line.facts.start ?? line, end: line.facts.end ?? line });
    }
  }
  span.outcome = outcomeOfTry(each);
  span.open = expectsEnd && isStarted && !closedBy;
  span.reason = span.outcome === 'error' ? reasonOf(each) : undefined;
  // An error that is overruled still shows. The warnings that spell out a failure add nothing to it.
  const isRemark = (line: LogRecord): boolean =>
    span.outcome === 'error'
      ? isWarning(line) && line.ms < (closedBy?.ms ?? Infinity)
      : isWarning(line) || line.isError;
  span.warnings = lines.filter(isRemark).length;
  span.isJudged = true;
}

/** Gives a span the lines, time and outcome of its tries. Several become its children, which are returned. */
export function tell(span: Span, tries: readonly Try[], expectsEnd: boolean): Span[] {
  if (tries.length === 1) {
    fill(span, tries[0], expectsEnd);
    return [];
  }
  const attempts = tries.map((each, index) => {
    const attempt = createSpan(
      'attempt',
      `attempt ${/^\d+$/.test(each.attempt) ? each.attempt : index + 1}`,
      each.lines[0]
    );
    fill(attempt, each, expectsEnd);
    attempt.position = index + 1;
    place(attempt, span, because('stated-attempt'));
    return attempt;
  });
  const last = attempts[attempts.length - 1];
  const failed = attempts.slice(0, -1).filter(({ outcome }) => outcome === 'error');
  // A try that is still under way has made nothing good yet.
  const hasRecovered = last.outcome !== 'error' && !last.open;
  failed.forEach((attempt) => (attempt.outcome = hasRecovered ? 'forgiven' : 'error'));
  span.id = `attempts:${attempts[0].id}`;
  span.lines = [];
  span.warnings = 0;
  span.open = last.open;
  span.isJudged = true;
  span.start = attempts[0].start;
  span.end = attempts.map(({ end }) => end).reduce((a, b) => (compareInstants(a, b) > 0 ? a : b));
  span.outcome =
    failed.length === 0 ? last.outcome : !hasRecovered ? 'error' : last.outcome === 'ok' ? 'retried' : last.outcome;
  return attempts;
}
