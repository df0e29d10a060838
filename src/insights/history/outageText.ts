import { excerpt, plural } from '../../base/text/notice';
import type { Outage } from './outages';
import type { RunFailure } from './runFailures';
import type { WriteTime } from './laneWords';
import { statusIn } from './status';

/** "ledger-api answered 503 to 3 jobs, 03-24 02:10–02:14: 27 items". */
export function outageText({ failures, jobs, fromMs, toMs }: Outage, writeTime: WriteTime): string {
  const common = (valueOf: (failure: RunFailure) => string | undefined): string => {
    const value = valueOf(failures[0]) ?? '';
    return failures.every((failure) => valueOf(failure) === value) ? excerpt(value, 80) : '';
  };
  const [peer, error, status] = [
    common((f) => f.peer),
    common((f) => f.error) || common((f) => f.errorKind),
    common((f) => statusIn(f.error)),
  ];
  const peers = [...new Set(failures.map((failure) => failure.peer))].filter(Boolean);
  const who = plural(jobs, 'job');
  const what = !peer
    ? `${who} failed with "${error}"${peers.length > 0 ? `, in calls to ${excerpt(peers.join(', '), 80)}` : ''}`
    : status
      ? `${peer} answered ${status} to ${who}`
      : `Calls to ${peer} failed in ${who}${error && ` with "${error}"`}`;
  // The end is rounded up, so that the stretch holds every failure.
  const [from, to] = [writeTime(fromMs), writeTime(toMs + 59_999)];
  const day = from.slice(0, from.lastIndexOf(' ') + 1);
  const count = plural(failures.length, failures.every(({ item }) => item !== undefined) ? 'item' : 'failure');
  return `${what}, ${from}–${to.startsWith(day) ? to.slice(day.length) : to}: ${count}`;
}
