import type { Fields } from '../base/json';
import type { Meaning, Subject } from './mapping';
import type { Stages } from './stageLists';

/** What all lines of one described format have in common. */
export interface Teller {
  /** The format's name, which a run with no name of its own takes. */
  readonly title: string;
  /** Otherwise it tells of tasks: spans that lines open and close, with no run around them. */
  readonly hasJobs: boolean;
  readonly nestsByTime: boolean;
  readonly hasThreads: boolean;
  /** For a line of another format, such as one that a step's own code has logged. */
  readonly threadOf: (fields: Fields) => string;
  readonly hasRunIds: boolean;
  readonly hasCalls: boolean;
  readonly pathSeparator: string;
  /** Whether it logs the start of a run, and the end of each kind of thing. Where not, their lack says nothing. */
  readonly startsRuns: boolean;
  readonly ends: Readonly<Record<Subject, boolean>>;
  readonly mayLackRunEnd: boolean;
  readonly mayLackItemEnd: boolean;
  /** An error line that does not mean a failure is none. */
  readonly statesFailures: boolean;
  /** An item that starts again is another. */
  readonly repeatsItems: boolean;
  /** The LogQL stages that pick its lines about runs, and its errors. */
  readonly stages: Stages;
}

/** What one line says of a run, an item, a call or a task. What it does not say is empty. */
export interface Story {
  readonly teller: Teller;
  readonly run: string;
  readonly job: string;
  /** For a task, its id. */
  readonly item: string;
  readonly callKey: string;
  readonly attempt: string;
  readonly thread: string;
  readonly position?: number;
  readonly total?: number;
  readonly means?: Meaning;
  /** A task counts as an item. */
  readonly of: Subject;
  /** The outcome as written. */
  readonly word: string;
  /** An outcome of unknown meaning, or else a message that sounds like a failure and that no rule explains. */
  readonly unexplained?: string;
}

const ENDINGS = new Set<Meaning | undefined>(['fine', 'failed', 'skipped', 'retried', 'ended']);

export const isEnding = (means: Meaning | undefined): boolean => ENDINGS.has(means);
export const isFailure = (means: Meaning | undefined): boolean => means === 'failed' || means === 'retried';

/** Within one instant: the outer starts first and ends last. Lines that mean nothing rank 2 or 3, between them. */
export function storyRank({ means, of }: Story): number {
  const depth = of === 'job' ? 0 : of === 'item' ? 0.1 : 0.2;
  return means === 'started' ? depth : isEnding(means) ? (means === 'ended' ? 7.05 : 7) - depth : 2;
}

/** Whether the line itself says that it is part of a run. */
export const isOfRun = ({ run, job, item, means }: Story): boolean =>
  Boolean(run || job || item || (means && means !== 'note' && means !== 'reason'));
