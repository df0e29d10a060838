import { createDataFrame, type DataFrame, type DataLink, FieldType } from '@grafana/data';
import type { RawLine } from '../input/rawLine';
import { type Handover, PANEL_ID } from '../loki/coverage/handover';

/** A frame in the form of Loki's own, marked so that Explore shows it in our panel. */
export function toFrame(
  refId: string,
  expr: string,
  lines: readonly RawLine[],
  derived: ReadonlyMap<string, DataLink[]>,
  handover: Handover
): DataFrame {
  const frame = createDataFrame({
    refId,
    meta: {
      preferredVisualisationPluginId: PANEL_ID,
      executedQueryString: `Expr: ${expr}`,
      custom: { waterfall: handover },
    },
    fields: [
      { name: 'labels', type: FieldType.other, values: lines.map((line) => line.labels) },
      { name: 'Time', type: FieldType.time, values: lines.map((line) => line.ms) },
      { name: 'Line', type: FieldType.string, values: lines.map((line) => line.text) },
      { name: 'id', type: FieldType.string, values: lines.map((line) => line.id) },
      ...[...derived].map(([name, links]) => ({
        name,
        type: FieldType.string,
        config: { links },
        values: lines.map((line) => line.derived?.[name] ?? null),
      })),
    ],
  });
  frame.fields[1].nanos = lines.map((line) => line.ns);
  return frame;
}
