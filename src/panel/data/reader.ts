import type { LineReader } from '../../formats/logRecord';
import type { Mapping } from '../../formats/mapping';
import type { ReaderOf } from '../../formats/readRecords';
import { isLabelled, labelledReader } from '../../formats/sovdev/labelled';
import type { RawLine } from '../../input/rawLine';
import { Part } from '../../onDemand/part';

const importReaders = () => import(/* webpackChunkName: "formats" */ '../../formats/readLine');
export const formats = new Part(importReaders);

/** Reads sovdev's labelled lines at once, and all others from when their readers have come. */
export function readerOf(mapping: Mapping): LineReader {
  const readLabelled = labelledReader(mapping);
  let readAny: LineReader | undefined;
  return (raw) => ((readAny ??= formats.state().module?.lineReader(mapping)) ?? readLabelled)(raw);
}

/** A trace id of the user's own may claim sovdev's lines too. */
export const canRead = (lines: readonly RawLine[], mapping: Mapping): boolean =>
  formats.state().module !== undefined || (mapping.traceIdField === undefined && lines.every(isLabelled));

export async function readerFor(lines: readonly RawLine[], mapping: Mapping): Promise<ReaderOf> {
  return canRead(lines, mapping) ? readerOf : (await importReaders()).lineReader;
}
