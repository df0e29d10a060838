import { toText } from '../../base/json';
import type { RawLine } from '../../input/rawLine';
import type { LineReader } from '../logRecord';
import type { Mapping } from '../mapping';
import { isSovdevLine, readSovdevLine } from './line';

const OPENING_BRACE = 123;
const SPACE = 32;

export const mayBeJson = (text: string): boolean => text.charCodeAt(0) === OPENING_BRACE || text.charCodeAt(0) <= SPACE;

/** Whether the line is sovdev's as a collector delivers it: a message, with all else in its labels. */
export const isLabelled = ({ labels, text }: RawLine): boolean => isSovdevLine(labels) && !mayBeJson(text);

export function labelledReader(mapping: Mapping): LineReader {
  return (raw) => readSovdevLine(raw, raw.labels, raw.text || toText(raw.labels.message ?? raw.labels.body), mapping);
}
