/** An IP address, a mail address, a quoted value, or a word. */
const PART =
  /(?:\d{1,3}\.){3}\d{1,3}(?::\d{1,5})?\b|\[[\da-f]{0,4}:[\da-f:]{2,40}\](?::\d{1,5})?|[^\s@"'(<[]{1,64}@[\w.-]+|(?<!\w)"[^"]*"|(?<!\w)'[^']*'|[\p{L}\p{N}_-]+/gu;
const BEFORE_STATUS = /(http(\/[\d.]+)?|status|code|error|returned|responded with)\W{0,3}$/i;

/** Three digits are a status code after such a word, or at the start, as in "503 Service Unavailable". */
const isStatus = (part: string, before: string): boolean =>
  /^[1-5]\d\d$/.test(part) && (before === '' ? part >= '400' : BEFORE_STATUS.test(before));

/**
 * The error without what differs from item to item: ids, numbers, addresses and quoted values.
 * `keeps` is asked about each quoted value and address, which may name a missing key or a host, and so be part of the cause.
 */
export function generalise(error: string, itemId?: string, keeps?: (part: string) => boolean): string {
  return error.slice(0, 300).replace(PART, (part: string, at: number) => {
    if (keeps && /["'.:]/.test(part) && keeps(part)) {
      return part;
    }
    const varies =
      part === itemId ||
      /[@"']/.test(part) ||
      (/\d/.test(part) && !/^(\p{L}+\d{1,2}|HTTP\d{3}|[A-Z]+-\d{5})$/u.test(part));
    return varies && !isStatus(part, error.slice(Math.max(0, at - 20), at)) ? '…' : part;
  });
}
