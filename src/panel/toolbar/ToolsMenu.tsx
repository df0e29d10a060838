import type { IconName } from '@grafana/data';
import { IconButton, RadioButtonGroup, Stack, Text, Toggletip } from '@grafana/ui';
import type { ReactElement } from 'react';
import { formatCount } from '../records/notice';
import type { Matches } from '../rows/match';
import { otlpJson } from '../spans/otlp';
import { isSilentFailure } from '../spans/stuck';
import { download } from './common/download';
import { useShared } from './context';
import { Pairs } from './details/parts';
import type { Steps } from './view/useSteps';
import { setAllOpen, type Tab, type View } from './view/view';
import { SHORTCUTS } from './waterfall/keys';

const TABS: Array<{ value: Tab; label: string }> = [
  { value: 'waterfall', label: 'Waterfall' },
  { value: 'lines', label: 'Lines' },
  { value: 'statistics', label: 'Statistics' },
];

interface Props {
  view: View;
  matches?: Matches;
  /** How many lines match, on the Lines tab. */
  lineCount?: number;
  steps: Steps;
}

function MatchCount({ view, matches, lineCount, steps }: Props): ReactElement {
  const count = (view.tab === 'lines' ? lineCount : matches?.count) ?? 0;
  const counted = `${formatCount(count)} ${count === 1 ? 'match' : 'matches'}`;
  return (
    <Stack gap={0.5} alignItems="center">
      <span role="status" data-testid="match-count">
        <Text variant="bodySmall">
          {steps.nthMatch && view.tab === 'waterfall' ? `${formatCount(steps.nthMatch)} of ${counted}` : counted}
        </Text>
      </span>
      <IconButton name="angle-up" tooltip="Previous match" disabled={count === 0} onClick={() => steps.stepMatch(-1)} />
      <IconButton name="angle-down" tooltip="Next match" disabled={count === 0} onClick={() => steps.stepMatch(1)} />
    </Stack>
  );
}

/** The toolbar's part after the filters. */
export function Tools(props: Props): ReactElement {
  const { view, matches, steps } = props;
  const { picture, options, update } = useShared();
  const isTree = view.tab === 'waterfall';
  const toggle = (
    icon: IconName,
    tooltip: string,
    key: 'sharesClock' | 'showsCriticalPath' | 'follows',
    isOn: boolean
  ): ReactElement => (
    <IconButton
      name={icon}
      tooltip={tooltip}
      aria-pressed={isOn}
      variant={isOn ? 'primary' : 'secondary'}
      style={isOn ? { boxShadow: '0 2px 0 currentColor', borderRadius: 0 } : undefined}
      onClick={() => update((current) => ({ ...current, [key]: !isOn }))}
    />
  );
  const save = (): void =>
    download(
      'waterfall.otlp.json',
      'application/json',
      otlpJson(picture.forest, picture.clock, matches && ((span) => matches.standing.has(span)))
    );
  return (
    <>
      {matches && <MatchCount {...props} />}
      <div style={{ marginLeft: 'auto', display: 'flex', flexWrap: 'wrap', justifyContent: 'end', gap: '4px 8px' }}>
        <RadioButtonGroup
          aria-label="View"
          size="sm"
          options={TABS}
          value={view.tab}
          onChange={(tab) => update((current) => ({ ...current, tab, scrollRequest: { takesFocus: false } }))}
        />
        <Stack gap={0.5} alignItems="center">
          <IconButton
            name="exclamation-circle"
            tooltip="Next error"
            disabled={
              !picture.forest.roots.some((root) => root.failures > 0) &&
              !picture.forest.jobs.some((job) => isSilentFailure(job, picture.clock))
            }
            onClick={() => steps.stepError(1, false)}
          />
          <IconButton
            name="plus-square"
            tooltip="Expand all"
            disabled={!isTree}
            onClick={() => update((current) => setAllOpen(current, true))}
          />
          <IconButton
            name="minus-circle"
            tooltip="Collapse all"
            disabled={!isTree}
            onClick={() => update((current) => setAllOpen(current, false))}
          />
          {toggle(
            'clock-nine',
            'One clock for all rows',
            'sharesClock',
            view.sharesClock ?? options.timeScale === 'shared'
          )}
          {toggle('bolt', 'Critical path', 'showsCriticalPath', view.showsCriticalPath)}
          {toggle('arrow-to-right', 'Follow the newest item', 'follows', view.follows ?? options.follow)}
          <IconButton name="download-alt" tooltip="Download as OTLP/JSON" onClick={save} />
          <Toggletip
            title="Keys"
            placement="bottom-end"
            content={<Pairs pairs={SHORTCUTS.map(({ shown, does }) => [shown, does])} />}
          >
            <IconButton name="keyboard" aria-label="Keys" />
          </Toggletip>
        </Stack>
      </div>
    </>
  );
}
