import { BusEventWithPayload } from '@grafana/data';
import { getAppEvents } from '@grafana/runtime';
import type { SelectionVariables } from '../../../options/model/types';
import type { OtlpSpan } from '../../../output/otlpTypes';
import type { FilterValue } from '../../../rows/filter';
import type { Clock } from '../../../spans/judge/state';
import type { Span } from '../../../spans/model/span';
import { withDetails } from '../../shell/lazyParts';
import { setVariables } from '../filters/variables';
import { spanValues } from './spanValues';

interface SpanSelected {
  readonly panelId: number;
  readonly serviceName: string;
  readonly span: OtlpSpan;
}

interface FilterChanged {
  readonly panelId: number;
  readonly field: string;
  readonly source: 'local' | 'external';
  readonly value: FilterValue;
  readonly allFilters: Record<string, FilterValue | undefined>;
}

class SpanSelectedEvent extends BusEventWithPayload<SpanSelected> {
  static type = 'sovdev-waterfall-span-selected';
}

class FilterChangedEvent extends BusEventWithPayload<FilterChanged> {
  static type = 'sovdev-waterfall-filter-changed';
}

export function publishFilterChanged(payload: FilterChanged): void {
  getAppEvents()?.publish(new FilterChangedEvent(payload));
}

/** Tells the rest of the dashboard what was selected: by an event, and by the variables that the options name. */
export function announceSelection(span: Span, clock: Clock, panelId: number, variables: SelectionVariables): void {
  withDetails(({ spanToOtlp }) => {
    let otlp: OtlpSpan | undefined;
    const payload: SpanSelected = {
      panelId,
      serviceName: span.service,
      // Its ids depend on the whole tree, which is too much work to do for every key press when no one listens.
      get span() {
        return (otlp ??= spanToOtlp(span, clock));
      },
    };
    getAppEvents()?.publish(new SpanSelectedEvent(payload));
  });
  const changes = Object.entries(spanValues(span)).flatMap(([key, value]) => {
    const name = variables[key as keyof SelectionVariables];
    return typeof name === 'string' && name !== '' ? [[name.replace(/^\$/, ''), value] as const] : [];
  });
  if (changes.length > 0) {
    setVariables(changes);
  }
}
