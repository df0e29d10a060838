import { type DataFrame, type InterpolateFunction, LoadingState, type PanelData } from '@grafana/data';
import { config } from '@grafana/runtime';
import { grafanaSource, type LokiTarget } from '../../loki/grafanaSource';
import type { Handover } from '../../loki/handover';
import type { Reply } from '../../loki/queryLoad';
import { DEFAULT_PAGE_SIZE, LONGEST_PAGE_MS } from '../../loki/source';
import { groupBy } from '../../records/collections';
import { isLokiFrame, readFrames, rowCount } from '../../records/frames';
import { isObject } from '../../records/json';
import type { Notice } from '../../records/notice';
import type { Work } from '../../records/slices';

export function targetOf(data: PanelData, refId: string): LokiTarget | undefined {
  const target: Partial<LokiTarget> | undefined = data.request?.targets.find((candidate) => candidate.refId === refId);
  return typeof target?.expr === 'string' ? (target as LokiTarget) : undefined;
}

export function handoverOf(data: PanelData): Handover | undefined {
  const handover: unknown = data.series.find((frame) => frame.meta?.custom?.waterfall)?.meta?.custom?.waterfall;
  return isObject(handover) ? (handover as unknown as Handover) : undefined;
}

/** Equal across the refreshes of one question, and different when a query, a variable or the range has changed. */
export function signatureOf({ request }: PanelData, replaceVariables: InterpolateFunction): string {
  const targets = request?.targets.map(({ refId, datasource, hide, ...rest }) => {
    const { expr = '', maxLines, direction } = rest as Partial<LokiTarget>;
    return [refId, replaceVariables(datasource?.uid ?? ''), hide, replaceVariables(String(expr)), maxLines, direction];
  });
  return JSON.stringify([targets, request?.filters, request?.rangeRaw ?? request?.range.raw]);
}

function canAskAgain(frames: readonly DataFrame[], target: LokiTarget): boolean {
  // A shared dashboard runs only its saved queries, and a snapshot none.
  const isOwnReply = (frame: DataFrame): boolean => isLokiFrame(frame) || rowCount(frame) === 0;
  return !config.publicDashboardAccessToken && target.datasource?.type !== 'grafana' && frames.every(isOwnReply);
}

function stateOf(data: PanelData, refId: string): Reply['state'] {
  const errors = data.errors?.length ? data.errors : [{ refId: undefined }];
  const hasFailed = data.state === LoadingState.Error && errors.some((error) => (error.refId ?? refId) === refId);
  return hasFailed ? 'failed' : data.state === LoadingState.Streaming ? 'streaming' : 'done';
}

/** Reads what Grafana delivered, query by query. Nothing of the frames is kept: Grafana changes and empties them. */
export function* readReplies(data: PanelData): Work<{ replies: Reply[]; notices: Notice[] }> {
  const range = data.request?.range ?? data.timeRange;
  const window = { fromMs: range.from.valueOf(), toMs: range.to.valueOf() };
  const byQuery = groupBy(data.series, (frame) => frame.refId ?? 'A');
  // A query that failed has no frame, and what was loaded for it before is to stay.
  const silent = (data.request?.targets ?? []).filter(
    ({ refId, hide }) => !hide && !byQuery.has(refId) && targetOf(data, refId)?.expr
  );
  silent.forEach(({ refId }) => byQuery.set(refId, []));
  const replies: Reply[] = [];
  const notices: Notice[] = [];
  for (const [name, frames] of byQuery) {
    const input = yield* readFrames(frames);
    const target = targetOf(data, name);
    const source =
      data.request && target && canAskAgain(frames, target) ? grafanaSource(data.request, target) : undefined;
    const state = stateOf(data, name);
    const isSuspect = frames.length === 0 || window.toMs - window.fromMs > LONGEST_PAGE_MS;
    const isUnsure =
      state === 'done' && source && target?.datasource?.type === 'loki' && input.lines.length === 0 && isSuspect;
    notices.push(...input.notices);
    replies.push({
      origin: input.lines[0]?.origin ?? { name },
      window,
      lines: input.lines,
      limit:
        frames.find((frame) => frame.meta?.limit)?.meta?.limit ??
        (target?.maxLines || (source && !input.lines.length ? DEFAULT_PAGE_SIZE : Infinity)),
      isForward: target?.direction === 'forward',
      state: isUnsure ? 'unsure' : state,
      source,
    });
  }
  return { replies, notices };
}
