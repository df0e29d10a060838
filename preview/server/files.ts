import { memoryStore } from '../../demo/entry';
import type { RawLine } from '../../src/input/rawLine';
import type { DashboardJson } from '../boot';
import { entryOfRawLine, LokiStandIn, traceFrame } from '../standin';
import { onePanelDashboard, rangeAround, waterfallPanel } from './onePanel';

const NAMES_IN_TITLE = 3;

function* timesOf(lines: readonly RawLine[]): Iterable<number> {
  for (const { ms, labels, origin } of lines) {
    yield ms;
    if (origin.holdsSpans) {
      yield Number(labels.startTime);
      yield Number(labels.startTime) + Number(labels.duration);
    }
  }
}

function titleOf(lines: readonly RawLine[]): string {
  const names = [...new Set(lines.map(({ origin }) => origin.name))];
  const more = names.length > NAMES_IN_TITLE ? ` and ${names.length - NAMES_IN_TITLE} more` : '';
  return names.slice(0, NAMES_IN_TITLE).join(', ') + more || 'No lines';
}

/** A stand-in that holds the lines of some files, and a dashboard that shows them all. */
export function siteForFiles(
  given: readonly RawLine[],
  mapping: object | undefined
): { standIn: LokiStandIn; dashboards: DashboardJson[] } {
  const lines = [...new Map(given.map((line) => [line.id, line])).values()];
  const range = rangeAround(timesOf(lines));
  const spans = lines.filter(({ origin }) => origin.holdsSpans);
  const entries = lines
    .filter(({ origin }) => !origin.holdsSpans)
    // A store has no place for a line without a time. The panel goes by the line's own fields first.
    .map((line) => entryOfRawLine(Number.isFinite(line.ms) ? line : { ...line, ms: range.from, ns: 0 }));
  const panel = waterfallPanel(
    { lines: entries.length > 0 || spans.length === 0, frames: spans.length > 0 },
    { mapping }
  );
  return {
    standIn: new LokiStandIn({ store: memoryStore(entries), frames: [traceFrame(spans)] }),
    dashboards: [onePanelDashboard(titleOf(lines), range, panel)],
  };
}
