import type { Labels, LogEntry } from './entry';
import { hexId, uuid } from './random';

/** The generations of sovdev-logger: 1.0.0, October 2025, and 1.0.2. */
export type Dialect = 'camel' | 'snake' | 'current';

type Level = 'debug' | 'info' | 'warn' | 'error';

const SEVERITIES: Record<Level, string> = { debug: '5', info: '9', warn: '13', error: '17' };

/** One call of the logger. */
export interface SovdevEvent {
  readonly ms: number;
  readonly type: 'transaction' | 'job.status' | 'job.progress';
  readonly functionName: string;
  readonly message: string;
  /** Events with the same number get the same trace id. */
  readonly trace: number;
  /** Events with the same number get the same span id, in the dialect that has them. */
  readonly span?: number;
  readonly peer?: string;
  readonly input?: object;
  readonly response?: object;
  readonly error?: string;
  /** Default: `error` with an error, and else `info`. */
  readonly level?: Level;
}

/** One process that logs. */
export interface Process {
  readonly dialect: Dialect;
  readonly stream: Labels;
  readonly seed: number;
  /** Processes with the same one can share a trace. */
  readonly traceSeed: number;
}

export function streamOf(service: string): Labels {
  return { deployment_environment: 'demo', service_name: service };
}

type FieldOf = (event: SovdevEvent, process: Process, index: number) => string | undefined;

/** The camel release logs a failure at level info. */
const levelOf = (event: SovdevEvent, { dialect }: Process): Level =>
  event.level ?? (event.error !== undefined && dialect !== 'camel' ? 'error' : 'info');

const stack: FieldOf = ({ error, functionName }) =>
  error && `Error: ${error}\n    at ${functionName} (src/client.ts:41:20)\n    at async run (src/job.ts:88:7)`;

/** Each field's name, its name in the camel dialect where that differs, and its value. */
const FIELDS: Array<[string, string | undefined, FieldOf]> = [
  ['detected_level', undefined, levelOf],
  ['event_id', 'eventId', (_, { seed }, index) => uuid(seed + 1, index)],
  ['exception_message', 'exceptionMessage', ({ error }) => error],
  ['exception_stacktrace', 'exceptionStack', stack],
  ['exception_type', 'exceptionType', ({ error }) => error && 'Error'],
  ['function_name', 'functionName', ({ functionName }) => functionName],
  ['input_json', 'inputJSON', ({ input }) => input && JSON.stringify(input)],
  ['log_type', 'logType', ({ type }) => type],
  ['observed_timestamp', undefined, ({ ms }) => `${ms}000000`],
  ['peer_service', undefined, ({ peer }, { stream }) => peer ?? stream.service_name],
  ['response_json', 'responseJSON', ({ response }) => JSON.stringify(response ?? null)],
  ['scope_name', undefined, (_, { stream }) => stream.service_name],
  ['scope_version', undefined, () => '1.0.0'],
  ['service_name_extracted', undefined, (_, { stream }) => stream.service_name],
  ['service_version', undefined, () => '1.0.0'],
  ['session_id', undefined, (_, { seed }) => uuid(seed + 2, 0)],
  ['severity_number', undefined, (event, process) => SEVERITIES[levelOf(event, process)]],
  ['severity_text', undefined, (event, process) => levelOf(event, process).toUpperCase()],
  [
    'span_id',
    undefined,
    ({ span }, { dialect, seed }) => (dialect === 'current' && span !== undefined ? hexId(seed, span, 16) : undefined),
  ],
  ['timestamp', undefined, ({ ms }) => new Date(ms).toISOString()],
  [
    'trace_id',
    'traceId',
    ({ trace }, { dialect, traceSeed }) =>
      dialect === 'current' ? hexId(traceSeed, trace, 32) : uuid(traceSeed, trace),
  ],
];

const SNAKE_FIELDS = new Map(FIELDS.map(([name, , valueOf]) => [name, valueOf]));
const CAMEL_FIELDS = new Map(FIELDS.map(([name, camel, valueOf]) => [camel ?? name, valueOf]));

/** An event as Loki stores it. Fields are computed when asked for: a scan of a whole day reads very few of them. */
export class SovdevEntry implements LogEntry {
  readonly ms: number;
  readonly stream: Labels;
  readonly line: string;
  private readonly fields: Map<string, FieldOf>;

  constructor(
    private readonly event: SovdevEvent,
    private readonly process: Process,
    private readonly index: number
  ) {
    this.ms = event.ms;
    this.stream = process.stream;
    this.line = event.message;
    this.fields = process.dialect === 'camel' ? CAMEL_FIELDS : SNAKE_FIELDS;
  }

  peek(name: string): string | undefined {
    return this.fields.get(name)?.(this.event, this.process, this.index);
  }

  get metadata(): Labels {
    const metadata: Record<string, string> = {};
    for (const name of this.fields.keys()) {
      const value = this.peek(name);
      if (value) {
        metadata[name] = value;
      }
    }
    return metadata;
  }
}
