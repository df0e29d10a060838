import type { Window } from '../../loki/windows';
import { isObject, unwrapJson } from '../../records/json';
import type { FilterValues } from '../../rows/filter';
import type { Span } from '../../spans/span';
import { jobAbove, rootOf } from '../../spans/walk';

/** What a copied link says of one panel. */
export interface LinkedState {
  readonly spanId?: string;
  /** The span's job, which may have to be loaded before the span can be found. */
  readonly jobId?: string;
  readonly filters?: ReadonlyMap<string, unknown>;
}

/** The range that a panel shows, which lies `shiftMs` before its dashboard's. */
interface ShownRange extends Window {
  readonly shiftMs: number;
}

const PARTS = ['span', 'job', 'filters'] as const;

/** With the panel's id, so that two panels on one dashboard keep apart. */
const parameter = (panelId: number, part: (typeof PARTS)[number]): string => `wf-${panelId}-${part}`;

/** The panel's own parameters as one string, which changes only when they do. */
export function ownParameters(search: string, panelId: number): string {
  const parameters = new URLSearchParams(search);
  return JSON.stringify(PARTS.map((part) => parameters.get(parameter(panelId, part))));
}

export function parseLinkedState(own: string): LinkedState {
  const [spanId, jobId, filtersJson] = JSON.parse(own) as Array<string | null>;
  const filters = unwrapJson(filtersJson);
  return {
    spanId: spanId ?? undefined,
    jobId: jobId ?? undefined,
    filters: isObject(filters) ? new Map(Object.entries(filters)) : undefined,
  };
}

/** The dashboard's URL with an absolute range, and what restores this panel's selection and filters. */
export function linkTo(href: string, panelId: number, span: Span, filters: FilterValues, range: ShownRange): string {
  const url = new URL(href);
  const root = rootOf(span);
  const values = {
    span: span.id,
    job: jobAbove(span)?.id ?? '',
    filters: filters.size > 0 ? JSON.stringify(Object.fromEntries(filters)) : '',
  };
  // A job's beginning may have been loaded from before the range.
  const fromMs = root.job ? Math.min(range.fromMs, root.start.ms) : range.fromMs;
  // The panel will shift the link's range as it does any other.
  url.searchParams.set('from', String(fromMs + range.shiftMs));
  url.searchParams.set('to', String(range.toMs + range.shiftMs));
  url.searchParams.delete('editPanel');
  for (const part of PARTS) {
    url.searchParams.delete(parameter(panelId, part));
    if (values[part] !== '') {
      url.searchParams.set(parameter(panelId, part), values[part]);
    }
  }
  return url.href;
}
