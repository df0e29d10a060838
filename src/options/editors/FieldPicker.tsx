import type { StandardEditorProps } from '@grafana/data';
import { Combobox, type ComboboxOption, MultiCombobox } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { pathList } from '../../formats/mapping';
import { Named } from './Named';
import { type EditorContext, sampleOf } from './sample';

type Props = StandardEditorProps<string | string[] | undefined>;

/** The field paths in the data, those that the mapping takes from text among them. */
export function useFieldChoices(context: EditorContext, extra: readonly string[] = []): ComboboxOption[] {
  const { names } = sampleOf(context);
  const extraNames = extra.join('\n');
  return useMemo(
    () => [...new Set([...extraNames.split('\n'), ...names])].filter(Boolean).map((value) => ({ value, label: value })),
    [names, extraNames]
  );
}

export function FieldPicker({ value, onChange, context, id, item }: Props): ReactElement {
  const options = useFieldChoices(context);
  return (
    <Named name={item.name}>
      {(labelId) => (
        <Combobox
          id={id}
          aria-labelledby={labelId}
          options={options}
          value={[value ?? []].flat().join(' or ') || null}
          placeholder="Detect"
          createCustomValue
          isClearable
          onChange={(choice) => onChange(choice?.value)}
        />
      )}
    </Named>
  );
}

export function FieldListPicker({ value, onChange, context, id, item }: Props): ReactElement {
  const options = useFieldChoices(context);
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
