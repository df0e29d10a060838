import { groupBy } from '../../../../base/work/collections';
import { countLeading } from '../../../../base/work/sorting';
import { compareRecords, isAnswer, type LogRecord } from '../../../../formats/record/logRecord';
import { peerOf } from '../../../../formats/record/payload';
import { differingFields } from '../../../model/compareLines';
import { compareSpans, type Span, stretch } from '../../../model/span';
import { endsInError } from './endsInError';
import type { Lane } from './pairLines';

/**
 * Lines that seem to be part of a call, and that call. They are, unless their input shows that they only picked up
 * the ids of a span that happened to be open.
 */
export type Guests = Map<Span, Span>;

/** How many of the calls that began last are asked whether a note lies within them. */
const MAX_HOSTS = 32;

function hostOf(note: Span, sorted: readonly Span[], ids: Lane['ids']): Span | undefined {
  const [line] = note.lines;
  const before = countLeading(sorted, (call) => call.start.ms <= line.ms);
  const recent = sorted.slice(Math.max(0, before - MAX_HOSTS), before);
  const isKin = (call: Span): boolean =>
    call.name === note.name &&
    [peerOf(call.lines[0]), ''].includes(peerOf(line)) &&
    differingFields(call.lines[0], line).length === 0;
  const isWaiting = (call: Span): boolean => call.open && call === recent.at(-1);
  const kin = recent.filter((call) => (line.ms <= call.end.ms || isWaiting(call)) && isKin(call));
  // With a job's ids or none, a line from another function may as well be another item's.
  const around = ids === 'request' ? recent.filter((call) => call.start.ms < line.ms && line.ms < call.end.ms) : [];
  // In the millisecond between two calls, it is more likely of the one that is getting under way.
  const going = kin.filter((call) => line.ms < call.end.ms);
  const hosts = going.length > 0 ? going : kin.length > 0 ? kin : around;
  return hosts.length === 1 ? hosts[0] : undefined;
}

/** Among spans that share their ids, or have none, finds the call that each note is part of. */
export function findHosts(spans: readonly Span[], ids: Lane['ids'], guests: Guests): void {
  const isCall = (span: Span): boolean => span.role === 'transaction';
  const isBareError = ({ lines }: Span): boolean => lines.length === 1 && lines[0].isError && peerOf(lines[0]) === '';
  const calls = spans.filter(isCall).sort(compareSpans);
  const [sole, ...others] = ids === 'own' ? calls : [];
  // A span that was opened for one call, and an error from whoever caught what it threw.
  if (sole?.open && others.length === 1 && isBareError(others[0])) {
    guests.set(others[0], sole);
  }
  const byName = ids === 'none' || ids === 'job' ? groupBy(calls, (call) => call.name) : undefined;
  for (const note of spans.filter((span) => !isCall(span))) {
    const host = sole && others.length === 0 ? sole : hostOf(note, byName ? (byName.get(note.name) ?? []) : calls, ids);
    // A remark with a response, behind an error, would read as a success.
    if (host && !(isAnswer(note.lines[0]) && endsInError(host))) {
      guests.set(note, host);
    }
  }
}

/** "Not found" at WARN is all the answer that some calls get. "Still waiting" is none. */
const endsCall = (line: LogRecord): boolean =>
  line.level === 'warn' && !/still|slow|wait|retry|again/i.test(line.message);

/** Folds each guest into its host, unless the two were placed under different items. Returns the spans that remain. */
export function absorbGuests(spans: Span[], guests: Guests): Span[] {
  const absorbed = new Set<Span>();
  const hosts = new Set<Span>();
  for (const [guest, host] of guests) {
    if (guest.parent?.role !== 'item' || !host.parent || guest.parent === host.parent) {
      absorbed.add(guest);
      hosts.add(host);
      guest.lines.forEach((line) => host.lines.push(line));
      stretch(host, guest);
      host.open &&= !endsCall(guest.lines[0]) && !endsInError(guest);
    }
  }
  hosts.forEach((host) => host.lines.sort(compareRecords));
  return absorbed.size === 0 ? spans : spans.filter((span) => !absorbed.has(span));
}
