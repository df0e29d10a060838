import { Button, LoadingPlaceholder, Stack, useStyles2 } from '@grafana/ui';
import { type ReactElement, type RefObject, useState } from 'react';
import { excerpt } from '../../../base/text/notice';
import type { Compared } from '../../../output/summary';
import type { Span } from '../../../spans/model/span';
import { formatTime } from '../../common/format';
import { useShared } from '../../state/context';
import { MAX_REJECTED, type RunChoice } from '../../state/data/otherRun';
import { Section } from '../parts';
import { getDetailStyles } from '../styles';
import { Changes } from './Changes';
import { RunPicker } from './RunPicker';
import { type FetchedRun, useOtherRun } from './useOtherRun';

const NO_CHOICE: RunChoice = {};

/** Why there is no good run to compare with. */
function whyNone({ variant, hasGivenUp, searchedFromMs, canFetch }: FetchedRun, timeZone: string): string {
  const kind = variant.length > 0 ? ` with ${excerpt(variant.join(', '))}` : '';
  if (hasGivenUp) {
    return `The last ${MAX_REJECTED} runs${kind} that ended had failures or warnings.`;
  }
  if (searchedFromMs !== undefined) {
    return `No earlier good run${kind} was found, back to ${formatTime(searchedFromMs, timeZone, 'YYYY-MM-DD HH:mm')}.`;
  }
  const why = canFetch ? 'its format has no status lines to look for' : 'no more can be fetched here';
  return `No earlier good run${kind} is among the lines, and ${why}.`;
}

/** Compares a run with another of its job: the last good one or else the previous one, until the user chooses. */
export function WhatChanged({
  run,
  compared,
}: {
  run: Span;
  compared: RefObject<Compared | undefined>;
}): ReactElement | null {
  const styles = useStyles2(getDetailStyles);
  const { snapshot, timeZone } = useShared();
  const [stored, setStored] = useState({ id: run.id, choice: NO_CHOICE });
  const choice = stored.id === run.id ? stored.choice : NO_CHOICE;
  const choose = (more: RunChoice): void => setStored({ id: run.id, choice: { ...choice, ...more } });
  const other = useOtherRun(run, choice);
  const { runs, target, ready, next, error } = other;
  if (runs.length === 0 && error === undefined) {
    return null;
  }
  const basis = target === other.lastGood ? 'last good' : target === other.previous ? 'previous' : 'chosen';
  const older = other.canLookBack && !next && (
    <Button size="sm" variant="secondary" fill="text" icon="history" onClick={() => choose({ wantsOlder: true })}>
      Find older runs
    </Button>
  );
  const isBeforeRange = target && target.span.end.ms < (snapshot.loaded.window?.fromMs ?? -Infinity);
  const notes = [
    ready
      ? basis === 'previous' && `${whyNone(other, timeZone)} So it is compared with the previous run.`
      : `${whyNone(other, timeZone)} Choose any other run to compare with.`,
    isBeforeRange && 'The other run lies before the time range.',
  ].filter(Boolean);
  return (
    <Section title="What changed" actions={older}>
      <Stack direction="column" gap={1}>
        {runs.length > 0 && <RunPicker other={other} onChoose={(chosen) => choose({ chosen })} />}
        <div role="status" className={styles.quiet} hidden={!next && notes.length === 0}>
          {error !== undefined ? (
            <Stack alignItems="center" justifyContent="space-between">
              <span className={styles.error}>{`Other runs could not be loaded: ${excerpt(error, 300)}`}</span>
              <Button size="sm" variant="secondary" onClick={other.retry}>
                Try again
              </Button>
            </Stack>
          ) : next ? (
            <LoadingPlaceholder
              text={next.kind === 'run' ? 'Loading the other run…' : 'Looking for runs before the time range…'}
              style={{ margin: 0 }}
            />
          ) : (
            notes.join(' ')
          )}
        </div>
        {ready && <Changes key={`${run.id} ${ready.span.id}`} {...{ run, basis, compared }} other={ready} />}
      </Stack>
    </Section>
  );
}
