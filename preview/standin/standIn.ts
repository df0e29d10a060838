import type { LogStore } from '../../demo/entry';
import { type FrameFormat, logFrame, seriesFrame } from './frames';
import { checkBytesToRead, checkReplySize, checkRequestLine } from './limits';
import { compileQuery, isLogQuery, type Query } from './logql';
import { compileMetric } from './metric/compileMetric';
import { fillIntervals, stepsOf } from './metric/steps';
import { type Source, toSeries } from './metric/vector';
import { QueryError } from './queryError';
import { firstRows, labelValues, rowsByShard } from './scan';
import {
  FIXED_FRAMES,
  type WireFrame,
  type WireQuery,
  type WireReply,
  type WireRequest,
  type WireResult,
} from './wire';

export interface StandInOptions {
  readonly store: LogStore;
  readonly format?: FrameFormat;
  /** Loki's `max_entries_limit_per_query`. */
  readonly maxEntries?: number;
  /** The largest gRPC message, which in Loki is 4 MiB by default. Here there is no limit by default. */
  readonly maxReplyBytes?: number;
  /** The longest request line that the proxy before Loki takes. The default is nginx's, 8 KiB. */
  readonly maxRequestBytes?: number;
  /** Loki's `max_querier_bytes_read`, for log queries. Here there is no limit by default. */
  readonly maxQuerierBytes?: number;
  /** The clock that decides which lines have arrived. By default they all have. */
  readonly now?: number | (() => number);
  /** The answer to a query of type `FIXED_FRAMES`. */
  readonly frames?: readonly WireFrame[];
}

/** One query as it was asked. */
export interface Asked {
  /** Its place among all the queries so far, from 0. */
  readonly index: number;
  readonly refId: string;
  readonly expr: string;
  readonly queryType: string;
  readonly from: number;
  readonly to: number;
  readonly limit: number;
  readonly direction: 'forward' | 'backward' | 'scan';
  readonly step?: string;
  readonly intervalMs?: number;
}

export interface Answered extends Asked {
  readonly status: number;
  /** Log lines in the answer. */
  readonly lines: number;
}

export type QueryTest = (query: Asked) => boolean;

export interface Hold {
  /** Resolves when the first query is being kept waiting. */
  readonly reached: Promise<Asked>;
  /** Answers the waiting queries, and holds no more. */
  release(): void;
}

const DEFAULT_LIMIT = 1000;
const KEPT_IN_LOG = 10_000;
const ALL_LINES: Query = { selects: () => true, keeps: () => true };

/** Answers as Grafana does for a Loki data source. It needs no server. */
export class LokiStandIn {
  now: number | (() => number);
  /** The latest queries, in the order in which they were answered. */
  readonly log: Answered[] = [];
  linesServed = 0;
  /** Lines read from selected streams, once for each selector of each query. Grafana Cloud bills by their size. */
  linesScanned = 0;

  private asked = 0;
  private readonly faults = new Set<(query: Asked) => void>();
  private readonly gates = new Set<(query: Asked) => Promise<void> | undefined>();

  constructor(private readonly options: StandInOptions) {
    this.now = options.now ?? Infinity;
  }

  /** Answers at once, whatever is held. */
  query(request: WireRequest): WireReply {
    return this.answerAll(request.queries.map((query) => this.receive(request, query)));
  }

  /** Answers when no hold applies any longer. */
  async respond(request: WireRequest): Promise<WireReply> {
    const queries = request.queries.map((query) => this.receive(request, query));
    await Promise.all(queries.flatMap((query) => [...this.gates].map((gate) => gate(query))));
    return this.answerAll(queries);
  }

  /** Fails the next `times` queries that pass the test. Returns a function that ends this early. */
  fail(test: QueryTest = () => true, { times = 1, status = 502, message = 'Loki is unavailable' } = {}): () => void {
    let left = times;
    const fault = (query: Asked): void => {
      if (left > 0 && test(query)) {
        left--;
        throw new QueryError(message, status);
      }
    };
    this.faults.add(fault);
    return () => void this.faults.delete(fault);
  }

