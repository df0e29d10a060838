import type { QueryEditorProps } from '@grafana/data';
import { Field, TextArea } from '@grafana/ui';
import { type KeyboardEvent, type ReactElement, useId } from 'react';
import type { WaterfallDataSource } from './DataSource';
import type { Settings, WaterfallQuery } from './types';

export function QueryEditor({
  query,
  onChange,
  onRunQuery,
}: QueryEditorProps<WaterfallDataSource, WaterfallQuery, Settings>): ReactElement {
  const id = useId();
  const text = query.query ?? '';
  const onKeyDown = (event: KeyboardEvent): void => {
    // LogQL may take several lines, so there it is Shift+Enter, as in Grafana's own editors.
    if (event.key === 'Enter' && (event.shiftKey || !text.includes('{'))) {
      event.preventDefault();
      onRunQuery();
    }
  };
  return (
    <Field
      label="Id or LogQL"
      description="A trace, span, event or item id shows its item within its job."
      htmlFor={id}
      noMargin
    >
      <TextArea
        id={id}
        rows={Math.min(8, text.split('\n').length)}
        spellCheck={false}
        placeholder='4bf92f3577b34da6a3ce929d0e0e4736, or {service_name="my-service"}'
        value={text}
        onChange={(event) => onChange({ ...query, query: event.currentTarget.value })}
        onKeyDown={onKeyDown}
      />
    </Field>
  );
}
