import { QueryError } from './queryError';
import type { Row } from './row';

/** The text of a line and of the labels that it does not share with its stream. Protobuf's own bytes are left out. */
function bytesOf(row: Row): number {
  const labels = row.typedLabels().flatMap(([name, value, type]) => (type === 'I' ? [] : [name, value]));
  return Buffer.byteLength(row.line + labels.join(''));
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
