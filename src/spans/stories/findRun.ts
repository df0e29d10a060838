import type { LogRecord } from '../../formats/logRecord';
import { isEnding, type Story, type Teller } from '../../formats/story';
import { streamOf } from '../../formats/stream';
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

  /** For a line that names a run, a job or an item, or that means something. Nothing where that would be a guess. */
  find(line: LogRecord, story: Story, place: string): [Run, PlainKind] | undefined {
    const { run: id, job, item, means, of } = story;
    const key = id ? `\n${id}` : `${place}\n${job}`;
    const known = id || job ? this.latest.get(key) : undefined;
    if (id) {
      const run = known ?? this.withoutId(story, key);
      // An id may be used again, as when a run is cleared and started anew.
      const isOver = run?.own.closedBy !== undefined && means === 'started';
      return [run && !isOver ? run : this.begin(key, line, story, place), 'run-id'];
    }
    const startsRun = means === 'started' && of === 'job';
    const candidates = startsRun ? [] : known && !known.own.closedBy ? [known] : this.underWay(line, story, place);
    if (candidates.length > 1 && !job) {
      return undefined;
    }
    const found = candidates.at(-1) ?? (startsRun ? undefined : (known ?? this.justEnded(line, story, place)));
    if (!found || (found.own.closedBy && means === 'started')) {
      const onlyMentionsJob = this.teller.hasRunIds && !item && !means;
      return onlyMentionsJob ? undefined : [this.begin(key, line, story, place), job ? 'run-name' : 'run-place'];
    }
    if (job && !found.name) {
      this.latest.set(key, found);
    }
    return [found, job ? 'run-name' : found.place === place ? 'run-place' : 'run-only'];
  }

  /** For a line that says nothing. A run that is known only by its id may be one of many that its writer tends. */
  hostOf(line: LogRecord, place: string): Run | undefined {
    const run = this.open.hostOf(line, place);
    return run && (!run.id || run.own.isStarted) ? run : undefined;
  }

  end(run: Run): void {
    this.open.end(run.place, run);
    this.open.end(EVERYWHERE, run);
  }

  /** A run whose lines so far had no id gets one from the line that ends it, or that names an item under way in it. */
  private withoutId({ job, item, means, of }: Story, key: string): Run | undefined {
    const goesOn = ({ itemsByName }: Run): boolean => {
      const last = itemsByName.get(item)?.tries.at(-1);
      return of === 'job' ? isEnding(means) : last !== undefined && !last.closedBy;
    };
    const run = this.open.at(EVERYWHERE).find((each) => !each.id && job !== '' && each.name === job && goesOn(each));
    if (run) {
      this.latest.set(key, run);
    }
    return run;
  }

  /** In the line's own place, or else in its trace or its stream, or else the only one anywhere. */
  private underWay(line: LogRecord, { job }: Story, place: string): readonly Run[] {
    const here = this.open.at(place).filter(({ name }) => !job || !name || name === job);
    if (here.length > 0) {
      return this.teller.hasThreads ? here.slice(-1) : here;
    }
    const anywhere = this.open.at(EVERYWHERE).filter(({ name }) => !job || name === job);
    const stream = streamOf(line);
    const near = [
      anywhere.filter(({ first }) => line.traceId !== '' && first.traceId === line.traceId),
      anywhere.filter((run) => run.stream === stream),
    ].find(({ length }) => length > 0);
    return near ?? (anywhere.length === 1 ? anywhere : []);
  }

  /** A closing summary may follow the end of its run. */
  private justEnded(line: LogRecord, { job, means, of }: Story, place: string): Run | undefined {
    const last = this.latest.get(`${place}\n`);
    return last && !job && (of === 'job' || !isEnding(means)) && line.ms >= last.first.ms ? last : undefined;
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
      stream: streamOf(first),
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
