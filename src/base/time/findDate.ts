// Dates that stand without a clock, as in a heading or a path. They have the looks of findTime.ts, and are handed on as
// times, so that they are read as a line's are.
import { DATE, findTime, NAMED_DAY, WEEKDAY } from './findTime';
import { lackOf } from './partialTime';

export interface FoundDate {
  /** With the clock that stands beside it, or else with midnight's. */
  readonly time: string;
  /** It has no clock of its own. */
  readonly isDay: boolean;
  readonly before: string;
  readonly after: string;
}

/** Not a version such as 1.2.26, nor a part of a longer number. */
const IN_TEXT = new RegExp(
  `(?<!\\w|\\d[-/.])(?!\\d\\.\\d\\d?\\.\\d\\d\\b|\\d\\d\\.\\d\\.\\d\\d\\b)${WEEKDAY}(${DATE}|${NAMED_DAY})(?!\\w|[-/.:]\\d)`
);
/** Among the many numbers of a path, a day and a month that come first have two digits each, and one mark. */
const IN_PATH = new RegExp(
  `(?<!\\d)(?!\\d[-/.]\\d|\\d\\d[-/.]\\d[-/.]|\\d\\d([-/.])\\d\\d(?!\\1))(${DATE})(?=(?<=\\d{8})(?:\\d\\d){1,3}(?!\\d)|(?!\\d))`,
  'g'
);

/** `11Mar2026` and `11-mar-2026` as `11-MAR-2026`. */
const parted = (text: string): string =>
  text.replace(
    /(?<!\d)(\d\d?)-?([a-z]{3})-?(?=\d{4})/gi,
    (_, day: string, month: string) => `${day}-${month.toUpperCase()}-`
  );

function dayAt(text: string, { 0: all, index }: RegExpExecArray, date: string): FoundDate {
  const time = `${date.replace(/^(\d{4})\D(\d+)\D(\d+)$/, '$1-$2-$3')} 0:00:00`;
  return { time, isDay: true, before: text.slice(0, index), after: text.slice(index + all.length) };
}

/** The first date in a short text. It may lack its year. */
export function findDate(written: string): FoundDate | undefined {
  const text = parted(written).replace(/(?<=\b\d\d?)(?:st|nd|rd|th)(?: of)?\b|(?<=[a-z]),(?= \d{4})/g, '');
  const place = findTime(text, text.length);
  const time = place ? text.slice(place.at, place.end) : '';
  if (place && lackOf(time) !== 'date') {
    return { time, isDay: false, before: text.slice(0, place.at), after: text.slice(place.end) };
  }
  const match = IN_TEXT.exec(text);
  return match ? dayAt(text, match, match[1]) : undefined;
}

/** The dates in a path, in their order. One may span folders, as in `2026/03/20` or `year=2026/month=03/day=20`. */
export function findDatesInPath(path: string): FoundDate[] {
  const text = parted(
    path
      .replaceAll('\\', '/')
      .replace(/(?<=\/)[a-z]{1,9}=/g, '')
      .replaceAll('_', '-')
  );
  const dates = [...text.matchAll(IN_PATH)].map((match) => dayAt(text, match, match[2]));
  // With a year of two digits, it could be a part of an address.
  const standsAlone = ({ before, after }: FoundDate): boolean => !/\d[-.]$/.test(before) && !/^[-.]\d/.test(after);
  const sure = dates.filter(({ time }) => /\d{4}/.test(time));
  return sure.length > 0 ? sure : dates.filter(standsAlone);
}
