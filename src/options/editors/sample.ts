import type { DataFrame } from '@grafana/data';
import { fieldNames } from '../../base/json/fieldNames';
import type { Notice } from '../../base/text/notice';
import { finish } from '../../base/work/slices';
import type { Mapping } from '../../formats/mapping';
import { parseMapping } from '../../formats/mapping/parseMapping';
import { lineReader } from '../../formats/read/readLine';
import { readFrames } from '../../input/frames';
import { buildForest } from '../../spans/buildForest';
import type { Forest } from '../../spans/model/span';

export interface EditorContext {
  readonly data?: DataFrame[];
  readonly options?: { readonly mapping?: unknown };
}

/** Some of the query's lines, as the mapping in the editor reads them. */
export interface Sample {
  readonly mapping: Mapping;
  readonly forest: Forest;
  readonly names: readonly string[];
  readonly notices: readonly Notice[];
}

/** Neighbours, so that they link. */
const SAMPLE_ROWS = 1000;
const NO_FRAMES: DataFrame[] = [];
const known = new WeakMap<DataFrame[], { json: string; sample: Sample }>();

/** The editors share one reading of it. */
export function sampleOf({ data = NO_FRAMES, options }: EditorContext): Sample {
  const json = JSON.stringify(options?.mapping ?? {});
  const last = known.get(data);
  if (last?.json === json) {
    return last.sample;
  }
  const { mapping, notices } = parseMapping(JSON.parse(json));
  const frames = data.map((frame) => ({
    ...frame,
    fields: frame.fields.map((field) => ({ ...field, values: field.values.slice(0, SAMPLE_ROWS) })),
  }));
  const { lines } = finish(readFrames(frames));
  const forest = finish(buildForest(lines, { mapping }));
  // Where no line has a time yet, the field that holds it must still be there to choose.
  const names = fieldNames(forest.lines.length > 0 ? forest.lines : lines.map(lineReader(mapping)));
  const sample = { mapping, forest, names, notices: [...notices, ...forest.notices] };
  known.set(data, { json, sample });
  return sample;
}
