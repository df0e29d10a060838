import type { PanelOptionsEditorBuilder } from '@grafana/data';
import { JOB_KEYS, type Key, LINE_KEYS } from '../../formats/mapping/keys';
import { FIELD, FIELDS, KIND_RULES, PATTERNS, RULES, type Value } from '../../formats/mapping/values';
import type { WaterfallOptions } from '../model/types';
import {
  FieldListPicker,
  FieldPicker,
  KindRulesEditor,
  MappingJson,
  PatternsEditor,
  RulesEditor,
  SampleLine,
} from './lazyEditors';

type Builder = PanelOptionsEditorBuilder<WaterfallOptions>;

const EDITORS = new Map<Value, Parameters<Builder['addCustomEditor']>[0]['editor']>([
  [FIELD, FieldPicker],
  [FIELDS, FieldListPicker],
  [PATTERNS, PatternsEditor],
  [KIND_RULES, KindRulesEditor],
  [RULES, RulesEditor],
]);

/** Adds a control for each of these keys that has a label. */
export function addKeyOptions(builder: Builder, title: string, keys: Record<string, Key>): void {
  for (const [id, { value, label, hint, placeholder, shownWith }] of Object.entries(keys)) {
    if (!label) {
      continue;
    }
    const showIf = ({ mapping }: WaterfallOptions): boolean => !shownWith || Boolean(mapping?.[shownWith]);
    const about = { path: `mapping.${id}`, name: label, description: hint, category: [title], showIf };
    const editor = EDITORS.get(value);
    if (editor) {
      builder.addCustomEditor({ ...about, id, editor });
    } else if (value.choices) {
      const options = Object.entries(value.choices).map(([word, text]) => ({ value: word, label: text }));
      builder.addSelect({ ...about, settings: { options, isClearable: true, placeholder } });
    } else {
      builder.addTextInput({ ...about, settings: { placeholder } });
    }
  }
}

export function addMappingOptions(builder: Builder): void {
  const [lines, jobs] = ['Log format', 'Log format: jobs and tasks'];
  builder.addCustomEditor({
    id: 'sample',
    path: 'mapping',
    name: 'What is read',
    description: 'A line of the query, and what the choices below make of it.',
    category: [lines],
    editor: SampleLine,
  });
  addKeyOptions(builder, lines, LINE_KEYS);
  addKeyOptions(builder, jobs, JOB_KEYS);
  builder.addCustomEditor({
    id: 'json',
    path: 'mapping',
    name: 'The whole mapping',
    description: 'As JSON, with the keys that have no control here.',
    category: [jobs],
    editor: MappingJson,
  });
}
