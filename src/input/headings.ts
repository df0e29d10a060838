// A log whose lines have only times of day may give their date in headings, such as "=== 2026-03-20 ===".
import { type FoundDate, findDate } from '../base/time/findDate';
import { findTime } from '../base/time/findTime';
import { lackOf } from '../base/time/partialTime';

const MAX_LENGTH = 200;
const MAX_WORDS = 6;
/** So many lines at the top of a file are looked at. */
export const TOP_LINES = 50;
/** As in "Built on 4 May 2019" and "Certificate expires 2027-01-31". */
const OF_ANOTHER_DAY =
  /\b(?:built|compiled|version|released|expir|copyright|since|until|last\b|next\b|previous|due\b)/i;
const SIGNS_OFF = /^\D{0,40}\b(?:finished|ended|end of|completed|generated)\b/i;
const SET_OFF = /^\s*(?:[=*~_-]{2}|[#=]|\[[^\]]*\]\s*$)/;

const wordsOf = ({ before, after }: FoundDate): string[] => `${before} ${after}`.match(/\p{L}+/gu) ?? [];

function dateIn(text: string): FoundDate | undefined {
  const date = text.length <= MAX_LENGTH ? findDate(text) : undefined;
  return date && (!date.isDay || wordsOf(date).length <= MAX_WORDS) && !OF_ANOTHER_DAY.test(text) ? date : undefined;
}

/** A line that has a time of day, and no date. */
function hasClockOnly(text: string): boolean {
  const place = findTime(text);
  return (
    place !== undefined && lackOf(text.slice(place.at, place.end)) === 'date' && !findDate(text.slice(0, place.at))
  );
}

/** The dates in the headings above the first time of day. Undefined where most lines with a time have a date too. */
export function topHeadings(top: readonly string[]): FoundDate[] | undefined {
  const clocks = top.filter(hasClockOnly);
  const isDateless = clocks.length > 0 && clocks.length * 2 >= top.filter((text) => findTime(text)).length;
  return isDateless ? datesAbove(top) : undefined;
}

const datesAbove = (top: readonly string[]): FoundDate[] =>
  top.slice(0, top.findIndex(hasClockOnly) >>> 0).flatMap((text) => dateIn(text) ?? []);

/**
 * Gives the date of a line that is a heading in the file which begins with `top`. Below the first time, "Copying
 * 2026-03-20" is none: one there has no words, or is set off by marks, or has the words of a heading at the top or
 * of a footer in the `last` line.
 */
export function headingReader(
  top: readonly string[],
  last: readonly string[] = []
): (text: string) => FoundDate | undefined {
  const above = datesAbove(top);
  const below = last.flatMap((text) => (SIGNS_OFF.test(text) && dateIn(text)) || []);
  const known = new Set(['', 'Date', 'DATE', ...[...above, ...below].map((date) => wordsOf(date).join())]);
  return (text) => {
    const date = dateIn(text);
    // An entry of a list may be a date too.
    const isListed =
      date && /^(?:\s+|\s*[-*] )$/.test(date.before) && !above.some(({ before }) => before === date.before);
    return date && !isListed && (SET_OFF.test(text) || known.has(wordsOf(date).join())) ? date : undefined;
  };
}
