import { parseInstant } from '../../base/time/time';
import { parseLevel } from '../record/levels';

const DATE_AND_TIME =
  /^(?:(\S{1,80}) +)??\[?(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T ]\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d| [AP]M)?)/;
/** zap's console layout may write epoch seconds as a float. */
const EPOCH_FLOAT = /^1\.\d{9,}e\+09(?=\t)/;
const GLOG = /^[IWEF](\d\d)(\d\d) (\d\d:\d\d:\d\d(?:\.\d+)?) /;
const SYSLOG = /^(?:<\d{1,3}>)?([A-Z][a-z]{2} [ \d]?\d) (\d\d:\d\d:\d\d(?:\.\d+)?) (?!\d{4}\b)/;
/** No zone is further ahead of UTC. */
const AHEAD_MS = 86_400_000;

/** The time that a text begins with. After a first word other than a level it may be any time, so the store's is better. */
export function leadingTime(text: string, storeKnowsTime: boolean): string | undefined {
  const [, word, time = EPOCH_FLOAT.exec(text)?.[0]] = DATE_AND_TIME.exec(text) ?? [];
  return !word || !storeKnowsTime || /^[A-Z],$/.test(word) || parseLevel(word.replace(/\W/g, '')) ? time : undefined;
}

/** glog and syslog write no year. This gives their time in the last year in which it has passed. */
export function timeWithoutYear(text: string, nowMs: number): string | undefined {
  const [glog, syslog] = [GLOG.exec(text), SYSLOG.exec(text)];
  if (!glog && !syslog) {
    return undefined;
  }
  const thisYear = new Date(nowMs + AHEAD_MS).getUTCFullYear();
  return [0, 1, 2, 3, 4]
    .map((ago) => thisYear - ago)
    .map((year) => (glog ? `${year}-${glog[1]}-${glog[2]} ${glog[3]}` : `${syslog?.[1]} ${year} ${syslog?.[2]}`))
    .find((time) => (parseInstant(time)?.ms ?? Infinity) < nowMs + AHEAD_MS);
}
