import type { Notice } from '../../base/text/notice';
import type { Mapping } from '../../formats/mapping';
import { pathKeyer } from '../../formats/read/pathLabel';
import { type LogFile, readFiles } from '../../input/files/readFiles';
import type { RawLine } from '../../input/rawLine';
import type { InputOptions } from '../arguments';
import { unlessEmpty, type Shown } from '../previewServer';
import { report, type Terminal } from '../terminal';
import { timeLines } from '../timeLines';
import { KeptTexts } from './keptTexts';
import { Sources } from './sources';

const LOOK_EVERY_MS = 250;
/** After each reading it rests so many times as long, so that a large log leaves the machine to the job. */
const REST_FACTOR = 2;
/** Zones are at least so far apart. A newest line that is nearer to when it was written is in the right zone. */
const ZONE_STEP_MS = 15 * 60_000;

interface Read {
  readonly lines: RawLine[];
  readonly notices: Notice[];
  readonly mapping: Mapping;
}

function readWith(files: readonly LogFile[], mapping: Mapping): Read {
  const raw = readFiles(files, mapping, pathKeyer(mapping));
  const { lines, notices } = timeLines(raw.lines, mapping);
  return { lines, mapping, notices: [...raw.notices, ...notices] };
}

/**
 * In the wrong zone, a running job would seem to have stalled hours ago. Programs on this machine write its zone, but
 * those in containers mostly write UTC. So UTC is used if only that puts the newest line at the time when it was written.
 */
function readInLikelyZone(files: readonly LogFile[], mapping: Mapping, localZone: string): Read {
  if (mapping.timeZone || localZone === 'UTC') {
    return readWith(files, mapping);
  }
  const writtenMs = files.reduce((ms, { modifiedMs = 0 }) => Math.max(ms, modifiedMs), 0);
  const fits = ({ lines }: Read): boolean =>
    Math.abs(lines.reduce((newest, { ms }) => (ms > newest ? ms : newest), 0) - writtenMs) < ZONE_STEP_MS;
  const local = readWith(files, { ...mapping, timeZone: localZone });
  const utc = fits(local) ? undefined : readWith(files, mapping);
  const [read, zone] = utc && fits(utc) ? [utc, 'UTC'] : [local, localZone];
  const text = `Times that name no zone are read as ${zone}. If they are in another, name it with --time-zone.`;
  return read.lines.length > 0
    ? { ...read, notices: [...read.notices, { severity: 'info', code: 'zone', text }] }
    : read;
}

/** Reads the input again whenever it has changed, with the readers that `convert` uses. */
export class Follower {
  private readonly sources: Sources;
  private readonly kept = new KeptTexts();
  private readonly told = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(
    input: InputOptions,
    private readonly mapping: Mapping,
    private readonly terminal: Terminal,
    private readonly localZone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC'
  ) {
    this.sources = new Sources(input, terminal.stdin, (notice) => this.tell(notice));
  }

  /** All lines so far, or undefined if nothing has changed since the last look. */
  look(): Shown | undefined {
    if (!this.kept.take(this.sources.read())) {
      return undefined;
    }
    const { lines, notices, mapping } = readInLikelyZone(this.kept.files(), this.mapping, this.localZone);
    notices.forEach((notice) => this.tell(notice));
    return { lines, mapping: unlessEmpty(mapping) };
  }

  start(show: (shown: Shown) => void): void {
    const startMs = performance.now();
    const shown = this.look();
    if (shown) {
      show(shown);
    }
    const restMs = Math.max(LOOK_EVERY_MS, REST_FACTOR * (performance.now() - startMs));
    this.timer = setTimeout(() => this.start(show), restMs);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.sources.close();
  }

  /** Each notice is told once, though its counts grow with the log. */
  private tell(notice: Pick<Notice, 'severity' | 'text'>): void {
    const key = notice.text.replace(/\d[\d,]*/g, '');
    if (!this.told.has(key)) {
      this.told.add(key);
      report(this.terminal, notice);
    }
  }
}
