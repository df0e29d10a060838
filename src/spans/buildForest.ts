import type { Work } from '../base/work/slices';
import type { Mapping } from '../formats/mapping';
import type { RawLine } from '../input/rawLine';
import type { Forest } from './model/span';
import { ForestBuilder } from './refresh/forestBuilder';
import * as everyFormat from './refresh/everyFormat';

/** Links lines of any format, once. */
export function buildForest(lines: readonly RawLine[], { mapping = {} }: { mapping?: Mapping } = {}): Work<Forest> {
  return new ForestBuilder(mapping, everyFormat).build(lines);
}
