import type { DataSourcePluginOptionsEditorProps } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { Combobox, Field, Input, Stack, TextArea } from '@grafana/ui';
import { type JSX, type ReactElement, useId, useMemo } from 'react';
import { toText } from '../base/json/json';
import { problemsOf } from './settings';
import { DEFAULT_SETTINGS, type Settings } from './types';

export function ConfigEditor({ options, onOptionsChange }: DataSourcePluginOptionsEditorProps<Settings>): ReactElement {
  const id = useId();
  const settings = options.jsonData;
  const problems = problemsOf(settings);
  const lokis = useMemo(
    () =>
      getDataSourceSrv()
        .getList({ type: 'loki' })
        .filter(({ type }) => type === 'loki')
        .map(({ uid, name }) => ({ value: uid, label: name })),
    []
  );
  const change = (changes: Partial<Settings>): void =>
    onOptionsChange({ ...options, jsonData: { ...settings, ...changes } });
  const field = (key: keyof Settings, label: string, description: string, input: JSX.Element): ReactElement => (
    <Field
      label={label}
      description={description}
      htmlFor={id + key}
      invalid={Boolean(problems[key])}
      error={problems[key]}
      noMargin
    >
      {input}
    </Field>
  );
  const number = (key: 'lookbackHours' | 'maxLines'): ReactElement => (
    <Input
      id={id + key}
      type="number"
      width={20}
      placeholder={String(DEFAULT_SETTINGS[key])}
      value={settings[key] ?? ''}
      onChange={({ currentTarget: { value } }) => change({ [key]: value === '' ? undefined : Number(value) })}
    />
  );
  return (
    <Stack direction="column" gap={2} maxWidth={80}>
      {field(
        'lokiUid',
        'Loki data source',
        lokis.length > 0
          ? "It is asked with each user's own permissions."
          : 'There is none yet. Add a Loki data source first.',
        <Combobox
          id={`${id}lokiUid`}
          options={lokis}
          value={settings.lokiUid || null}
          placeholder="Choose"
          onChange={({ value }) => change({ lokiUid: value })}
        />
      )}
      {field(
        'selector',
        'Selector',
        'Where to look for an id. The fewer streams, the faster.',
        <Input
          id={`${id}selector`}
          placeholder={DEFAULT_SETTINGS.selector}
          value={settings.selector ?? ''}
          onChange={(event) => change({ selector: event.currentTarget.value })}
        />
      )}
      {field(
        'lookbackHours',
        'Hours to look around',
        "How far from an id's lines its job may start and end.",
        number('lookbackHours')
      )}
      {field('maxLines', 'Line budget', 'The most lines to page in for one query.', number('maxLines'))}
      {field(
        'mapping',
        'Field mapping',
        "JSON with the same keys as the panel's mapping. Not needed for sovdev-logger and other usual formats.",
        <TextArea
          id={`${id}mapping`}
          rows={5}
          spellCheck={false}
          placeholder='{"traceIdField": "requestId"}'
          value={toText(settings.mapping)}
          onChange={(event) => change({ mapping: event.currentTarget.value })}
        />
      )}
    </Stack>
  );
}
