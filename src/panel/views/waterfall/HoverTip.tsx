import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Portal, useStyles2, VizTooltipContainer } from '@grafana/ui';
import { type ReactElement, useEffect, useState } from 'react';
import { excerpt, formatCount, plural } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import { runProgress } from '../../../insights/progress';
import type { Row } from '../../../rows/buildRows';
import { summarizeBundle } from '../../../rows/bundleSummary';
import { soleCallOf, withSoleCall } from '../../../rows/soleCall';
import { measuredMs } from '../../../spans/model/span';
import { errorTextOfSpan, peerOfSpan, remarkOf } from '../../../spans/text/describe';
import { explain, explainPairing } from '../../../spans/text/explain';
import { formatInstant, serviceText } from '../../common/format';
import { countText, stateText } from '../../common/runText';
import { lengthText } from '../../common/spanWords';
import { rowIndexAt } from '../../common/useVirtualList';
import { type Shared, useShared } from '../../state/context';
import { markedLines } from './barText';

interface Hover {
  readonly x: number;
  readonly y: number;
  readonly index: number;
  /** Which line's mark the pointer is on. */
  readonly line?: number;
}

function describe({ span, bundle }: Row, lineIndex: number | undefined, { timeZone, snapshot }: Shared): string[] {
  const line = bundle ? undefined : markedLines(span)[lineIndex ?? -1];
  if (line) {
    return [line.message || line.name, `${formatInstant(line, timeZone)} ${line.level}`];
  }
  const extent = bundle ? summarizeBundle(bundle) : span;
  const time = `${bundle ? formatDuration(measuredMs(extent)) : lengthText(span, snapshot)}, from ${formatInstant(extent.start, timeZone)}`;
  if (bundle) {
    return [summarizeBundle(bundle).label, time];
  }
  const progress = span.run && runProgress(span, snapshot.clock);
  const call = soleCallOf(span) ?? span;
  const where = [serviceText(call.service), peerOfSpan(call) && `→ ${peerOfSpan(call)}`].join(' ').trim();
  return [
    call === span ? span.name : `${span.name} › ${call.name}`,
    `${where && `${where} · `}${plural(markedLines(span).length, 'line')}`,
    time,
    progress
      ? `${stateText(span, progress)}, ${countText(progress)} done, ${formatCount(progress.failed)} failed`
      : errorTextOfSpan(span),
    ...(progress?.runWarnings.map(({ text }) => text) ?? []),
    remarkOf(span),
    ...withSoleCall(span)
      .flatMap((each) => [explain(each), explainPairing(each)])
      .map((part) => (part?.strength === 'weak' ? part.text : '')),
  ];
}

/** One tooltip for the whole tree. It keeps the pointer's place to itself, so that hovering draws no rows. */
export function HoverTip({ tree, rows }: { tree: HTMLElement | null; rows: readonly Row[] }): ReactElement | null {
  const styles = useStyles2(getStyles);
  const shared = useShared();
  const [hover, setHover] = useState<Hover>();
  useEffect(() => {
    const listening = new AbortController();
    const onMove = ({ target, clientX: x, clientY: y, buttons, pointerType }: PointerEvent): void => {
      const element = target as HTMLElement;
      const isCutShort = element.scrollWidth > element.clientWidth;
      const shows =
        buttons === 0 && pointerType !== 'touch' && (isCutShort || element.closest('[data-timeline], [role="img"]'));
      setHover(
        shows
          ? { x, y, index: rowIndexAt(target), line: element.dataset.line ? Number(element.dataset.line) : undefined }
          : undefined
      );
    };
    tree?.addEventListener('pointermove', onMove, listening);
    for (const type of ['pointerleave', 'pointerdown', 'scroll', 'keydown']) {
      tree?.addEventListener(type, () => setHover(undefined), listening);
    }
    return () => listening.abort();
  }, [tree]);

  const row = hover && rows[hover.index];
  if (!hover || !row) {
    return null;
  }
  return (
    <Portal>
      <VizTooltipContainer position={hover} offset={{ x: 12, y: 14 }} role="tooltip" className={styles.tip}>
        {describe(row, hover.line, shared)
          .filter(Boolean)
          .map((text, index) => (
            <div key={index}>{excerpt(text, 400)}</div>
          ))}
      </VizTooltipContainer>
    </Portal>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  tip: css({
    maxWidth: 420,
    overflowWrap: 'anywhere',
    color: theme.colors.text.secondary,
    transition: 'none !important',
    '& > :first-of-type': { color: theme.colors.text.primary, fontWeight: theme.typography.fontWeightMedium },
  }),
});
