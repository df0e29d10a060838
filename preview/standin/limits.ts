import { QueryError } from './queryError';
import type { Row } from './row';
import { firstRows, type Scan } from './scan';

/** The text of a line and of the labels that it does not share with its stream. Protobuf's own bytes are left out. */
function bytesOf(row: Row): number {
  const labels = row.typedLabels().flatMap(([name, value, type]) => (type === 'I' ? [] : [name, value]));
  return new TextEncoder().encode(row.line + labels.join('')).length;
}

/** Loki's parts pass a reply to each other as one gRPC message, and one that is too large fails the query. */
export function checkReplySize(rows: readonly Row[], maxBytes: number | undefined): void {
  if (maxBytes === undefined) {
    return;
  }
  const bytes = rows.reduce((sum, row) => sum + bytesOf(row), 0);
  if (bytes > maxBytes) {
    throw new QueryError(
      `rpc error: code = ResourceExhausted desc = grpc: received message larger than max (${bytes} vs. ${maxBytes})`,
      500
    );
  }
}

/** Loki goes by the size of the selected streams in the range, whatever the filters and the line limit. */
export function checkBytesToRead(scan: Scan, maxBytes: number | undefined): void {
  if (maxBytes === undefined) {
    return;
  }
  const rows = firstRows(
    { ...scan, query: { ...scan.query, keeps: () => true }, onRead: undefined },
    Infinity,
    'forward'
  );
  const bytes = rows.reduce((sum, row) => sum + bytesOf(row), 0);
  if (bytes > maxBytes) {
    throw new QueryError(`query too large to execute on a single querier: (query: ${bytes} B, limit: ${maxBytes} B)`);
  }
}

const TOO_LONG = '414 Request-URI Too Large';

/** Grafana asks Loki by GET, and passes on a proxy's error page as the text of the error. */
export function checkRequestLine({ expr, limit }: { expr: string; limit: number }, maxBytes = 8192): void {
  const nanos = '0'.repeat(19);
  const search = new URLSearchParams({
    direction: 'backward',
    end: nanos,
    limit: `${limit}`,
    query: expr,
    start: nanos,
  });
  // Go escapes `*` too.
  if (`GET /loki/api/v1/query_range?${search}&step=1000ms HTTP/1.1\r\n`.replaceAll('*', '%2A').length > maxBytes) {
    throw new QueryError(
      `<html>\r\n<head><title>${TOO_LONG}</title></head>\r\n<body><h1>${TOO_LONG}</h1></body>\r\n</html>`,
      414
    );
  }
}
