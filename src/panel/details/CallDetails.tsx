import { Stack, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { unwrapJson } from '../../base/json';
import { excerpt } from '../../base/notice';
import { isDetailLevel } from '../../formats/levels';
import type { LogRecord } from '../../formats/logRecord';
import { errorTextOf, exceptionOf, loggedInput, loggedResponse } from '../../formats/payload';
import { errorLineOf, subjectOf } from '../../spans/describe';
import type { Span } from '../../spans/span';
import { useShared } from '../context';
import { missingEndOf } from '../data/edges';
import { CopyButton, LongText, Section } from './parts';
import { Payload } from './Payload';
import { SpanList } from './SpanList';
import { getDetailStyles } from './styles';

/** Short enough to leave the input in sight. */
const MESSAGE_LIMIT = { characters: 170, lines: 3 };
const STACK_LIMIT = { characters: 480, lines: 6 };

function ErrorSection({ line }: { line: LogRecord }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const { highlight } = useShared();
  const exception = exceptionOf(line);
  const summary = [exception?.type, exception?.message].filter(Boolean).join(': ') || errorTextOf(line);
  const { stack = '', message = '' } = exception ?? {};
  // Most stacks begin with the message, which stands just above.
  const shortStack = message.length > 80 ? stack.replace(message, () => excerpt(message.split('\n')[0], 24)) : stack;
  return (
    <Section
      title={exception?.type || stack || (exception && !line.facts?.error) ? 'Exception' : 'Error'}
      actions={<CopyButton what="error" getText={() => `${summary}\n${stack}`.trim()} />}
    >
      <Stack direction="column" gap={0.5}>
        <div className={styles.error}>
          <LongText text={summary} pattern={highlight} limit={MESSAGE_LIMIT} />
        </div>
        {stack !== '' && (
          <div className={styles.code}>
            <LongText text={shortStack} pattern={highlight} limit={STACK_LIMIT} />
          </div>
        )}
      </Stack>
    </Section>
  );
}

/** The error that says most about a span, if it has one. */
export function Failure({ span }: { span: Span }): ReactElement | null {
  const subject = (span.job?.ending && span.job.thrown) || subjectOf(span);
  const withException = subject.lines.findLast((line) => line.isError && exceptionOf(line));
  const line = subject.reason ?? withException ?? errorLineOf(subject) ?? errorLineOf(span);
  return line ? <ErrorSection line={line} /> : null;
}

/** What went in and what came out. */
export function CallDetails({ span }: { span: Span }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const subject = subjectOf(span);
  const missingEnd = missingEndOf(subject, useShared().picture);
  const records =
    subject.role === 'untraced'
      ? []
      : subject.source
        ? [subject.source]
        : subject.job
          ? subject.lines.slice(-1)
          : subject.lines;
  // A cache hit that is logged at DEBUG within a call is not its response.
  const own = records.some((line) => !isDetailLevel(line.level))
    ? records.filter((line) => !isDetailLevel(line.level))
    : records;
  const input = [...own, ...records].map(loggedInput).find((value) => value !== undefined);
  const response = (own.length > 1 ? own : records).map(loggedResponse).findLast((value) => value !== undefined);
  return (
    <>
      {missingEnd && (
        <div className={styles.warning}>
          Its {missingEnd} may be among the lines that are not loaded, so how long it took is not known.
        </div>
      )}
      {input !== undefined && <Payload title="Input" value={unwrapJson(input)} logged={input} />}
      {response !== undefined && <Payload title="Response" value={unwrapJson(response)} logged={response} />}
      {subject.open &&
        !missingEnd &&
        response === undefined &&
        subject.role !== 'trace' &&
        subject.role !== 'item' &&
        !subject.isJudged && (
          <Section title="Response">
            <div className={styles.quiet}>
              None among the lines. The call may still be under way, or its process may have died.
            </div>
          </Section>
        )}
      {(span.role === 'item' || span.children[0]?.role === 'attempt') && span.children.length > 0 && (
        <SpanList title="Calls" spans={span.children} />
      )}
    </>
  );
}
