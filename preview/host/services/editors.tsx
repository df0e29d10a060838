import {
  dataLinksOverrideProcessor,
  identityOverrideProcessor,
  standardEditorsRegistry,
  standardFieldConfigEditorRegistry,
  type SelectableValue,
  type StandardEditorProps,
} from '@grafana/data';
import { ColorPickerInput, Input, MultiSelect, RadioButtonGroup, Select, Switch, TextArea } from '@grafana/ui';
import { useEffect, useState, type ReactElement } from 'react';

type Choice = SelectableValue<unknown>;

interface Settings {
  placeholder?: string;
  useTextarea?: boolean;
  min?: number;
  max?: number;
  step?: number;
  options?: Choice[];
  getOptions?: (context: unknown) => Promise<Choice[]>;
  allowCustomValue?: boolean;
  isClearable?: boolean;
}

type Props<T> = StandardEditorProps<T, Settings>;

/** Like Grafana's, the text and number editors report a value on blur or Enter. */
function TextEditor({ id, value = '', onChange, item: { settings } }: Props<string>): ReactElement {
  const commit = ({ currentTarget }: { currentTarget: { value: string } }): void =>
    onChange(currentTarget.value.trim() || undefined);
  const common = { id, defaultValue: value, placeholder: settings?.placeholder, onBlur: commit };
  return settings?.useTextarea ? (
    <TextArea key={value} {...common} />
  ) : (
    <Input key={value} {...common} onKeyDown={(event) => event.key === 'Enter' && commit(event)} />
  );
}

function NumberEditor({ id, value, onChange, item: { settings = {} } }: Props<number>): ReactElement {
  const { min = -Infinity, max = Infinity, step, placeholder } = settings;
  const commit = ({ currentTarget }: { currentTarget: HTMLInputElement }): void =>
    onChange(currentTarget.value === '' ? undefined : Math.min(max, Math.max(min, currentTarget.valueAsNumber)));
  return (
    <Input
      key={value}
      {...{ id, step, placeholder }}
      type="number"
      defaultValue={value}
      onBlur={commit}
      onKeyDown={(event) => event.key === 'Enter' && commit(event)}
    />
  );
}

function BooleanEditor({ id, value, onChange }: Props<boolean>): ReactElement {
  return <Switch id={id} value={Boolean(value)} onChange={(event) => onChange(event.currentTarget.checked)} />;
}

function ColorEditor({ id, value, onChange }: Props<string>): ReactElement {
  return <ColorPickerInput id={id} value={value} returnColorAs="hex" onChange={onChange} />;
}

function useChoices({ item: { settings }, context }: Pick<Props<unknown>, 'item' | 'context'>): Choice[] {
  const [loaded, setLoaded] = useState<Choice[]>();
  useEffect(() => {
    settings?.getOptions?.(context).then(setLoaded);
  }, [settings, context]);
  return loaded ?? settings?.options ?? [];
}

function RadioEditor(props: Props<unknown>): ReactElement {
  return <RadioButtonGroup options={useChoices(props)} value={props.value} onChange={props.onChange} />;
}

function SelectEditor({ id, value, onChange, item, context }: Props<unknown>): ReactElement {
  const options = useChoices({ item, context });
  const current = options.find((option) => option.value === value) ?? (value ? { value, label: String(value) } : null);
  const { allowCustomValue, isClearable, placeholder } = item.settings ?? {};
  return (
    <Select
      {...{ options, allowCustomValue, isClearable, placeholder }}
      inputId={id}
      value={current}
      onChange={(choice) => onChange(choice?.value)}
    />
  );
}

function MultiSelectEditor({ id, value = [], onChange, item, context }: Props<unknown[]>): ReactElement {
  const options = useChoices({ item, context });
  return (
    <MultiSelect
      inputId={id}
      options={options}
      allowCustomValue={item.settings?.allowCustomValue}
      value={value.map((each) => options.find((option) => option.value === each) ?? { value: each, label: `${each}` })}
      onChange={(choices) => onChange(choices.map((choice) => choice.value))}
    />
  );
}

function NeedsGrafana(): ReactElement {
  return <em>This editor needs Grafana.</em>;
}

/** Grafana's own option editors are not in its npm packages. These are plain equivalents. */
export function registerEditors(): void {
  const editors = {
    text: TextEditor,
    number: NumberEditor,
    slider: NumberEditor,
    boolean: BooleanEditor,
    color: ColorEditor,
    radio: RadioEditor,
    select: SelectEditor,
    'multi-select': MultiSelectEditor,
    timezone: TextEditor,
    unit: TextEditor,
    'field-name': TextEditor,
    strings: NeedsGrafana,
  };
  standardEditorsRegistry.setInit(() => Object.entries(editors).map(([id, editor]) => ({ id, name: id, editor })));

  const property = { editor: NeedsGrafana, override: NeedsGrafana, shouldApply: () => true };
  standardFieldConfigEditorRegistry.setInit(() => [
    { ...property, id: 'links', path: 'links', name: 'Data links', process: dataLinksOverrideProcessor },
    { ...property, id: 'displayName', path: 'displayName', name: 'Display name', process: identityOverrideProcessor },
  ]);
}
