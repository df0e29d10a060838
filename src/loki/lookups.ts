import type { LogRecord } from '../records/logRecord';
import type { RawLine } from '../records/rawLine';
import type { Wish } from './excerpts';
import { outlineStages, scopeStages, searchStages, statusStages } from './logql';
import { ERROR_SHARE } from './outline';
import { Pager } from './pager';
import type { QueryLoad } from './queryLoad';
import { gapsIn, type Windows } from './windows';

const HOUR_MS = 3_600_000;
/** Most jobs are short, and a look back over a day costs Loki far more. */
const LOOK_BACKS_MS = [HOUR_MS, 24 * HOUR_MS];
const MAX_STATUS_LINES = 5000;
export const MAX_HITS = 200;

async function fill(load: QueryLoad, pager: Pager, times: Windows, most: number, signal: AbortSignal): Promise<void> {
  for (let next = pager.nextWindow(times, most); next && load.client; next = pager.nextWindow(times, most)) {
    await pager.fetch(load.client, next, Math.min(load.reply.limit, most), signal);
  }
}

/** Looks before a line for the status line that `findStart` accepts, and wishes for the statuses and errors since. */
export async function findBeginning(
  load: QueryLoad,
  line: LogRecord,
  findStart: (statusLines: readonly RawLine[]) => RawLine | undefined,
  budget: number,
  signal: AbortSignal
): Promise<RawLine | undefined> {
  const statuses = new Pager(statusStages(line));
  for (const lookBackMs of LOOK_BACKS_MS) {
    const toMs = line.raw.ms + 1;
    await fill(load, statuses, [{ fromMs: toMs - lookBackMs, toMs }], MAX_STATUS_LINES, signal);
    const start = findStart(statuses.lines());
    if (start) {
      const { status, errors } = outlineStages([line.raw]);
      // They have no end, since the range goes on leaving lines behind.
      const wish = { scope: scopeStages(line), window: { fromMs: start.ms, toMs: Infinity } };
      errors.forEach((stages) => load.wish({ ...wish, only: { stages, kind: 'errors' }, most: budget * ERROR_SHARE }));
      status.forEach((stages) => load.wish({ ...wish, only: { stages, kind: 'status' } }));
      return start;
    }
  }
  return undefined;
}

export interface Hits {
  /** The newest first. */
  readonly lines: readonly RawLine[];
  /** There may be older ones. */
  readonly isCut: boolean;
}

/** Finds a text, in the line or in a label, in the part of the range that is not loaded. */
export async function findText(load: QueryLoad, text: string, signal: AbortSignal): Promise<Hits> {
  const { window } = load.reply;
  const times = gapsIn([window], load.range.pager.covered);
  const pagers: Pager[] = [];
  for (const stages of searchStages(text, load.sample())) {
    const wish: Wish = { scope: '', only: { stages, kind: 'hits' }, window, most: MAX_HITS };
    pagers.push(load.wish(wish));
    await fill(load, pagers[pagers.length - 1], times, MAX_HITS, signal);
  }
  const byId = new Map(pagers.flatMap((pager) => pager.lines()).map((line) => [line.id, line]));
  return {
    lines: [...byId.values()].sort((a, b) => b.ms - a.ms),
    isCut: pagers.some((pager) => gapsIn(times, pager.covered).length > 0),
  };
}
