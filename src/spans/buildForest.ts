import type { Work } from '../base/slices';
import type { Mapping } from '../formats/mapping';
import type { RawLine } from '../input/rawLine';
import * as everyFormat from './everyFormat';
import { ForestBuilder } from './forestBuilder';
import type { Forest } from './span';

/** Links lines of any format, once. */
export function buildForest(lines: readonly RawLine[], { mapping = {} }: { mapping?: Mapping } = {}): Work<Forest> {
  return new ForestBuilder(mapping, everyFormat).build(lines);
}
