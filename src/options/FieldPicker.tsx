import type { DataFrame, StandardEditorProps } from '@grafana/data';
import { Combobox, type ComboboxOption, MultiCombobox } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { fieldNames } from '../base/paths';
import { finish } from '../base/slices';
import { pathList } from '../formats/mapping';
import { lineReader } from '../formats/readLine';
import { readFrames, rowCount } from '../input/frames';
import { Named } from './Named';

const SAMPLE_ROWS = 2000;
const known = new WeakMap<DataFrame[], string[]>();

/** The field paths in the data. The editors share one reading of it. */
export function useFieldChoices(frames: DataFrame[] | undefined, extra: readonly string[] = []): ComboboxOption[] {
  const extraNames = extra.join('\n');
  return useMemo(() => {
    if (frames && !known.has(frames)) {
      const sample = frames.map((frame) => {
        const step = Math.ceil(rowCount(frame) / SAMPLE_ROWS) | 1;
        return {
          ...frame,
          fields: frame.fields.map((field) => ({
            ...field,
            values: field.values.filter((_, row) => row % step === 0),
          })),
        };
      });
      known.set(frames, fieldNames(finish(readFrames(sample)).lines.map(lineReader({}))));
    }
    const names = new Set([...extraNames.split('\n'), ...((frames && known.get(frames)) ?? [])]);
    return [...names].filter(Boolean).map((value) => ({ value, label: value }));
  }, [frames, extraNames]);
}

export function FieldPicker({
  value,
  onChange,
  context,
  id,
  item,
}: StandardEditorProps<string | undefined>): ReactElement {
  const options = useFieldChoices(context.data);
  return (
    <Named name={item.name}>
      {(labelId) => (
        <Combobox
          id={id}
          aria-labelledby={labelId}
          options={options}
          value={value || null}
          placeholder="Detect"
          createCustomValue
          isClearable
          onChange={(choice) => onChange(choice?.value)}
        />
      )}
    </Named>
  );
}

export function FieldListPicker({
  value,
  onChange,
  context,
  id,
  item,
}: StandardEditorProps<string | string[] | undefined>): ReactElement {
  const options = useFieldChoices(context.data);
  return (
    <Named name={item.name}>
      {(labelId) => (
        <MultiCombobox
          id={id}
          aria-labelledby={labelId}
          options={options}
          value={pathList(value)}
          placeholder="None"
          createCustomValue
          onChange={(choices) => onChange(choices.length > 0 ? choices.map((choice) => choice.value) : undefined)}
        />
      )}
    </Named>
  );
}
