import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import { type ReactElement, useState } from 'react';
import type { LogRecord } from '../records/logRecord';
import type { Row } from '../rows/buildRows';
import type { Matches } from '../rows/match';
import type { Span } from '../spans/span';
import { Resizer } from './common/Resizer';
import { useShared } from './context';
import { Details } from './details/Details';
import { whyNoSpans } from './emptyStates';
import { LinesView } from './LinesView';
import type { LinkProps } from './links/spanLinks';
import { Message, type MessageProps } from './Message';
import { StatisticsView } from './StatisticsView';
import type { Steps } from './view/useSteps';
import type { View } from './view/view';
import { Waterfall } from './waterfall/Waterfall';

interface Props {
  view: View;
  rows?: readonly Row[];
  lines?: readonly LogRecord[];
  matches?: Matches;
  /** The span whose details are open. */
  shown?: Span;
  steps: Steps;
  width: number;
  linkProps: LinkProps;
  linkTo?: (span: Span) => string;
  noMatch: MessageProps;
  closeDetails: () => void;
}

/** Below this, the details go under the waterfall instead of beside it. */
const NARROW = 640;

/** A width that the user can drag, and that follows the option when that changes. */
function useDraggable(option: number): [number, (percent: number) => void] {
  const [dragged, setDragged] = useState<{ option: number; percent: number }>();
  return [dragged?.option === option ? dragged.percent : option, (percent) => setDragged({ option, percent })];
}

/** The chosen view, and the details beside it. */
export function Body({
  view,
  rows,
  lines,
  matches,
  shown,
  steps,
  width,
  linkProps,
  linkTo,
  noMatch,
  closeDetails,
}: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { picture, options, update } = useShared();
  const [namePercent, setNamePercent] = useDraggable(
    width < NARROW ? Math.max(50, options.nameWidth) : options.nameWidth
  );
  const [detailsPercent, setDetailsPercent] = useDraggable(options.detailsWidth);
  const isNarrow = width < NARROW;

  const content = (): ReactElement | undefined => {
    const noSpans =
      view.tab === 'lines' ? undefined : whyNoSpans(picture, () => update((current) => ({ ...current, tab: 'lines' })));
    if (noSpans) {
      return <Message {...noSpans} />;
    }
    if (matches && (view.tab === 'lines' ? lines?.length === 0 : matches.count === 0)) {
      return <Message {...noMatch} />;
    }
    if (view.tab !== 'waterfall') {
      return view.tab === 'statistics' ? (
        <StatisticsView matches={matches} />
      ) : lines?.length ? (
        <LinesView lines={lines} view={view} />
      ) : undefined;
    }
    return rows?.length ? (
      <Waterfall
        rows={rows}
        matches={matches}
        view={view}
        namePercent={namePercent}
        onNamePercent={setNamePercent}
        stepError={steps.stepError}
      />
    ) : undefined;
  };

  return (
    <div className={styles.body} style={{ flexDirection: isNarrow ? 'column' : 'row' }}>
      <div className={styles.main}>{content()}</div>
      {shown && (
        <div
          className={isNarrow ? styles.below : styles.beside}
          style={isNarrow ? undefined : { width: `${detailsPercent}%` }}
        >
          <Details
            key={view.selections}
            span={shown}
            openLineId={view.lineId}
            linkProps={linkProps}
            getLink={linkTo && (() => linkTo(shown))}
            onClose={closeDetails}
          />
        </div>
      )}
      {shown && !isNarrow && (
        <Resizer
          label="Details width"
          percent={100 - detailsPercent}
          onChange={(percent) => setDetailsPercent(100 - percent)}
        />
      )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  body: css({ position: 'relative', height: '100%', display: 'flex' }),
  main: css({ flex: '1 1 0', minWidth: 0, minHeight: 0, overflow: 'hidden' }),
  beside: css({ flex: 'none' }),
  below: css({ flex: '0 0 60%', minHeight: 0, borderTop: `1px solid ${theme.colors.border.medium}` }),
});
