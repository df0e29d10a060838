// Weighs the signs that a slot names the items of a job. A false job is worse than none, so no one sign is enough.
import { remembering } from '../base/work/remember';
import { numberIn, risingShare } from './counters';
import { countOf, isTroubled, type Item, type Items, reachOf } from './items';
import { type Log, positionOf } from './log';
import type { Run, Runs } from './runs';
import { quantile, shareOf } from './share';
import type { Line, Template } from './templates/templates';
import { extensionOf } from './templates/tokens';
import { hints, isTrouble } from './templates/tone';
import { agreementOf } from './totals';

/** One way to read a log as a job. */
export interface Reading {
  readonly log: Log;
  readonly items: Items;
  readonly runs: Runs;
}

export const MIN_SCORE = 3;
const MIN_ITEMS = 3;
const MIN_FRAMED = 5;
const MIN_ROUNDS = 4;
const MIN_LISTED = 10;
/** A server waits for its next request. A job goes on at once, or after a fixed sleep, and never after this long. */
const LONG_WAIT_MS = 600_000;
const SLOW_LIST_MS = 60_000;
const SERVES = /listening|\bserver\b(?! version)|logg?ed (?:in|on|out)|\bjoined\b|\bport\b(?!=)/i;
const STARTS_UP = /\binitiali[sz]|\bready\b|\bplugin|\bstart-?up\b/i;
/** A job connects and sends requests too, but they are not its items. */
const TALKS = /\bsession\b|\brequest(?!ing)|\breceiv|\bincoming|\bconnect|\bsocket/i;

export const workedRuns = ({ all }: Runs): Run[] => all.filter(({ items }) => items.length > 0);
const itemCount = (runs: readonly Run[]): number => runs.reduce((sum, { items }) => sum + countOf(items), 0);
const lineShare = (templates: readonly Template[], log: Log): number =>
  templates.reduce((sum, { lines }) => sum + lines.length, 0) / log.lines.length;

/** The share of the items that are in runs which pass the test. */
const inRuns = (runs: Runs, test: (run: Run) => unknown): number =>
  itemCount(workedRuns(runs).filter(test)) / itemCount(runs.all);

/** For each item but a run's last, the lines after its first, up to and with the next item's first. */
const stretchesOf = ({ log, runs }: Reading): Array<readonly Line[]> =>
  runs.all.flatMap(({ items }) =>
    items.slice(1).map(({ lines }, i) => log.lines.slice(items[i].lines[0].index + 1, lines[0].index + 1))
  );

const msOf = (lines: readonly Line[]): number => lines.reduce((sum, { gapMs }) => sum + gapMs, 0);
const periodsOf = remembering((reading: Reading) => stretchesOf(reading).map(msOf));
const areFiles = ({ all }: Items): boolean => shareOf(all, ({ name }) => extensionOf(name)) > 0.8;
const isClosed = ({ closing }: Run): boolean => closing.some(({ template }) => hints(template, 'end'));

/** Two lines tell of the same thing if they differ in numbers at most. */
const wordsOf = ({ name, position, lines }: Item): string => `${name} ${position} ${lines[0].text.replace(/\d+/g, '')}`;

/** The share of the items that their run has had before, with no trouble that would call for another attempt. */
const repeatedShare = ({ items, runs }: Reading, keyOf: (item: Item) => string): number =>
  runs.all
    .map((run) => run.items.filter((item) => !isTroubled(item)))
    .reduce((sum, calm) => sum + calm.length - new Set(calm.map(keyOf)).size, 0) / items.all.length;

const othersNaming = ({ nameSlots, template }: Items): Template[] =>
  [...nameSlots.keys()].filter((other) => other !== template);

function isNamedAgain({ name, lines }: Item, { log, items }: Reading): boolean {
  const [{ index, template }] = lines;
  const mentions = (line: Line): boolean => items.at[line.index] === items.at[index] && line.text.includes(name);
  return (
    lines.some((line) => line.template !== template) ||
    (name.length > 2 && log.lines.slice(index + 1, index + 30).some(mentions))
  );
}

function isNamedBefore(line: Line, { log, items: { template, slot } }: Reading): boolean {
  const name = line.values.get(slot) ?? '';
  const names = (other: Line): boolean =>
    positionOf(other, log) === positionOf(line, log) || (name.length > 2 && other.text.includes(name));
  return log.lines
    .slice(Math.max(0, line.index - 3), line.index)
    .some(
      (other) => other.template !== template && other.template.lines.length > template.lines.length / 2 && names(other)
    );
}

/** The lines that name an item, or that most items have once or a few times. */
const explainedShare = remembering(({ log, items, runs }: Reading): number => {
  const isOfEach = (template: Template): boolean =>
    template.lines.length <= items.all.length * 4 &&
    reachOf(template, items) >= Math.max(MIN_ITEMS, items.all.length * 0.6);
  const own = new Set(log.templates.filter((template) => items.nameSlots.has(template) || isOfEach(template)));
  return shareOf(
    workedRuns(runs).flatMap(({ lines }) => lines),
    ({ template }) => own.has(template)
  );
});

