import { useEffect, useMemo } from 'react';
import type { LineReader } from '../../formats/logRecord';
import type { Mapping } from '../../formats/mapping';
import { isLabelled, labelledReader } from '../../formats/sovdev/labelled';
import type { RawLine } from '../../input/rawLine';
import { onDemand } from '../../onDemand/onDemand';

export const formats = onDemand(
  'the readers of log formats',
  () => import(/* webpackChunkName: "formats" */ '../../formats/readLine')
);

/** Reads sovdev's labelled lines at once, and all others from when their readers have come. */
export function readerOf(mapping: Mapping): LineReader {
  const readLabelled = labelledReader(mapping);
  let readAny: LineReader | undefined;
  return (raw) => ((readAny ??= formats.peek()?.lineReader(mapping)) ?? readLabelled)(raw);
}

/** A trace id of the user's own may claim sovdev's lines too. */
export const canRead = (lines: readonly RawLine[], mapping: Mapping): boolean =>
  formats.peek() !== undefined || (mapping.traceIdField === undefined && lines.every(isLabelled));

/** Whether `readerOf` is right for these lines. If not, what it lacks is fetched. */
export function useCanRead(lines: readonly RawLine[] | undefined, mapping: Mapping): boolean {
  const { module } = formats.usePart();
  const isReady = useMemo(() => module !== undefined || !lines || canRead(lines, mapping), [module, lines, mapping]);
  useEffect(() => (isReady ? undefined : formats.load()), [isReady]);
  return isReady;
}
