import type { InterpolateFunction, PanelData } from '@grafana/data';
import { useEffect, useMemo, useState } from 'react';
import type { Notice } from '../../../base/text/notice';
import type { Work } from '../../../base/work/slices';
import type { Mapping } from '../../../formats/mapping';
import { parseMapping } from '../../../formats/mapping/parseMapping';
import type { Handover } from '../../../loki/coverage/handover';
import type { Loaded } from '../../../loki/coverage/loaded';
import type { Loader, LoadStatus } from '../../../loki/paging/loader';
import { usePart } from '../../../onDemand/onDemand';
import type { WaterfallOptions } from '../../../options/model/types';
import { ForestBuilder } from '../../../spans/refresh/forestBuilder';
import { fetchAutomatically, runsToKeep } from './automaticFetches';
import { isSameDelivery } from './delivery';
import { canRead, formats, FORMATS_AT_HAND } from './reader';
import { handoverOf, handoversOf } from './replies';
import { buildSnapshot, type Snapshot } from './snapshot';
import { useLines } from './useLines';
import { workHook } from './workHook';

export interface WaterfallData {
  readonly snapshot?: Snapshot;
  readonly loader: Loader;
  readonly status: LoadStatus;
  /** A newer snapshot is on its way. */
  readonly isBusy: boolean;
  /** The lines are in a format whose reader could not be fetched. */
  readonly lacksFormats: boolean;
  readonly notices: readonly Notice[];
  readonly handover?: Handover;
  readonly mapping: Mapping;
}

/** The same object for as long as the delivery is the same. */
function useDelivery(data: PanelData): PanelData {
  const [kept, setKept] = useState(data);
  const isSame = isSameDelivery(kept, data);
  if (!isSame) {
    setKept(data);
  }
  return isSame ? kept : data;
}

const useSnapshot = workHook(function* (
  builder: ForestBuilder,
  loaded: Loaded | undefined,
  stallMs: number,
  handovers: ReadonlyMap<string, Handover> | undefined
): Work<Snapshot | undefined> {
  return loaded && (yield* buildSnapshot(builder, loaded, stallMs, handovers));
});

/** The panel's data hook: from the frames in `props.data` to linked spans. */
export function useWaterfallData(
  given: PanelData,
  options: WaterfallOptions,
  replaceVariables: InterpolateFunction
): WaterfallData {
  const data = useDelivery(given);
  const handovers = useMemo(() => handoversOf(data), [data]);
  const handover = handoverOf(data);
  const handed = useMemo(() => parseMapping(handover?.mapping), [handover]);
  // By content, since any change to the options brings a new object, and a new builder starts from nothing.
  const mappingJson = JSON.stringify({ ...handed.mapping, ...options.mapping });
  const mapping = useMemo(() => JSON.parse(mappingJson) as Mapping, [mappingJson]);
  const {
    loader,
    loaded,
    status,
    notices: readNotices,
    isReading,
  } = useLines(data, options, mapping, replaceVariables);
  const { module: readers, hasFailed = false } = usePart(formats);
  const isReadable = useMemo(
    () => Boolean(readers) || canRead(loaded?.lines ?? [], mapping),
    [readers, loaded, mapping]
  );
  useEffect(() => (isReadable ? undefined : formats.load()), [isReadable]);
  const builder = useMemo(() => new ForestBuilder(mapping, FORMATS_AT_HAND), [mapping]);
  const stallMs = options.stallMinutes * 60_000;
  const { value: snapshot, isCurrent } = useSnapshot(builder, isReadable ? loaded : undefined, stallMs, handovers);

  const lacksFormats = hasFailed && (isReading || !isReadable);
  const isBusy = !lacksFormats && (isReading || !isReadable || !isCurrent || status.phase === 'loading');
  const isAtRest = !isBusy && status.phase === 'idle';
  useEffect(() => {
    if (snapshot) {
      loader.keepRunsBy((query, range) => runsToKeep(snapshot, mapping, query, range));
    }
    if (snapshot && isAtRest) {
      void fetchAutomatically(loader, snapshot, mapping);
    }
  }, [loader, snapshot, mapping, isAtRest]);

  const notices = [
    ...readNotices,
    ...status.notices,
    ...[...(handovers?.values() ?? [])].flatMap((each) => each.notices),
    ...handed.notices,
    ...(snapshot?.forest.notices ?? []),
  ];
  return { snapshot, loader, status, isBusy, lacksFormats, notices, handover, mapping };
}
