import { excerpt, formatCount, plural } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import type { Comparison } from '../../../insights/change/compareRuns';
import type { Difference } from '../../../insights/change/difference';
import type { Profile } from '../../../insights/change/profile';
import { formatRate } from '../../common/format';

/** Log text in a sentence or a cell is cut to about two lines of the details. */
const NAME_LENGTH = 120;
/** From here on "× 3" reads better than "+200%". */
const AS_FACTOR = 2;

const short = (value: number): string => formatCount(Number(value.toPrecision(3)));

export const nameOf = ({ name = '' }: Difference): string => excerpt(name, NAME_LENGTH);

export function valueText({ measure }: Difference, value: Difference['now']): string {
  if (typeof value !== 'number') {
    return excerpt(value ?? '–', NAME_LENGTH);
  }
  if (measure === 'duration' || measure === 'time' || measure === 'step') {
    return formatDuration(value);
  }
  return measure === 'rate'
    ? formatRate(value)
    : measure === 'calls'
      ? String(+value.toPrecision(3))
      : formatCount(value);
}

export function changeText({ measure, verdict, before, now }: Difference): string {
  if (verdict === 'same' || verdict === 'unknown') {
    return '';
  }
  if (verdict === 'new' || verdict === 'gone' || typeof before !== 'number' || typeof now !== 'number') {
    return verdict === 'other' ? 'changed' : verdict;
  }
  // Failures are judged as a share of the items, which their counts may contradict.
  if (measure === 'failed' || measure === 'cause' || before === 0) {
    return verdict;
  }
  const ratio = now / before;
  return ratio >= AS_FACTOR
    ? `${short(+ratio.toFixed(1))}×`
    : `${ratio > 1 ? '+' : '−'}${Math.round(100 * Math.abs(ratio - 1))}%`;
}

/** What the waterfall says after "Only". */
export function pickLabel(difference: Difference): string {
  const name = nameOf(difference);
  switch (difference.measure) {
    case 'cause':
      return `items that failed with ${name}`;
    case 'again':
      return 'items that failed both times';
    case 'failed':
      return 'failed items of this run';
    case 'step':
      return `the step ${name}`;
    default:
      return `calls of ${name}`;
  }
}

const asVerb = (state: string): string => (state === 'unfinished' ? 'never finished' : state);

/** The middle part names the spans behind it. */
export type Sentence = readonly [lead: string, subject?: string, rest?: string];

export function sentenceOf(difference: Difference, { now: run, before: other }: Comparison): Sentence {
  const { measure, verdict, spans = [] } = difference;
  const name = nameOf(difference);
  const [now, before] = [difference.now, difference.before].map((value) => valueText(difference, value));
  const from = `${verdict === 'more' ? 'up' : 'down'} from ${before}`;
  const [ofNow, ofBefore] = [run, other].map(({ progress }) => `of ${formatCount(progress.done)}`);
  const shares = `${now} ${ofNow}, ${from} ${ofBefore}.`;
  switch (measure) {
    case 'state':
      return [`This run ${asVerb(now)}, and the other ${asVerb(before)}.`];
    case 'duration': {
      const [least, leastBefore] = [run, other].map(({ span: { run } }) =>
        run?.hasStart && run.endState ? '' : 'at least '
      );
      return [`This run took ${least}${now}, ${verdict === 'more' ? 'up' : 'down'} from ${leastBefore}${before}.`];
    }
    case 'items':
      return [`This run did ${plural(run.progress.done, run.progress.unit)}, ${from}.`];
    case 'rate':
      return [`The rate is ${now}, ${from}.`];
    case 'version':
      return [`The service's version is ${now}, and was ${before} in the other run.`];
    case 'failed':
      return ['', 'Failed items', `: ${shares}`];
    case 'again':
      return [
        '',
        plural(spans.length, 'item'),
        ` failed both times${spans.length > 1 ? ', such as' : ':'} ${excerpt(spans[0].name)}.`,
      ];
    case 'cause':
      return verdict === 'new'
        ? [`A new cause failed ${plural(spans.length, 'item')}: `, name, '.']
        : verdict === 'gone'
          ? ['No item failed with ', name, `, and ${before} did in the other run.`]
          : ['Items that failed with ', name, `: ${shares}`];
    case 'calls':
      return ['', name, ` has ${now} ${now === '1' ? 'call' : 'calls'} per item, ${from}.`];
    case 'time':
      return verdict === 'new'
        ? ['', name, ` is new, with ${plural(spans.length, 'call')}.`]
        : ['', name, verdict === 'gone' ? ' is not called in this run.' : ` takes ${now} a call, ${from}.`];
    case 'step': {
      const went = (value: Difference['now'], text: string): string =>
        typeof value === 'number' ? `took ${text}` : value === 'skipped' ? 'was skipped' : text;
      const rest =
        verdict === 'new' || verdict === 'gone'
          ? `is ${verdict}`
          : verdict === 'other'
            ? `${went(difference.now, now)}, and ${went(difference.before, before)} in the other run`
            : `took ${now}, ${from}`;
      return ['The step ', name, ` ${rest}.`];
    }
  }
}

function limitOf(who: string, { progress: { state, isPartial, beginning }, span }: Profile): string {
  if (isPartial) {
    return `${who} is only partly loaded. Its calls and failures are those of that part, and what is missing there is not called a change.`;
  }
  if (beginning !== 'seen') {
    return `${who} has no start among the lines, so its figures are of a part of it.`;
  }
  const why = state === 'running' ? 'is still running' : 'has no end among the lines';
  return span.run?.endState ? '' : `${who} ${why}, so its figures are those so far.`;
}

/** What the comparison cannot tell. */
export function limitsOf({ now, before }: Comparison): string[] {
  return [
    limitOf('This run', now),
    limitOf('The other run', before),
    now.leavesOutCalls || before.leavesOutCalls
      ? 'Calls and errors that other processes logged are not compared, since they are not loaded for both runs.'
      : '',
  ].filter(Boolean);
}
