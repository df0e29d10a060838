import { labelIs, lineContains, scopeStages, statusStages } from '../loki/logql';
import type { Window } from '../loki/windows';
import { groupBy } from '../records/collections';
import { normalizeTraceId } from '../records/ids';
import { compareRecords, isSovdev, type LogRecord } from '../records/logRecord';
import { underscored } from '../records/paths';
import { lineReader } from '../records/readLine';
import { readStatus } from '../spans/sovdev/runs/jobLines';
import { pairStatuses } from '../spans/sovdev/runs/pairStatuses';
import { type StatusWords, statusWordsOf } from '../spans/sovdev/runs/statusWords';
import type { Gathering } from './gathering';
import type { CheckedSettings } from './settings';

const ID_LABELS = ['trace_id', 'traceId', 'traceID', 'otelTraceID', 'span_id', 'event_id', 'eventId'];
const MAX_FOLLOWED = 5;
/** Loki's time for a line can be a little later than the line's own. */
const MARGIN_MS = 1000;
/** Loaded before the rest of the job, so that the item is whole even where the job is over the budget. */
const NEAR_MS = 2000;

/** The id as given, as plain hex, and as a UUID. */
function spellings(id: string): string[] {
  const normal = normalizeTraceId(id);
  return [
    ...new Set([id, normal || id, normal.replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, '$1-$2-$3-$4-$5') || id]),
  ];
}

function idStages(ids: readonly string[], { mapping }: CheckedSettings): string[] {
  const values = ids.flatMap(spellings);
  const mapped = underscored(mapping.traceIdField ?? '');
  const labels = new Set([...ID_LABELS, ...(/^[a-zA-Z_]\w*$/.test(mapped) ? [mapped] : [])]);
  return [`| ${[...labels].map((label) => labelIs(label, values)).join(' or ')}`, lineContains(values)];
}

/** The time of the runs during which the lines were logged, going by their process's status lines. */
function runsAround(statusLines: readonly LogRecord[], own: Window, around: Window, words: StatusWords): Window[] {
  const statuses = statusLines
    .filter((line) => line.kind === 'status')
    .sort(compareRecords)
    .map((line) => readStatus(line, words));
  const runs = pairStatuses(statuses, []);
  return runs.flatMap((run, index) => {
    const next = runs.find((other, at) => at > index && other.functionName === run.functionName);
    const [fromMs, toMs] = [run.fromMs, run.end ? run.toMs : (next?.span.start.ms ?? Infinity)];
    const isDuring = fromMs <= own.toMs && toMs >= own.fromMs;
    return isDuring ? [{ fromMs: Math.max(around.fromMs, fromMs), toMs: Math.min(around.toMs, toMs + MARGIN_MS) }] : [];
  });
}

/** Gathers the lines that have an id, the rest of their traces, and the jobs around them. Returns how far it looked. */
export async function findId(
  id: string,
  range: Window,
  nowMs: number,
  settings: CheckedSettings,
  gathering: Gathering
): Promise<number> {
  const read = lineReader(settings.mapping);
  const search = async (ids: readonly string[], window: Window): Promise<LogRecord[]> => {
    for (const stages of idStages(ids, settings)) {
      await gathering.gather(stages, window);
    }
    return gathering.lines().map(read).sort(compareRecords);
  };
  const inRange = await search([id], range);
  if (inRange.length === 0) {
    return range.toMs;
  }
  const around = {
    fromMs: inRange[0].raw.ms - settings.lookbackMs,
    toMs: Math.max(
      inRange[inRange.length - 1].raw.ms + 1,
      Math.min(nowMs, inRange[inRange.length - 1].raw.ms + settings.lookbackMs)
    ),
  };
  // The range may cut the trace, and an event id or an item id finds only some of its lines.
  const ofCalls = inRange.filter((line) => line.kind !== 'progress' && line.kind !== 'status');
  const traceIds = [...new Set(ofCalls.map((line) => line.traceId))].filter(Boolean).slice(0, MAX_FOLLOWED);
  const found = traceIds.length > 0 ? await search(traceIds, around) : inRange;

  for (const [scope, lines] of [...groupBy(found.filter(isSovdev), scopeStages)].slice(0, MAX_FOLLOWED)) {
    const own = { fromMs: lines[0].ms, toMs: lines[lines.length - 1].ms };
    const stages = statusStages(lines[0]);
    const statusLines = await gathering.gather(stages, around);
    const runs = runsAround(statusLines.map(read), own, around, statusWordsOf(settings.mapping));
    for (const run of runs) {
      await gathering.gather(scope, {
        fromMs: Math.max(run.fromMs, own.fromMs - NEAR_MS),
        toMs: Math.min(run.toMs, own.toMs + NEAR_MS),
      });
      await gathering.gather(scope, run);
    }
    // The process's other runs were only needed to find this one's bounds.
    gathering.keepOnly(stages, runs);
  }
  return around.toMs;
}
