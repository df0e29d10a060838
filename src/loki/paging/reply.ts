import type { LineReader } from '../../formats/record/logRecord';
import type { Origin } from '../../input/rawLine';
import type { LokiSource, Page } from '../client/source';

/** What Grafana delivered for one query. */
export interface Reply extends Page {
  readonly origin: Origin;
  /**
   * Unless it is done, its lines count, but say nothing of what else there is. An `unsure` reply may come from a
   * cache, or is empty in a way that a fault could also be, so we ask for ourselves.
   */
  readonly state: 'done' | 'unsure' | 'streaming' | 'failed';
  /** The dashboard is shared externally, so only the query's own line limit counts. */
  readonly isShared?: boolean;
  /** Absent where the query cannot be asked again. */
  readonly source?: LokiSource;
}

export interface Limits {
  /** The most lines to hold for a query, and again for its opened jobs. */
  readonly budget: number;
  /** How long after its own time a line may reach Loki and still be picked up. */
  readonly lateMs: number;
  /** Tells which job formats the lines are in, for an outline. */
  readonly read: LineReader;
}