/** The items are only those that failed or were skipped, unless a log of files has little else. */
function isExceptional({ items, log }: Reading): boolean {
  const isAllThereIs = lineShare([...items.nameSlots.keys()], log) > 0.4 && areFiles(items);
  return isTrouble(items.template) ? !isAllThereIs : hints(items.template, 'skip');
}

/** Each sign with its weight, and how far it holds, from 0 to 1. The weights were set on public logs. */
const SIGNS = {
  /** "7/20" counts the items. */
  counter: [2, ({ log, items }) => log.counters.has(items.template)],
  /** The name is a number that goes up by one. */
  rises: [
    0.7,
    ({ log, items: { template, slot } }) =>
      !log.counters.has(template) && risingShare(template.lines.map((line) => numberIn(line, slot))) >= 0.6,
  ],
  /** A line before or after the items says how many they are. A small number may do so by chance. */
  total: [
    1.5,
    ({ log, runs }) =>
      inRuns(runs, (run) => (agreementOf(run, runs, log) ?? 'counter') !== 'counter') *
      (itemCount(runs.all) > 2 * workedRuns(runs).length + 1 ? 1 : 0.5),
  ],
  /** Further lines name the item. */
  shared: [1.2, (reading) => shareOf(reading.items.all, (item) => isNamedAgain(item, reading))],
  /** The items take up the log. */
  covers: [
    1.5,
    ({ log, runs }) =>
      workedRuns(runs).reduce(
        (sum, { lines, items, closing }) =>
          sum + (closing[0]?.index ?? lines[0].index + lines.length) - items[0].lines[0].index,
        0
      ) / log.lines.length,
  ],
  /** Their own lines do. */
  explains: [0.5, explainedShare],
  /** A long list of different names, with hardly a line between that is not theirs. */
  lists: [
    1.2,
    (reading) => {
      const { all } = reading.items;
      const count = itemCount(reading.runs.all);
      return (
        new Set(all.map(({ name }) => name)).size >= MIN_LISTED &&
        count >= all.length * 0.9 &&
        !isExceptional(reading) &&
        quantile(
          all.map(({ name }) => name.split(' ').length),
          0.5
        ) <= 4 &&
        explainedShare(reading) > 0.7
      );
    },
  ],
  /** The run has a few lines of its own at either end, and hardly any line between is not an item's. */
  frames: [
    0.7,
    (reading) =>
      explainedShare(reading) > 0.5 &&
      inRuns(reading.runs, ({ lines, items, closing }) => {
        const lead = items[0].lines[0].index - lines[0].index;
        return (
          lead + closing.length > 0 &&
          lead + closing.length <= lines.length / 3 &&
          countOf(items) >= MIN_FRAMED &&
          countOf(items) >= items.length * 0.9
        );
      }),
  ],
  /** Of the lines that each item has, this comes first in the log. */
  leads: [
    0.2,
    ({ log, items }) =>
      log.templates.find((template) => reachOf(template, items) >= items.all.length * 0.6) === items.template,
  ],
  /** The items take about equally long, and not no time at all. */
  steady: [
    0.7,
    (reading) => {
      const [periods, usualMs] = [periodsOf(reading), quantile(periodsOf(reading), 0.5)];
      return usualMs >= 100 && shareOf(periods, (ms) => ms > usualMs / 4 && ms < usualMs * 4);
    },
  ],
  /** The program is idle between them. */
  waits: [
    -2,
    (reading) => {
      const stretches = stretchesOf(reading);
      const idle = stretches.map((lines) => lines[lines.length - 1].gapMs);
      // With no line that ends an item, the silence may be its work.
      const isOver = ({ template }: Line): boolean => hints(template, 'success', 'end');
      const ratio = shareOf(stretches, (lines) => lines.slice(0, -1).some(isOver)) > 0.5 ? 2 : 5;
      const mostMs = Math.min(LONG_WAIT_MS, Math.max(5000, ratio * quantile(idle, 0.25)));
      return shareOf(idle, (ms) => ms > mostMs);
    },
  ],
  /** The same things come again within a run. */
  recurs: [-3, (reading) => repeatedShare(reading, wordsOf)],
  /** The runs are the rounds of one program, which goes through the same few things at short and equal intervals. */
  loops: [
    -3.5,
    ({ log, items, runs }) => {
      const rounds = workedRuns(runs);
      const periods = rounds
        .slice(1)
        .map(({ lines }, i) => msOf(log.lines.slice(rounds[i].lines[0].index + 1, lines[0].index + 1)));
      const usualMs = quantile(periods, 0.5);
      return (
        new Set(items.all.map(({ name }) => name)).size * MIN_ROUNDS <= items.all.length &&
        rounds.length >= MIN_ROUNDS &&
        usualMs <= 1.5 * LONG_WAIT_MS &&
        shareOf(periods, (ms) => Math.abs(ms - usualMs) < usualMs / 4) > 0.7 &&
        !(log.templates[0].lines.length >= rounds.length && inRuns(runs, isClosed) > 0.5)
      );
    },
  ],
  /** Another frequent line has named the item just before, and is the better start. */
  late: [-1.5, (reading) => shareOf(reading.items.template.lines, (line) => isNamedBefore(line, reading))],
  /** Most items begin with other lines than these. */
  minor: [-0.8, ({ items }) => items.template.lines.length < items.all.length / 2],
  /** The program mostly does something else. */
  aside: [-0.7, ({ runs }) => workedRuns(runs).length < runs.all.length / 4],
  /** Most runs have one item or none. */
  few: [
    -1.5,
    ({ items, runs }) =>
      !areFiles(items) && itemCount(runs.all) < Math.max(2 * workedRuns(runs).length, runs.all.length),
  ],
  /** The slot does not tell the items apart. */
  vague: [-0.5, (reading) => repeatedShare(reading, ({ name }) => name)],

  // The rest are hints from words.
  opens: [0.3, ({ runs }) => [...runs.openers].some((opener) => hints(opener, 'start'))],
  closes: [0.8, ({ runs }) => inRuns(runs, isClosed)],
  starts: [0.3, ({ items }) => hints(items.template, 'start')],
  works: [
    1.5,
    ({ items, runs }) =>
      hints(items.template, 'work', 'success') ||
      [...runs.openers, ...othersNaming(items)].some((other) => hints(other, 'work') && !isTrouble(other)),
  ],
  startsUp: [
    -1.2,
    ({ items, runs }) =>
      inRuns(runs, ({ closing }) =>
        [items, ...closing.slice(0, 3)].some(({ template }) => STARTS_UP.test(template.sentence))
      ),
  ],
  exceptional: [-0.8, (reading) => isExceptional(reading)],
  serves: [
    -2.3,
    ({ log, items: { template }, runs }) => {
      const told = template.texts.slice(0, 2).join(' ');
      return Math.min(
        1,
        shareOf(log.templates, ({ sentence }) => SERVES.test(sentence)) +
          shareOf(log.templates, ({ sentence }) => TALKS.test(sentence)) / 3 +
          shareOf([...runs.openers], ({ sentence }) => SERVES.test(sentence)) / 2 +
          Number(SERVES.test(told) || TALKS.test(told)) * 0.7
      );
    },
  ],
} satisfies Record<string, [weight: number, holds: (reading: Reading) => number | boolean]>;

