import { Field } from '@grafana/ui';
import { type ReactElement, useId } from 'react';

interface Props {
  label: string;
  children: (id: string) => ReactElement;
}

/** A form field whose label is tied to its input. */
export function Labelled({ label, children }: Props): ReactElement {
  const id = useId();
  return (
    <Field label={label} htmlFor={id} noMargin>
      {children(id)}
    </Field>
  );
}
