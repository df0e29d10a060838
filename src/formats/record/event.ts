import type { Fields } from '../../base/json/json';
import type { Mapping, Meaning, Subject } from '../mapping';

/** LogQL stages, each a query of its own, that together pick a format's lines about runs, and its errors. */
export interface Stages {
  readonly status: readonly string[];
  readonly errors: readonly string[];
}

/** What a format's system says in its lines, and what it may leave unsaid. */
export interface Conventions {
  /** The format's name, which a run with no name of its own takes. */
  readonly title: string;
  /** Otherwise it tells of tasks: spans that lines open and close, with no run around them. */
  readonly hasRuns: boolean;
  /** Set where no id ties a call to its item, or an item to its run. The links are then inferred from these. */
  readonly payloads?: {
    readonly input: (fields: Fields) => unknown;
    readonly response: (fields: Fields) => unknown;
    /** The logger's own fields in an input, which tell no item or run from another. */
    readonly ownFields: RegExp;
  };
  readonly nestsByTime?: boolean;
  /** Reads the thread, also of a line of another format, such as one that a step's own code has logged. */
  readonly threadOf?: (fields: Fields) => string;
  readonly hasRunIds?: boolean;
  readonly hasCalls?: boolean;
  readonly pathSeparator?: string;
  /** Whether it logs the start of a run, and the end of each kind of thing. Where not, their lack says nothing. */
  readonly startsRuns: boolean;
  readonly ends: Readonly<Record<Subject, boolean>>;
  /** Runs of one name may be under way together, and each logs one end. */
  readonly runsOverlap?: boolean;
  readonly mayLackRunEnd?: boolean;
  readonly mayLackItemEnd?: boolean;
  /** Only a line that means a failure fails an item or a run. Other errors are warnings. */
  readonly statesFailures?: boolean;
  /** An item's `fine` only excuses the last peer that has failed in it, and the item goes on. */
  readonly excusesPeers?: boolean;
  /** An item lasts until the next starts, if it logs no end. */
  readonly hasOneItemAtATime?: boolean;
  /** What an item that starts again is, where it is not another attempt: another item, or the first of another run. */
  readonly repeats?: Mapping['repeats'];
  /** A run with no id is over after a silence of this length. */
  readonly runGapMs?: number;
  /**
   * The log is read as a script's, which has no ids and does one run at a time. So a stream's run has all of its threads and
   * the lines that follow its end, and an error may name its item in passing. `runGapSeconds` says so.
   */
  readonly isScriptLog?: boolean;
  readonly stages?: Stages;
}

/** `running` is a run's start if it logs no other, and else a sign of life. */
export type Means = Meaning | 'running';

/** What one line says of a run, an item, a call or a task. Every format gives these. What it does not say is empty. */
export interface LineEvent {
  readonly conventions: Conventions;
  /** A task counts as an item. */
  readonly of: Subject;
  readonly means?: Means;
  /** The index of the rule that gave it a meaning. */
  readonly rule?: number;
  /** The line may start the run's first item as well. */
  readonly startsRun?: boolean;
  readonly run: string;
  readonly job: string;
  /** For a task, its id. */
  readonly item: string;
  readonly callKey: string;
  readonly attempt: string;
  readonly thread: string;
  readonly position?: number;
  readonly total?: number;
  /** The status or the outcome as written. */
  readonly word: string;
  /** Set where a payload states the outcome: why it failed or was skipped. */
  readonly reason?: string;
  /** How many items a run says that it has done. */
  readonly counts?: { readonly ok?: number; readonly failed?: number; readonly skipped?: number };
  /** As the end of a run it leaves doubt that all went well, as "Completed with errors" does. */
  readonly admitsErrors?: boolean;
  /** An outcome of unknown meaning, or else a message that sounds like a failure and that no rule explains. */
  readonly unexplained?: string;
}

export const isFailure = (means: Means | undefined): boolean => means === 'failed' || means === 'retried';

export const isEnding = (means: Means | undefined): boolean =>
  means === 'fine' || means === 'skipped' || means === 'ended' || isFailure(means);

/** Whether the line itself says that it is part of a run. */
export const isOfRun = ({ run, job, item, means }: LineEvent): boolean =>
  Boolean(run || job || item || (means && means !== 'note' && means !== 'reason'));

/** How many items the counts account for, if they say how many went well. */
export const sumOf = ({ ok, failed = 0, skipped = 0 }: LineEvent['counts'] = {}): number | undefined =>
  ok === undefined ? undefined : ok + failed + skipped;
