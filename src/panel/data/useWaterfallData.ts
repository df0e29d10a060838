import type { InterpolateFunction, PanelData } from '@grafana/data';
import { useCallback, useEffect, useMemo, useState } from 'react';
import type { Notice } from '../../base/notice';
import type { Work } from '../../base/slices';
import type { Mapping } from '../../formats/mapping';
import { parseMapping } from '../../formats/mapping/parseMapping';
import type { Handover } from '../../loki/handover';
import type { Loader, LoadStatus } from '../../loki/loader';
import { usePart } from '../../onDemand/onDemand';
import type { WaterfallOptions } from '../../options/types';
import { ForestBuilder } from '../../spans/forestBuilder';
import { isSameDelivery } from './delivery';
import { buildPicture, type Picture } from './picture';
import { canRead, formats, FORMATS_AT_HAND } from './reader';
import { handoverOf, handoversOf } from './replies';
import { fetchUnasked, pinsOf } from './unasked';
import { useLines } from './useLines';
import { useWork } from './useWork';

export interface WaterfallData {
  readonly picture?: Picture;
  readonly loader: Loader;
  readonly status: LoadStatus;
  /** A newer picture is on its way. */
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
  const { value: picture, isCurrent } = useWork(
    useCallback(
      function* (): Work<Picture | undefined> {
        return loaded && isReadable ? yield* buildPicture(builder, loaded, stallMs, handovers) : undefined;
      },
      [builder, loaded, isReadable, stallMs, handovers]
    )
  );

  const lacksFormats = hasFailed && (isReading || !isReadable);
  const isBusy = !lacksFormats && (isReading || !isReadable || !isCurrent || status.phase === 'loading');
  const isAtRest = !isBusy && status.phase === 'idle';
  useEffect(() => {
    if (picture) {
      loader.pinBy((query, range) => pinsOf(picture, mapping, query, range));
    }
    if (picture && isAtRest) {
      void fetchUnasked(loader, picture, mapping);
    }
  }, [loader, picture, mapping, isAtRest]);

  const notices = [
    ...readNotices,
    ...status.notices,
    ...[...(handovers?.values() ?? [])].flatMap((each) => each.notices),
    ...handed.notices,
    ...(picture?.forest.notices ?? []),
  ];
  return { picture, loader, status, isBusy, lacksFormats, notices, handover, mapping };
}
