import type { Mapping } from '../../mapping';

/**
 * The lines of oslo.log that name a request, as text or JSON. A global request id joins the services' lines, and a
 * traceback joins the error above it. A periodic task keeps one id, so all its rounds make one span.
 */
export const openStack: Mapping = {
  when: [
    { message: ['<_> [req-<_>-<_>-<_>-<_>-<_> <_>] <_>', '<_> [None req-<_>] <_>'] },
    { 'context.request_id': 'req-<_>' },
  ],
  traceIdField: ['context.global_request_id', 'context.request_id', 'req-<request>'],
  timestampField: 'logged_at',
  nesting: 'time',
  rules: [
    { match: { message: ['<_> [None req-<request> <_>] <message>', '<_> [req-<request> <_>] <message>'] } },
    // In JSON, the written time has no fraction.
    { match: { 'context.request_id': '<_>', created: '<logged_at>' } },
    // The API logs a server error at level INFO.
    { match: { message: '<_>" status: 5<_> len: <_>' }, means: 'failed' },
  ],
};
