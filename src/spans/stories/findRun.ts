import type { LogRecord } from '../../formats/logRecord';
import { isEnding, type Story, type Teller } from '../../formats/story';
import type { PlainKind } from '../evidence';
import type { Run } from './run';
import { UnderWay } from './underWay';

const EVERYWHERE = '';

/** Finds the run that a line of one format belongs to, and begins one where there is none. */
export class RunFinder {
  readonly runs: Run[] = [];
  /** The last run of each id, or of each name in each place. */
  private readonly latest = new Map<string, Run>();
  private readonly open = new UnderWay<Run>();

  constructor(private readonly teller: Teller) {}

  /** For a line that names a run, a job or an item, or that means something. */
  find(line: LogRecord, story: Story, place: string): [Run, PlainKind] {
    const key = story.run ? `\n${story.run}` : `${place}\n${story.job}`;
    const known = story.run || story.job ? this.latest.get(key) : undefined;
    const startsRun = story.means === 'started' && story.of === 'job';
    if (story.run) {
      // An id may be used again, as when a run is cleared and started anew.
      const isOver = known?.own.closedBy !== undefined && story.means === 'started';
      return [known && !isOver ? known : this.begin(key, line, story, place), 'run-id'];
    }
    const found = startsRun ? undefined : (known ?? this.underWay(line, story, place));
    if (!found || (found.own.closedBy && story.means === 'started')) {
      return [this.begin(key, line, story, place), story.job ? 'run-name' : 'run-place'];
    }
    if (story.job && !found.name) {
      this.latest.set(key, found);
    }
    return [found, story.job ? 'run-name' : found.place === place ? 'run-place' : 'run-only'];
  }

  /** For a line that says nothing. */
  hostOf(line: LogRecord, place: string): Run | undefined {
    return this.open.hostOf(line, place);
  }

  end(run: Run): void {
    this.open.end(run.place, run);
    this.open.end(EVERYWHERE, run);
  }

  /** In the line's own place, or else the only one anywhere. A closing summary may follow the end of its run. */
  private underWay(line: LogRecord, { job, means, of }: Story, place: string): Run | undefined {
    const fits = (run: Run): boolean => !job || !run.name || run.name === job;
    const here = this.open.at(place).filter(fits);
    if (here.length === 1 || (here.length > 1 && (this.teller.hasThreads || job))) {
      return here.at(-1);
    }
    const anywhere = this.open.at(EVERYWHERE).filter((run) => fits(run) && (!job || run.name === job));
    const last = this.latest.get(`${place}\n`);
    const isAfterword = last && means !== 'started' && (of === 'job' || !isEnding(means)) && line.ms >= last.first.ms;
    return anywhere.length === 1 ? anywhere[0] : anywhere.length === 0 && !job && isAfterword ? last : undefined;
  }

  private begin(key: string, first: LogRecord, story: Story, place: string): Run {
    const replaced = this.latest.get(key);
    if (replaced) {
      this.end(replaced);
    }
    const own = { lines: [], attempt: '', isStarted: false };
    const run: Run = {
      teller: this.teller,
      id: story.run,
      place,
      first,
      name: story.job,
      own,
      items: [],
      itemsByName: new Map(),
    };
    this.runs.push(run);
    this.latest.set(key, run);
    this.open.begin(place, run, false);
    this.open.begin(EVERYWHERE, run, false);
    return run;
  }
}
