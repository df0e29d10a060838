// Times that do not say by themselves which day they are of.
import { type DateOrder, daysByOrderOf, hasShortYear, type TimeOptions } from './dateText';
import { DAY_MS } from './duration';
import { endOfTime } from './findTime';
import { type Instant, parseInstant } from './time';

/** What a time lacks. With `order`, its year has two digits and could be at either end. */
export type Lack = 'date' | 'year' | 'order';

const CLOCK_FIRST = /^\d\d?:/;
const YEARLESS =
  /^(?:[A-Z][a-z]+,? )?(?:([A-Z][A-Za-z]+\.? +\d\d?|\d\d? [A-Z][A-Za-z]+\.?)|(\d\d)[-/.]?(\d\d)) +(\d\d?:\S+)(.*)$/;

/** Undefined for a whole time, and for what is no time at all. */
export function lackOf(time: string): Lack | undefined {
  if (time[4] === '-' || endOfTime(/^\d{4} /.test(time) ? time.slice(5) : time, 0) === undefined) {
    return undefined;
  }
  const isYearless = YEARLESS.test(time) && !/ (?:19|20)\d\d$/.test(time);
  return CLOCK_FIRST.test(time) ? 'date' : isYearless ? 'year' : hasShortYear(time) ? 'order' : undefined;
}

const isoDay = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

function inYear(time: string, year: number, order?: DateOrder): string {
  const [, named, first, second, clock, rest] = YEARLESS.exec(time) ?? [];
  const isDayFirst = Number(first) > 12 || (order === 'dmy' && Number(second) <= 12 && /^\d\d\D/.test(time));
  const date = named ? `${named} ${year}` : isDayFirst ? `${year}-${second}-${first}` : `${year}-${first}-${second}`;
  return `${date} ${clock}${rest}`;
}

/** The steps from a day or a year to its neighbours, in the order of time. A 29 February may be four years off. */
const STEPS = { date: [-1, 0, 1, 2], year: [-1, 0, 1, 2, 3, 4] };

/** The first instant from `boundMs` on at which a clock showed this time, or with `direction` -1 the last up to it. */
export function nextShowing(
  time: string,
  lack: 'date' | 'year',
  boundMs: number,
  direction: 1 | -1,
  options: TimeOptions
): Instant | undefined {
  for (const step of STEPS[lack]) {
    const text =
      lack === 'date'
        ? `${isoDay(Math.floor(boundMs / DAY_MS) + step * direction)} ${time}`
        : inYear(time, new Date(boundMs).getUTCFullYear() + step * direction, options.dateOrder);
    const instant = parseInstant(text, options);
    if (instant && direction * (instant.ms - boundMs) >= 0) {
      return instant;
    }
  }
  return undefined;
}

export interface ReadDate {
  /** As it was written. */
  readonly time: string;
  readonly at: Instant;
  /** What had to be assumed. */
  readonly lack?: Lack;
}

/** The orders that suit all these dates. In the first, none is after `latestMs`, and they are closest and most recent. */
function ordersOf(times: readonly string[], latestMs: number): Array<DateOrder | 'ymd'> {
  const distinct = new Set(times.map((time) => `${time.slice(0, time.search(/[^\d/.-]/))} 0:00`));
  const dates = [...distinct].flatMap((time) => daysByOrderOf(time) ?? []);
  return (dates.length > 0 ? (['ymd', 'dmy', 'mdy'] as const) : [])
    .map((order) => {
      const days = dates.map((each) => each[order]);
      const [first, last] = [Math.min, Math.max].map((pick) => days.reduce((a, b) => pick(a, b)));
      return { order, first, last, isFuture: Number(last * DAY_MS > latestMs) };
    })
    .filter(({ last }) => !Number.isNaN(last))
    .sort((a, b) => a.isFuture - b.isFuture || a.last - a.first - (b.last - b.first) || b.last - a.last)
    .map(({ order }) => order);
}

/**
 * Reads the times that one writer has dated, in lines, headings or paths. Dates such as 17/06/09 are read in the order that
 * suits them all best, and one with no year is of the last such day. `writtenMs` is when the last was written.
 */
export function readDates(
  times: ReadonlyArray<string | undefined>,
  writtenMs: number,
  options: TimeOptions
): Array<ReadDate | undefined> {
  const latestMs = writtenMs + DAY_MS;
  const orders = ordersOf(
    times.flatMap((time) => time ?? []),
    latestMs
  );
  const read = (time: string): [Instant | undefined, Lack?] => {
    if (lackOf(time) === 'year') {
      return [nextShowing(time, 'year', latestMs, -1, options), 'year'];
    }
    const sure = parseInstant(time, options);
    const day = sure ? undefined : daysByOrderOf(time)?.[orders[0]];
    const at = day ? parseInstant(time.replace(/^\d+\D\d+\D\d+/, isoDay(day)), options) : sure;
    return [at, day && orders.length > 1 ? 'order' : undefined];
  };
  return times.map((time) => {
    const [at, lack] = time ? read(time) : [];
    return time && at ? { time, at, lack } : undefined;
  });
}
