import { ClipboardButton } from '@grafana/ui';
import type { ReactElement } from 'react';
import { mermaidOf } from '../../output/mermaid';
import type { Span } from '../../spans/model/span';
import { pathTo } from '../../spans/model/walk';

/** Copies the item or trace that a span is in, as a Mermaid diagram. Not for a run. */
export function CopyMermaid({ span }: { span: Span }): ReactElement | null {
  const path = pathTo(span);
  const whole = path[path.findLastIndex(({ run }) => run) + 1];
  return whole.role === 'untraced' ? null : (
    <ClipboardButton size="sm" variant="secondary" icon="copy" getText={() => mermaidOf(whole)}>
      Copy as Mermaid
    </ClipboardButton>
  );
}
