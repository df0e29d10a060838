const PLAIN = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;
/** Groups of three with one mark, and then perhaps a decimal mark of another kind. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([,.'’ \u00a0\u202f_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const ONE_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** "1,250" is 1250 to some and 1.25 to others. */
export const isAmbiguousNumber = (text: string): boolean => ONE_COMMA.test(text.trim());

/** A number with any usual thousands and decimal marks, or NaN. A lone point is decimal. */
export function parseNumber(source: string, loneComma: 'thousands' | 'decimal' = 'thousands'): number {
  const text = source.trim();
  if (text.length > 64 || PLAIN.test(text)) {
    return text.length > 64 ? NaN : Number(text);
  }
  const grouped = loneComma === 'decimal' && ONE_COMMA.test(text) ? null : GROUPED.exec(text);
  if (grouped) {
    return Number(`${grouped[1].replaceAll(grouped[2], '')}.${grouped[3] ?? 0}`);
  }
  return /^[+-]?\d*[.,]\d+(e[+-]?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
}

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
