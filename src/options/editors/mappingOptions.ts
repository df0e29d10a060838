import type { PanelOptionsEditorBuilder } from '@grafana/data';
import { MS_PER_UNIT } from '../../base/duration';
import { FORMAT_TITLES } from '../../formats/formatNames';
import type { FieldKey } from '../../formats/mapping';
import { KIND_CHOICES } from './kindChoices';
import {
  FieldListPicker,
  FieldPicker,
  KindRulesEditor,
  MappingJson,
  PatternsEditor,
  RulesEditor,
  SampleLine,
} from './lazyEditors';
import type { WaterfallOptions } from '../model/types';

const JOB_FIELDS: ReadonlyArray<[key: FieldKey, name: string, description?: string]> = [
  ['runIdField', 'Run id', 'Lines with one value make one run.'],
  ['jobNameField', 'Job name'],
  ['itemField', 'Item'],
  ['counterField', 'Item number'],
  ['totalField', 'Number of items'],
  ['outcomeField', 'Outcome', 'Holds a word such as started, done, failed or skipped.'],
  ['errorField', 'Error'],
  ['attemptField', 'Try number'],
  ['callKeyField', 'Call key', 'On the lines of a call: the item that it is made for.'],
  ['peerField', 'Peer'],
  ['threadField', 'Thread', 'A line that names nothing belongs to what is under way in its thread.'],
];

export function addMappingOptions(builder: PanelOptionsEditorBuilder<WaterfallOptions>): void {
  let category = ['Log format'];
  const about = (
    key: string,
    name: string,
    description?: string
  ): { id: string; path: string; name: string; description?: string; category: string[] } => ({
    id: key,
    path: `mapping.${key}`,
    name,
    description,
    category,
  });
  const field = (key: FieldKey, name: string, description?: string): unknown =>
    builder.addCustomEditor({ ...about(key, name, description), editor: FieldPicker });
  const choice = (
    key: string,
    name: string,
    options: Array<{ value: string; label: string }>,
    needs?: FieldKey
  ): unknown =>
    builder.addSelect({
      ...about(key, name),
      settings: { options, isClearable: true, placeholder: key === 'format' ? 'Detect' : undefined },
      showIf: (current) => !needs || Boolean(current.mapping?.[needs]),
    });

  builder.addCustomEditor({
    ...about('sample', 'What is read', 'A line of the query, and what the choices below make of it.'),
    path: 'mapping',
    editor: SampleLine,
  });
  choice('format', 'Format', [
    { value: 'none', label: 'None of the built-in ones' },
    ...Object.entries(FORMAT_TITLES).map(([value, label]) => ({ value, label })),
  ]);
  builder.addCustomEditor({
    ...about('patterns', 'Patterns', 'Take fields from text, as in Loki: <time> <level> <message>'),
    editor: PatternsEditor,
  });
  field('traceIdField', 'Trace id', 'Not needed for sovdev-logger, OpenTelemetry and other usual formats.');
  field('spanNameField', 'Span name');
  field('serviceNameField', 'Service name');
  field('timestampField', 'Time');
  field('endTimeField', 'End time');
  field('durationField', 'Duration');
  choice(
    'durationUnit',
    'Duration unit',
    Object.keys(MS_PER_UNIT).map((value) => ({ value, label: value })),
    'durationField'
  );
  choice(
    'durationAnchor',
    "The line's time is",
    [
      { value: 'start', label: 'The start' },
      { value: 'end', label: 'The end' },
    ],
    'durationField'
  );
  builder.addCustomEditor({
    ...about('spanGroupFields', 'Group by', 'Lines of a trace with equal values make one span.'),
    editor: FieldListPicker,
  });
  field('spanIdField', 'Span id');
  field('parentSpanIdField', 'Parent span id');
  builder.addCustomEditor({
    ...about('parentSpanLookupFields', 'Parent lookup', "Fields that hold the parent's leading group values."),
    editor: FieldListPicker,
  });
  field('statusCodeField', 'Status');
  choice(
    'statusRule',
    'Status is fine when it is',
    [
      { value: 'auto', label: '0, false, OK or HTTP 1xx to 3xx' },
      { value: 'nonZero', label: '0, false or empty only' },
    ],
    'statusCodeField'
  );
  field('levelField', 'Level');
  field('messageField', 'Message');
  builder.addCustomEditor({
    ...about('spanKindRules', 'Span kind rules', 'The first that matches wins.'),
    editor: KindRulesEditor,
  });
  choice('defaultSpanKind', 'Default span kind', KIND_CHOICES);
  builder.addTextInput({ ...about('timeZone', 'Zone of times that name none'), settings: { placeholder: 'UTC' } });
  choice('dateOrder', 'Dates such as 01/02/2026 are', [
    { value: 'dmy', label: 'Day first' },
    { value: 'mdy', label: 'Month first' },
  ]);

  category = ['Log format: jobs and tasks'];
  JOB_FIELDS.forEach((each) => field(...each));
  builder.addCustomEditor({
    ...about('rules', 'What lines mean', 'The first that matches and has a meaning decides.'),
    editor: RulesEditor,
  });
  builder.addCustomEditor({
    ...about('json', 'The whole mapping', 'As JSON, with the keys that have no control here.'),
    path: 'mapping',
    editor: MappingJson,
  });
}
