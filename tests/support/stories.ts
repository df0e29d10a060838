// One story of a run, written both as sovdev's lines and as lines for a mapping.
import { iso, line, progress, status, thrown } from './logs';

export const STORY_MAPPING = {
  runIdField: 'run',
  jobNameField: 'job',
  itemField: 'item',
  counterField: 'n',
  totalField: 'of',
  callKeyField: 'for',
  spanNameField: 'operation',
  peerField: 'peer',
  outcomeField: 'event',
  errorField: 'why',
};

/**
 * A story has a step on each line, 10 ms apart:
 *
 *     run WORD            a status of the run
 *     item ID [OUTCOME]   a progress line, with the outcome that it states
 *     ask FUNCTION ID     a request for the item
 *     ok FUNCTION ID      its response
 *     fail FUNCTION ID …  its error
 *     error …             an error line of the process that names nothing
 *     wait                ten minutes, after which another service logs a line
 */
export function tell(story: string, { total = undefined, first = 1 } = {}) {
  const steps = story
    .trim()
    .split(/\s*[\n;]\s*/)
    .map((step) => step.split(' '));
  const ids = [...new Set(steps.filter(([verb]) => verb === 'item').map(([, id]) => id))];
  const count = total ?? ids.length;
  const [sovdev, mapped] = [[], []];
  let ms = 0;
  for (const [verb, subject, second, ...rest] of steps) {
    ms += verb === 'wait' ? 600_000 : 10;
    const add = (own, fields) => {
      sovdev.push(own);
      mapped.push({ time: iso(ms), service_name: 'svc', message: own.message, ...fields });
    };
    const ofCall = { run: 'r1', for: second, operation: subject, peer: 'SYS' };
    const call = (message, more) =>
      line(ms, subject, message, { input_json: { id: second }, peer_service: 'SYS', ...more });
    const words = [subject, second, ...rest].filter(Boolean).join(' ');
    const n = first + ids.indexOf(subject);
    switch (verb) {
      case 'run':
        add(status(ms, words, { input: { totalItems: count } }), { run: 'r1', job: 'Import', event: words, of: count });
        break;
      case 'item':
        add(progress(ms, subject, n, count, { input: { outcome: second } }), {
          run: 'r1',
          item: subject,
          n,
          event: second ?? 'processing',
        });
        break;
      case 'ask':
        add(call(`Calling ${subject}`, {}), { ...ofCall, event: 'started' });
        break;
      case 'ok':
        add(call(`${subject} done`, { response_json: { ok: true } }), { ...ofCall, event: 'done' });
        break;
      case 'fail':
        add(call(`${subject} failed`, thrown(rest.join(' '))), { ...ofCall, event: 'failed', why: rest.join(' ') });
        break;
      case 'error':
        add(line(ms, 'other', words, { level: 'error' }), { level: 'error' });
        break;
      default:
        add(line(ms, 'tick', 'tick', { service_name: 'clock' }), { service_name: 'clock' });
    }
  }
  return { sovdev, mapped };
}