export function weigh(reading: Reading): { score: number; signs: Record<keyof typeof SIGNS, number> } {
  const { items, runs } = reading;
  const isEnough = itemCount(runs.all) >= MIN_ITEMS;
  const entries = Object.entries(SIGNS).map(
    ([name, [weight, holds]]) => [name, isEnough ? weight * Number(holds(reading)) : 0] as const
  );
  const signs = Object.fromEntries(entries) as Record<keyof typeof SIGNS, number>;
  const isPaired = signs.starts > 0 && othersNaming(items).some((template) => hints(template, 'end'));
  const isNamedWork = (signs.works > 0 || isPaired) && signs.recurs > -0.3 && signs.waits > -0.8 && signs.serves > -1.5;
  // A server or a poller may make a list too, but waits, counts on for ever, or takes its time.
  const isPlainList =
    (signs.lists > 0 || (signs.frames > 0.5 && signs.steady > 0.6)) &&
    shareOf(items.all, ({ name }) => /^\d+$/.test(name)) < 0.8 &&
    signs.serves > -0.5 &&
    signs.waits > -0.4 &&
    quantile(periodsOf(reading), 0.5) < SLOW_LIST_MS;
  // Seen from an item's second line, the waits before its first look like work.
  const isWhole = signs.late > -1.3 && signs.exceptional === 0;
  // A server too names each request in several lines. A job's work has a count or an end, or is called what a job does.
  const isBounded =
    signs.counter > 0 ||
    signs.total > 0.7 ||
    (signs.closes > 0.3 && signs.waits > -0.8) ||
    (isWhole && (isNamedWork || isPlainList));
  // A service goes through lists as it starts. They are not counted off, and are either no work or a small part of its log.
  const isService =
    signs.counter === 0 &&
    (signs.startsUp < -1 ? signs.works + signs.total === 0 : signs.serves < -0.5 && signs.covers < 0.3);
  return { score: isBounded && !isService ? entries.reduce((sum, [, weight]) => sum + weight, 0) : 0, signs };
}
