import { isDetailLevel } from '../formats/levels';
import type { LogRecord } from '../formats/logRecord';
import { createSpan } from './createSpan';
import { isWarning } from './describe';
import { because } from './evidence';
import { place, type Span } from './span';

/** A message with its numbers and ids blanked, so that two uses of one log statement compare equal. */
export function messageShape(line: LogRecord): string {
  return line.message.slice(0, 200).replace(/[\w-]+/g, (word) => (/\d/.test(word) ? '#' : word));
}

/** After an error, a warning or a detail with a response is more likely a fallback or a remark than a success. */
export function isPlainResponse(line: LogRecord): boolean {
  return line.outcome === 'success' || (line.level !== 'warn' && !isDetailLevel(line.level));
}

/** Sets the warnings and the outcome from the span's own lines. An error counts unless a plain response follows it. */
export function judgeLines(span: Span): void {
  let outcome: Span['outcome'] = 'ok';
  span.warnings = 0;
  for (const line of span.lines) {
    span.warnings += isWarning(line) ? 1 : 0;
    if (line.isError) {
      outcome = 'error';
    } else if (line.kind === 'answer' && line.outcome === 'skipped') {
      outcome = outcome === 'error' ? outcome : 'skipped';
    } else if (line.kind === 'answer' && outcome === 'error' && isPlainResponse(line)) {
      outcome = 'retried';
    }
  }
  span.outcome = span.source?.isError ? 'error' : outcome;
}

function splitAtRepeats(lines: readonly LogRecord[]): LogRecord[][] {
  const opening = messageShape(lines[0]);
  const repeats = (line: LogRecord): boolean => !line.isError && messageShape(line) === opening;
  const tries = [[lines[0]]];
  let failed = false;
  for (let i = 1; i < lines.length; i++) {
    // Errors sort last within a millisecond, so an immediate retry comes just ahead of the error that caused it.
    const tied = !failed && repeats(lines[i]) && lines[i + 1]?.isError && lines[i + 1].ms === lines[i].ms;
    if (tied) {
      tries[tries.length - 1].push(lines[i + 1]);
      tries.push([lines[i++]]);
    } else if (failed && repeats(lines[i])) {
      tries.push([lines[i]]);
      failed = false;
    } else {
      tries[tries.length - 1].push(lines[i]);
      failed ||= lines[i].isError;
    }
  }
  return tries;
}

/** Where a span's first line is repeated after an error, moves its lines into one child per try, and returns those. */
export function splitAttempts(span: Span): Span[] {
  const tries = span.lines.length > 2 && span.lines[0].message !== '' ? splitAtRepeats(span.lines) : [];
  if (tries.length < 2) {
    return [];
  }
  const attempts = tries.map((lines, index) => {
    const attempt = createSpan('attempt', `attempt ${index + 1}`, lines[0], lines);
    attempt.position = index + 1;
    judgeLines(attempt);
    place(attempt, span, because('attempt'));
    return attempt;
  });
  const last = attempts[attempts.length - 1];
  const recovered = last.outcome !== 'error';
  attempts.slice(0, -1).forEach((attempt) => (attempt.outcome = recovered ? 'forgiven' : 'error'));
  span.id = `attempts:${span.id}`;
  span.lines = [];
  span.warnings = 0;
  span.outcome = recovered ? 'retried' : 'error';
  return attempts;
}
