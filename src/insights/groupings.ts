import { UNKNOWN_SERVICE } from '../formats/record/logRecord';
import { callersOf } from '../formats/record/payload';
import type { Span } from '../spans/model/span';
import { peerOfSpan } from '../spans/text/describe';
import type { Grouping } from './statistics';
import { isNamedItem } from './work';

/** The group of the spans that lack the field. */
export const NO_VALUE = '';

export const byFunction: Grouping = (span) => [
  span.role === 'item' && !isNamedItem(span) ? `items of ${span.parent?.name}` : span.name,
];

/** Loki writes `unknown_service` for a stream that names none. */
export const serviceName = (service: string): string =>
  service === UNKNOWN_SERVICE || service === 'unknown_service' ? NO_VALUE : service;

export const byService: Grouping = (span) => [serviceName(span.service)];

export const byPeer: Grouping = (span) => [peerOfSpan(span)].filter(Boolean);

/** By each value that `read` finds on the span or on its attempts, which hold the lines of a call that was retried. */
export function byValues(read: (span: Span) => readonly string[]): Grouping {
  return (span) => {
    const holders = [span, ...span.children.filter(({ role }) => role === 'attempt')];
    const values = new Set(holders.flatMap(read));
    values.delete(NO_VALUE);
    return values.size > 0 ? [...values] : [NO_VALUE];
  };
}

/** `title` is one of those that `callersOf` gives. */
export const byCaller = (title: string): Grouping =>
  byValues(({ source, lines }) =>
    (source ? [source] : lines).map((line) => callersOf([line]).find(([each]) => each === title)?.[1] ?? NO_VALUE)
  );
