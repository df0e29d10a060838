// Usage: npm run inference [-- jobs FOLDER | templates FOLDER]. Measures what inference costs, or how often it is right.
// docs/inference.md says what the folders hold.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toText } from '../src/base/json/json';
import { groupBy } from '../src/base/work/collections';
import { finish } from '../src/base/work/slices';
import { decode } from '../src/cli/decode';
import { buildInferred } from '../src/infer/buildInferred';
import { inferMapping } from '../src/infer/inferMapping';
import type { SampleLine } from '../src/infer/sample';
import { withTemplates } from '../src/infer/templates/templates';
import { readText } from '../src/input/files/readText';
import type { RawLine } from '../src/input/rawLine';
import { buildForest } from '../src/spans/buildForest';
import { judge } from '../src/spans/judge/judge';
import { link } from '../src/spans/link/link';
import { linkOthers } from '../src/spans/link/linkOthers';
import { median } from './report';
import { START } from './shapes';

interface Counts {
  readonly runs: number;
  readonly items: number;
  readonly failedItems: number;
}
type Truth = Counts & { readonly job: boolean; readonly alternatives?: readonly Counts[] };

const linesOf = (file: string): RawLine[] => readText(decode(readFileSync(file), file).text, file).lines;
const textOf = ({ runs, items, failedItems }: Counts): string => `${runs} runs, ${items} items, ${failedItems} failed`;

function scoreJob(folder: string): string {
  const truth = JSON.parse(readFileSync(join(folder, 'truth.json'), 'utf8')) as Truth;
  const input = readdirSync(folder).find((file) => file.startsWith('input.')) ?? 'input.log';
  const { runs } = finish(buildInferred(linesOf(join(folder, input))));
  const worked = runs
    .map(({ children }) => children.filter(({ role }) => role === 'item'))
    .filter(({ length }) => length > 0);
  const failedItems = worked.flat().filter(({ outcome }) => outcome === 'error').length;
  const found = { runs: worked.length, items: worked.flat().length, failedItems };
  // A program may do one item twice, which the truth counts once.
  const distinct = {
    ...found,
    items: worked.reduce((sum, items) => sum + new Set(items.map(({ name }) => name)).size, 0),
  };
  const isRight = [truth, ...(truth.alternatives ?? [])].some((each) =>
    [found, distinct].map(textOf).includes(textOf(each))
  );
  const wrong =
    runs.length === 0 ? 'no job found' : failedItems < truth.failedItems ? 'too few failed items' : 'other counts';
  const verdict = truth.job ? (isRight ? 'right' : wrong) : runs.length > 0 ? 'a false job' : 'rightly no job';
  console.log(`${folder}: ${verdict}${truth.job && !isRight ? ` (${textOf(found)}, for ${textOf(truth)})` : ''}`);
  return verdict;
}

/** The share of the lines whose template has exactly the lines of their true one. */
function scoreTemplates(file: string): number {
  const rows = linesOf(file).map(({ labels }) => labels);
  const sample = rows.map(
    ({ Content }) =>
      ({ text: toText(Content), headLength: 0, level: 'info', fields: new Map() }) as unknown as SampleLine
  );
  const sizes = groupBy(rows, ({ EventId }) => EventId);
  const right = finish(withTemplates(sample)).filter(({ template: { lines }, index }) => {
    const { EventId } = rows[index];
    return sizes.get(EventId)?.length === lines.length && lines.every((line) => rows[line.index].EventId === EventId);
  });
  console.log(`${file}: ${(right.length / rows.length).toFixed(3)}`);
  return right.length / rows.length;
}

function albumLog(albums: number): string {
  const messages = Array.from({ length: albums }, (_, i) => [
    `INFO Copying album a_${i} (${i + 1}/${albums})`,
    `INFO Found ${i % 17} photos`,
    i % 97 === 5 ? `ERROR Upload of a_${i} was refused` : `INFO Album a_${i} saved`,
  ]);
  return ['INFO Starting backup', ...messages.flat()]
    .map((text, i) => `${new Date(START + i * 40).toISOString()} ${text}`)
    .join('\n');
}

/** In CPU time, which other programs on the machine change less than they do the clock's. */
function timed<T>(work: () => T): [ms: number, result: T] {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return [(user + system) / 1000, result];
}

function measureSpeed(albums: number): void {
  const text = albumLog(albums);
  const rounds = Array.from({ length: 15 }, () => {
    const { lines } = readText(text, 'albums.log');
    const [inferMs, inferred] = timed(() => finish(inferMapping(lines)));
    const [buildMs, forest] = timed(() => finish(buildForest(lines, { mapping: inferred?.mapping })));
    const [linkMs] = timed(() => {
      const { spans, gathered } = finish(link(forest.lines, linkOthers));
      return finish(judge(spans, gathered));
    });
    return [inferMs, inferMs / buildMs, inferMs / linkMs];
  });
  const [ms, ofBuild, ofLink] = [0, 1, 2].map((at) => median(rounds.map((round) => round[at])).toFixed(2));
  console.log(
    `${albums * 3} lines: ${ms} ms, ${ofBuild} of the time from lines to a forest, ${ofLink} of linking and judging alone`
  );
}

const [what, folder = ''] = process.argv.slice(2);
const inside = (): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => join(folder, name));
if (what === undefined) {
  [1000, 3333, 33_333].forEach(measureSpeed);
} else if (what === 'jobs' && existsSync(folder)) {
  const verdicts = inside()
    .filter((each) => existsSync(join(each, 'truth.json')))
    .map(scoreJob);
  groupBy(verdicts, String).forEach(({ length }, verdict) => console.log(`${length} ${verdict}`));
} else if (what === 'templates' && existsSync(folder)) {
  const scores = inside()
    .filter((file) => file.endsWith('_structured.csv'))
    .map(scoreTemplates);
  console.log(`Mean of ${scores.length}: ${(scores.reduce((a, b) => a + b, 0) / scores.length).toFixed(3)}`);
} else {
  console.error('Give nothing, or "jobs" or "templates" and a folder that exists.');
  process.exit(2);
}
