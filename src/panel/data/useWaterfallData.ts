import type { InterpolateFunction, PanelData } from '@grafana/data';
import { useCallback, useMemo } from 'react';
import { prepareJobs } from '../../insights/items';
import type { Handover } from '../../loki/handover';
import type { Loaded, Loader, LoadStatus } from '../../loki/loader';
import { within } from '../../loki/windows';
import type { WaterfallOptions } from '../../options/types';
import type { LogRecord } from '../../records/logRecord';
import type { Mapping } from '../../records/mapping';
import type { Notice } from '../../records/notice';
import { parseMapping } from '../../records/parseMapping';
import type { Work } from '../../records/slices';
import { ForestBuilder } from '../../spans/buildForest';
import type { Clock } from '../../spans/jobState';
import type { Forest, Span } from '../../spans/span';
import { handoverOf } from './replies';
import { useLines } from './useLines';
import { useWork } from './useWork';

/** A forest, and all that was true when it was built. */
export interface Picture {
  readonly forest: Forest;
  readonly clock: Clock;
  readonly loaded: Loaded;
}

export interface WaterfallData {
  readonly picture?: Picture;
  readonly loader: Loader;
  readonly status: LoadStatus;
  /** A newer picture is on its way. */
  readonly isBusy: boolean;
  readonly notices: readonly Notice[];
  readonly signature: string;
  readonly handover?: Handover;
}

/** A line that the job's own process wrote. */
export function lineOfJob(job: Span): LogRecord {
  return job.lines[0] ?? (job.children.find((child) => child.role === 'item') as Span).lines[0];
}

/** The range's end. But a range such as "today" ends in the future, where nothing can have been logged yet. */
function nowOf(forest: Forest, { window }: Loaded): number {
  const newestMs = forest.lines.at(-1)?.ms ?? 0;
  const wallMs = Date.now();
  return Math.max(newestMs, window && wallMs >= newestMs ? Math.min(wallMs, window.toMs) : (window?.toMs ?? 0));
}

function* buildPicture(
  builder: ForestBuilder,
  loaded: Loaded | undefined,
  stallMs: number,
  handover?: Handover
): Work<Picture | undefined> {
  if (!loaded) {
    return undefined;
  }
  const forest = yield* builder.build(loaded.lines);
  yield* prepareJobs(forest.jobs);
  const isLoaded = (job: Span, fromMs: number, toMs: number): boolean =>
    handover
      ? within(handover.missing, { fromMs, toMs }).length === 0
      : loaded.isLoaded(lineOfJob(job), { fromMs, toMs });
  return { forest, loaded, clock: { nowMs: handover?.untilMs ?? nowOf(forest, loaded), stallMs, isLoaded } };
}

/** The panel's data hook: from the frames in `props.data` to linked spans. */
export function useWaterfallData(
  data: PanelData,
  options: WaterfallOptions,
  replaceVariables: InterpolateFunction
): WaterfallData {
  const {
    loader,
    loaded,
    status,
    notices: readNotices,
    isReading,
    signature,
  } = useLines(data, options, replaceVariables);
  const handover = handoverOf(data);
  const handed = useMemo(() => parseMapping(handover?.mapping), [handover]);
  // By content, since any change to the options brings a new object, and a new builder starts from nothing.
  const mappingJson = JSON.stringify({ ...handed.mapping, ...options.mapping });
  const builder = useMemo(() => new ForestBuilder(JSON.parse(mappingJson) as Mapping), [mappingJson]);
  const stallMs = options.stallMinutes * 60_000;
  const { value: picture, isCurrent } = useWork(
    useCallback(() => buildPicture(builder, loaded, stallMs, handover), [builder, loaded, stallMs, handover])
  );

  const notices = [
    ...status.notices,
    ...(handover?.notices ?? []),
    ...handed.notices,
    ...readNotices,
    ...(picture?.forest.notices ?? []),
  ];
  return {
    picture,
    loader,
    status,
    isBusy: isReading || !isCurrent || status.phase === 'loading',
    notices,
    signature,
    handover,
  };
}
