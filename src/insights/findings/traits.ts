import { isObject, leavesOf, own, toText, unwrapJson } from '../../base/json/json';
import { compareInstants } from '../../base/time/time';
import { contextOf } from '../../formats/record/context';
import { isAnswer, isProcessLine, type LogRecord } from '../../formats/record/logRecord';
import { loggedInput, loggedResponse, peerOf } from '../../formats/record/payload';
import type { Span } from '../../spans/model/span';
import { firstRecord } from '../../spans/text/describe';
import { isCall } from '../work';

/** Where a trait was logged: on the subject's own first line, or in the request or response of one of its calls. */
interface Logged {
  readonly isResponse: boolean;
  readonly line: LogRecord;
}

/** Or the subject itself, for the steps that it took. */
export type Source = Logged | { readonly subject: Span };

export const STEPS = 'steps';
export const RETRY = '\n';

const MAX_CALLS = 12;

/** The calls of an item, or of a trace, whose root may be one itself. An attempt stands for the call that it is of. */
function callsOf(subject: Span): Span[] {
  const calls = isCall(subject) ? [subject] : [];
  for (const parent of [subject, ...subject.children.slice(0, MAX_CALLS)]) {
    calls.push(...parent.children.slice(0, MAX_CALLS).filter(isCall));
  }
  return calls.slice(0, MAX_CALLS);
}

/**
 * What was known of a subject when `failure` began: a response that is missing, or a call that was never made, would
 * only restate it. Without a failure, all that is known. Of several calls of a function, the last counts.
 */
export function sourcesOf(subject: Span, failure?: Span, withSteps = false): Map<string, Source> {
  const sources = new Map<string, Source>(withSteps ? [[STEPS, { subject }]] : []);
  const add = (call: string, isResponse: boolean, line: LogRecord | undefined): void => {
    const key = `${Number(isResponse)}${call}`;
    if (line) {
      sources.set(key, { isResponse, line });
    }
  };
  if (subject.role === 'item') {
    add('', false, firstRecord(subject));
  }
  for (const call of callsOf(subject)) {
    if (!failure || compareInstants(call.start, failure.start) <= 0) {
      add(call.name, false, firstRecord(call));
    }
    const last = call.lines.at(-1);
    if (
      call.outcome === 'ok' &&
      last &&
      isProcessLine(last) &&
      isAnswer(last) &&
      (!failure || (call !== failure && compareInstants(call.end, failure.start) <= 0))
    ) {
      add(call.name, true, last);
    }
  }
  return sources;
}

export const PEER = 'peer';

/** The leaves of the payload and, for a request, its peer and its labels. */
export function traitsOf(source: Source): Map<string, string> {
  if ('subject' in source) {
    const steps = callsOf(source.subject).map(({ name }) => name);
    return new Map(steps.concat(source.subject.outcome === 'retried' ? RETRY : []).map((step) => [step, 'taken']));
  }
  const { line, isResponse } = source;
  const traits = leavesOf(isResponse ? loggedResponse(line) : loggedInput(line));
  if (!isResponse) {
    contextOf(line, (name, value) => traits.has(name) || traits.set(name, value));
    const peer = peerOf(line);
    if (peer) {
      traits.set(PEER, peer);
    }
  }
  return traits;
}

/** One of those, for less work where the payload has it. */
export function traitOf(source: Source, path: string): string | undefined {
  if ('subject' in source) {
    return traitsOf(source).get(path);
  }
  const { line, isResponse } = source;
  const payload = unwrapJson(isResponse ? loggedResponse(line) : loggedInput(line));
  const value =
    isObject(payload) && path !== PEER
      ? path
          .split('.')
          .reduce<unknown>(
            (inner, key) => (typeof inner === 'object' && inner !== null ? own(inner, key) : undefined),
            payload
          )
      : undefined;
  return value !== undefined && typeof value !== 'object' && value !== '' ? toText(value) : traitsOf(source).get(path);
}
