import { byTime, type LogEntry } from './entry';
import { between, seedOf } from './random';

const STREAM = { service_name: 'demo-shop' };
const ACTIONS = ['GET /cart', 'POST /orders', 'GET /products'];

/**
 * One request in a JSON format of the shop's own, which needs a field mapping. Requests are numbered from 1.
 * Every fourth fails in the database, and every seventh is turned away by auth.
 */
export function shopRequest(start: number, request: number): LogEntry[] {
  const seed = seedOf('shop', request);
  const requestId = `req-${String(request).padStart(3, '0')}`;
  const user = `user-${between(seed, 0, 1, 5)}`;
  const entries: LogEntry[] = [];

  const step = (service: string, action: string, from: number, to: number, status: number, notes: string[]): void =>
    notes.forEach((note, index) => {
      const ms = start + from + Math.round(((to - from) * index) / notes.length);
      const line = JSON.stringify({
        requestId,
        service,
        parentService: service === 'api' ? undefined : 'api',
        action,
        timestamp: new Date(ms).toISOString(),
        endTimestamp: new Date(start + to).toISOString(),
        statusCode: index === notes.length - 1 ? status : 0,
        text: { user, note },
      });
      entries.push({ ms, stream: STREAM, metadata: {}, line });
    });

  const denied = request % 7 === 0;
  const broken = !denied && request % 4 === 0;
  const authEnd = between(seed, 1, 25, 60);
  const dbEnd = denied ? authEnd : authEnd + between(seed, 2, 60, 240);
  const status = denied ? 401 : broken ? 500 : 200;

  step('api', ACTIONS[request % ACTIONS.length], 0, dbEnd + 12, status, ['Request received', 'Writing the reply']);
  step('auth', 'verifyToken', 4, authEnd, denied ? 401 : 0, ['Checking token', denied ? 'Token expired' : 'Token ok']);
  if (!denied) {
    const notes = ['Connection taken', 'Running query', broken ? 'Deadlock detected' : 'Rows returned'];
    step('db', 'query', authEnd + 3, dbEnd, broken ? 500 : 0, notes);
  }
  return entries.sort(byTime);
}
