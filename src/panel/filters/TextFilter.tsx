import { Icon, IconButton, Input } from '@grafana/ui';
import { type KeyboardEvent, type ReactElement, useEffect, useState } from 'react';
import type { Filter } from '../../rows/filter';
import { useLatest } from '../common/useLatest';

interface Props {
  filter: Filter;
  value: string;
  onChange: (value: string) => void;
  /** Enter, once the text has taken effect. */
  onEnter: (direction: 1 | -1) => void;
}

const DEBOUNCE_MS = 250;

export function TextFilter({ filter, value, onChange, onEnter }: Props): ReactElement {
  const label = filter.label ?? filter.field;
  const [typed, setTyped] = useState<string>();
  const commit = useLatest((text: string) => {
    setTyped(undefined);
    onChange(text);
  });
  useEffect(() => {
    const timer = typed === undefined ? undefined : setTimeout(() => commit(typed), filter.debounce ?? DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [typed, commit, filter.debounce]);

  const text = typed ?? value;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && typed !== undefined) {
      commit(typed);
    } else if (event.key === 'Enter') {
      onEnter(event.shiftKey ? -1 : 1);
    }
  };
  return (
    <Input
      aria-label={label}
      placeholder={filter.placeholder ?? label}
      prefix={<Icon name="search" />}
      suffix={
        text !== '' && <IconButton name="times" size="sm" aria-label={`Clear ${label}`} onClick={() => commit('')} />
      }
      value={text}
      onChange={(event) => setTyped(event.currentTarget.value)}
      onBlur={() => typed !== undefined && commit(typed)}
      onKeyDown={onKeyDown}
    />
  );
}
