import { Button, Icon, RadioButtonGroup, Text, useStyles2 } from '@grafana/ui';
import { type ReactElement, useMemo, useState } from 'react';
import { plural } from '../../../base/text/notice';
import type { Matches } from '../../../rows/match';
import { PickLink } from '../../common/PickLink';
import { useShared } from '../../state/context';
import { workHook } from '../../state/data/workHook';
import type { View } from '../../state/view/view';
import { FlameGraph } from '../flame/FlameGraph';
import { frameColors } from '../flame/frameColor';
import { isParallel } from '../flame/frameText';
import { Breakdown } from '../statistics/Breakdown';
import { homeOf, nounOf, scopeOf } from './scope';
import { getAnalysisStyles } from './styles';

const useScope = workHook(scopeOf);

/** Where the time and the failures went: a flame graph and a table of the same spans. */
export function AnalysisView({ matches, view }: { matches?: Matches; view: View }): ReactElement {
  const styles = useStyles2(getAnalysisStyles);
  const { snapshot, timeZone } = useShared();
  const selected = useMemo(() => {
    const span = snapshot.forest.spans.find(({ id }) => id === view.selectedId);
    return span && span.role !== 'untraced' ? homeOf(span) : undefined;
  }, [snapshot, view.selectedId]);
  const [wantsRows, setWantsRows] = useState(false);
  const [zoomId, setZoomId] = useState<string>();
  const { value: scope } = useScope(snapshot, wantsRows ? undefined : selected, matches, timeZone);
  const colorOf = useMemo(() => frameColors(scope?.flame.frames ?? []), [scope]);
  if (!scope) {
    return <div className={styles.view}>Adding up the time…</div>;
  }

  const { flame, title, isPartial, isTimed, caveats } = scope;
  const { root, frames, unanswered } = flame;
  const top = frames.find(({ id }) => id === zoomId) ?? root;
  return (
    <div className={styles.view} role="group" aria-label="Analysis">
      <div className={styles.controls}>
        {selected && (
          <RadioButtonGroup
            aria-label="Analysis of"
            size="sm"
            options={[
              { value: false, label: `Selected ${nounOf(selected)}` },
              { value: true, label: matches ? 'Filtered rows' : 'All rows' },
            ]}
            value={wantsRows}
            onChange={setWantsRows}
          />
        )}
        <Text variant="bodySmall" weight="medium">
          {title}
        </Text>
        {caveats.length > 0 && (
          <Text variant="bodySmall" color="warning">
            <Icon name="exclamation-triangle" size="sm" /> {caveats.join(' ')}
          </Text>
        )}
        {top !== root && (
          <Button size="sm" variant="secondary" icon="search-minus" onClick={() => setZoomId(undefined)}>
            Reset zoom
          </Button>
        )}
      </div>
      {isTimed && root.extentMs > 0 ? (
        <FlameGraph {...{ top, isPartial, colorOf }} onZoom={(frame) => setZoomId(frame?.id)} />
      ) : (
        <p className={styles.note}>
          {isTimed ? 'Nothing here has a duration.' : 'The lines have no times, so nothing has a duration.'}
        </p>
      )}
      {isTimed && frames.some(isParallel) && (
        <p className={styles.note}>
          Some work ran in parallel, so parts add up to more than their parent. They are drawn narrower, to fit it.
        </p>
      )}
      {isTimed && unanswered.length > 0 && (
        <p className={styles.note}>
          <PickLink label="calls with no response" spans={unanswered}>
            {`${plural(unanswered.length, 'call')} with no response`}
          </PickLink>
          {isPartial ? ' in what is loaded' : ''}: the time after the last line is not known, and not counted.
        </p>
      )}
      <Breakdown spans={scope.spans} errors={scope.errors} wanted={view.statisticsBy} />
    </div>
  );
}
