import { ROOT_CONTEXT, trace, TraceFlags } from '@opentelemetry/api';
import type { LogRecord } from '@opentelemetry/api-logs';
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-http';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { LoggerProvider, type LogRecordProcessor, type ReadableLogRecord } from '@opentelemetry/sdk-logs';
import type { LogEntry } from './entry';

/** Labels that Loki derives from the record itself, so that they are not sent as attributes. */
const DERIVED = /^(detected_level|flags|observed_timestamp|scope_(name|version)|severity_(number|text))$/;

/** The record that Loki would store as this entry. */
function recordOf({ ms, line, metadata }: LogEntry): LogRecord {
  const { trace_id: traceId, span_id: spanId, service_name_extracted: service, ...rest } = metadata;
  // sovdev-logger writes its ids as attributes. Plain OpenTelemetry logs carry them in the record.
  const inSpan = 'flags' in metadata;
  const attributes = Object.entries({
    ...rest,
    service_name: service,
    ...(!inSpan && { trace_id: traceId, span_id: spanId }),
  });
  return {
    timestamp: new Date(ms),
    observedTimestamp: new Date(ms),
    body: line,
    severityText: metadata.severity_text,
    severityNumber: Number(metadata.severity_number) || undefined,
    attributes: Object.fromEntries(attributes.filter(([name, value]) => value !== undefined && !DERIVED.test(name))),
    context: inSpan
      ? trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId, traceFlags: TraceFlags.SAMPLED })
      : ROOT_CONTEXT,
  };
}

/** Sends entries to an OTLP/HTTP logs endpoint through the OpenTelemetry SDK. */
export class Sender {
  private readonly exporter: OTLPLogExporter;
  private readonly providers = new Map<string, LoggerProvider>();
  private readonly emitted: ReadableLogRecord[] = [];

  /** The SDK's batching processor drops what it cannot deliver, and a demo with holes would look like a fault. */
  private readonly collector: LogRecordProcessor = {
    onEmit: (record) => void this.emitted.push(record),
    forceFlush: async () => {},
    shutdown: async () => {},
  };

  constructor(url: string) {
    this.exporter = new OTLPLogExporter({ url });
  }

  /** Sends the entries in one request, and rejects unless they were accepted. */
  send(entries: readonly LogEntry[]): Promise<void> {
    for (const entry of entries) {
      const { scope_name: scope = '', scope_version: version } = entry.metadata;
      this.providerFor(entry).getLogger(scope, version).emit(recordOf(entry));
    }
    return new Promise((resolve, reject) => {
      this.exporter.export(this.emitted.splice(0), ({ error }) => (error ? reject(error) : resolve()));
    });
  }

  close(): Promise<void> {
    return this.exporter.shutdown();
  }

  private providerFor({ stream }: LogEntry): LoggerProvider {
    const key = JSON.stringify(stream);
    const attributes = Object.entries(stream).map(([name, value]) => [name.replaceAll('_', '.'), value]);
    const provider =
      this.providers.get(key) ??
      new LoggerProvider({
        resource: resourceFromAttributes(Object.fromEntries(attributes)),
        processors: [this.collector],
      });
    this.providers.set(key, provider);
    return provider;
  }
}
