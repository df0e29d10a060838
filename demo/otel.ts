import type { Labels, LogEntry } from './entry';
import { between, hexId, seedOf } from './random';

const TIMEOUT: Labels = {
  exception_type: 'TimeoutError',
  exception_message: 'The index did not answer in time',
  exception_stacktrace: 'TimeoutError: The index did not answer in time\n    at search (src/catalog.ts:27:11)',
};

/** One request as plain OpenTelemetry logs, stored as Loki's OTLP endpoint would. Every third one times out. */
export function otelRequest(start: number, request: number): LogEntry[] {
  const seed = seedOf('otel', start);
  const duration = between(seed, 0, 120, 400);
  const fails = request % 3 === 0;

  const entry = (share: number, name: string, span: number, event: string, line: string, more: Labels): LogEntry => {
    const ms = start + Math.round(share * duration);
    const isError = 'exception_type' in more;
    const metadata = {
      detected_level: isError ? 'error' : 'info',
      event_name: event,
      flags: '1',
      host_name: `${name}-1`,
      observed_timestamp: `${ms}000000`,
      scope_name: `demo.${name}`,
      scope_version: '2.3.0',
      service_version: '2.3.0',
      severity_number: isError ? '17' : '9',
      severity_text: isError ? 'ERROR' : 'INFO',
      span_id: hexId(seed, span, 16),
      trace_id: hexId(seed, 0, 32),
      ...more,
    };
    return { ms, stream: { deployment_environment: 'demo', service_name: `demo-otel-${name}` }, metadata, line };
  };

  return [
    entry(0, 'frontend', 1, 'http.request', 'GET /search', { http_request_method: 'GET', url_path: '/search' }),
    entry(0.1, 'catalog', 2, 'catalog.search', 'Searching the catalog', { search_term: 'blankets' }),
    entry(0.2, 'cache', 3, 'cache.lookup', 'Looking in the cache', { cache_key: 'search:blankets' }),
    entry(0.3, 'cache', 3, 'cache.miss', 'Not in the cache', {}),
    fails
      ? entry(0.85, 'catalog', 2, 'exception', 'Search failed', TIMEOUT)
      : entry(0.85, 'catalog', 2, 'catalog.found', 'Search done', { result_count: String(between(seed, 1, 3, 40)) }),
    entry(1, 'frontend', 1, 'http.response', 'Reply sent', { http_response_status_code: fails ? '504' : '200' }),
  ];
}
