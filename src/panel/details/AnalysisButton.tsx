import { Button } from '@grafana/ui';
import type { ReactElement } from 'react';
import type { Span } from '../../spans/model/span';
import { useShared } from '../state/context';
import { setTab } from '../state/view/view';

/** For a run, or the root of a trace. The view starts with what is selected, which is the span of these details. */
export function AnalysisButton({ span }: { span: Span }): ReactElement | null {
  const { update } = useShared();
  const isWhole = span.run !== undefined || (!span.parent && span.role !== 'untraced');
  return isWhole && span.children.length > 0 ? (
    <Button size="sm" variant="secondary" icon="fire" onClick={() => update((view) => setTab(view, 'analysis'))}>
      Analysis
    </Button>
  ) : null;
}
