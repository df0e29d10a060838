import { Stack, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { unwrapJson } from '../../base/json/json';
import { excerpt } from '../../base/text/notice';
import { formatDuration } from '../../base/time/duration';
import { loggedInput } from '../../formats/record/payload';
import { formatRoughly } from '../../insights/figureText';
import { waitingCallsOf, wentOnMs } from '../../insights/waitingCalls';
import { stateOf } from '../../spans/judge/state';
import type { Span } from '../../spans/model/span';
import { pathTo } from '../../spans/model/walk';
import { callOf, peerOfSpan } from '../../spans/text/describe';
import { formatInstant } from '../common/format';
import { useShared } from '../state/context';
import { missingEndOf } from '../state/data/edges';
import { Pairs, Section } from './parts';
import { Payload } from './Payload';
import { SpanList } from './SpanList';
import { getDetailStyles } from './styles';

/** Where a run that stalled or never ended got stuck. */
export function WaitingCall({ run }: { run: Span }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const { snapshot, timeZone, show } = useShared();
  const [call, ...older] = waitingCallsOf(run).filter((each) => !missingEndOf(each, snapshot));
  const link = (span: Span): ReactElement => (
    <button type="button" className={styles.rowButton} style={{ padding: 0 }} onClick={() => show(span)}>
      <span className={styles.link}>{excerpt(span.name, 200)}</span>
    </button>
  );
  if (!call) {
    const last = run.children.findLast(({ role }) => role === 'item');
    return (
      <Section title="Where it stopped">
        <Pairs pairs={[['Last item', last && link(last)]]} />
        <div>No call among its lines is waiting for a response, so they do not say what held it up.</div>
      </Section>
    );
  }
  const item = pathTo(call).findLast(({ role }) => role === 'item');
  const input = call.lines.map(loggedInput).find((value) => value !== undefined);
  const laterMs = wentOnMs(run, call);
  // The process of an unfinished run is gone, so its call is not waiting any longer.
  const waitedMs = stateOf(run, snapshot.clock) === 'stalled' ? snapshot.clock.nowMs - call.start.ms : undefined;
  return (
    <>
      <Section title="Where it stopped">
        <Stack direction="column" gap={1}>
          <Pairs
            pairs={[
              ['Call', call !== item && link(call)],
              ['Peer', peerOfSpan(callOf(call))],
              ['Item', item && link(item)],
              [call === item ? 'Under way for' : 'No response for', waitedMs !== undefined && formatRoughly(waitedMs)],
              [call === item ? 'Started' : 'Sent', formatInstant(call.start, timeZone)],
            ]}
          />
          {laterMs > 0 && (
            <div className={styles.warning}>
              The run went on for {formatDuration(laterMs)} after this request, so the response may only be missing from
              the logs.
            </div>
          )}
        </Stack>
      </Section>
      {input !== undefined && <Payload title="Input of that call" value={unwrapJson(input)} logged={input} />}
      <SpanList title="Other calls with no response" spans={older} />
    </>
  );
}