  /** Keeps every query that passes the test waiting. */
  hold(test: QueryTest = () => true): Hold {
    let open: () => void;
    let reach: (query: Asked) => void;
    const opened = new Promise<void>((resolve) => (open = resolve));
    const reached = new Promise<Asked>((resolve) => (reach = resolve));
    const gate = (query: Asked): Promise<void> | undefined => {
      if (!test(query)) {
        return undefined;
      }
      reach(query);
      return opened;
    };
    this.gates.add(gate);
    const release = (): void => {
      this.gates.delete(gate);
      open();
    };
    return { reached, release };
  }

  labelValues(name: string, from: number, to: number, selector?: string): string[] {
    const query = selector ? compileQuery(selector) : ALL_LINES;
    return labelValues({ store: this.options.store, query, from, to, now: this.clock() }, name);
  }

  private clock(): number {
    return typeof this.now === 'number' ? this.now : this.now();
  }

  private receive(request: WireRequest, query: WireQuery): Asked {
    const { refId, expr = '', queryType, maxLines, direction, step, intervalMs } = query;
    return {
      index: this.asked++,
      refId,
      expr,
      queryType: queryType || 'range',
      from: Number(request.from),
      to: Number(request.to),
      limit: maxLines ?? DEFAULT_LIMIT,
      direction: direction === 'forward' || direction === 'scan' ? direction : 'backward',
      step,
      intervalMs,
    };
  }

  private answerAll(queries: Asked[]): WireReply {
    return { results: Object.fromEntries(queries.map((query) => [query.refId, this.answer(query)])) };
  }

  private answer(asked: Asked): WireResult {
    let result: WireResult;
    try {
      this.faults.forEach((fault) => fault(asked));
      result = { status: 200, frames: this.evaluate(asked) };
    } catch (error) {
      if (!(error instanceof QueryError)) {
        throw error;
      }
      result = { status: error.status, error: error.message, frames: [] };
    }
    const [frame] = result.frames;
    const hasLines = asked.queryType === 'range' && frame?.schema.fields[0].name === 'labels';
    const lines = hasLines ? frame.data.values[0].length : 0;
    this.linesServed += lines;
    if (this.log.push({ ...asked, status: result.status, lines }) > KEPT_IN_LOG) {
      this.log.shift();
    }
    return result;
  }

  private evaluate(asked: Asked): WireFrame[] {
    const { refId, queryType, from, to } = asked;
    const { store, frames = [] } = this.options;
    if (queryType === FIXED_FRAMES) {
      return frames.map((frame) => ({ ...frame, schema: { ...frame.schema, refId } }));
    }
    if (!Number.isInteger(from) || !Number.isInteger(to) || to < from) {
      throw new QueryError(`The range must be whole epoch milliseconds, the start first: got ${from} to ${to}`);
    }
    const source = { store, now: this.clock(), onRead: () => void this.linesScanned++ };
    const expr = fillIntervals(asked);
    checkRequestLine({ ...asked, expr }, this.options.maxRequestBytes);
    if (isLogQuery(expr)) {
      return [this.lines(asked, source)];
    }
    const metric = compileMetric(expr);
    const steps = stepsOf(asked);
    return toSeries(metric(source, steps), steps).map((series) =>
      seriesFrame(refId, expr, series, queryType === 'instant')
    );
  }

  private lines({ refId, expr, queryType, from, to, limit, direction }: Asked, source: Source): WireFrame {
    const { format = 'legacy', maxEntries = 5000, maxReplyBytes, maxQuerierBytes } = this.options;
    const query = compileQuery(expr);
    if (queryType !== 'range') {
      throw new QueryError(`A log query must be of type "range", not "${queryType}"`);
    }
    if (!Number.isInteger(limit) || limit < 1) {
      throw new QueryError(`The line limit must be a positive whole number: got ${limit}`);
    }
    if (limit > maxEntries) {
      throw new QueryError(
        `max entries limit per query exceeded, limit > max_entries_limit_per_query (${limit} > ${maxEntries})`
      );
    }
    const scan = { ...source, query, from, to };
    checkBytesToRead(scan, maxQuerierBytes);
    const rows = direction === 'scan' ? rowsByShard(scan, limit) : firstRows(scan, limit, direction);
    checkReplySize(rows, maxReplyBytes);
    return logFrame(refId, expr, rows, format);
  }
}
