// What each release made of a log and a mapping must still come out. tests/fixtures/saved/README.md has the layout.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Readable, Writable } from 'node:stream';
import { run } from '../src/cli/run';

const SAVED = path.join(__dirname, 'fixtures/saved');

/** The facts of a saved output that are different on purpose. */
const CHANGED: Record<string, Array<[facts: RegExp, reason: string]>> = {
  '1.0.0/cloudwatch': [[/ line \d+ message=/, 'The envelope comes off, so the fields inside it are the attributes.']],
  '1.0.0/docker': [[/ line \d+ log=/, 'The envelope comes off, so the fields inside it are the attributes.']],
  '1.0.0/sovdev': [[/\(42\) waterfall\.evidence/, 'The line names its job, so the link is stated and not inferred.']],
};

const CASES = readdirSync(SAVED)
  .filter((name) => /^[\d.]+$/.test(name))
  .flatMap((release) => readdirSync(path.join(SAVED, release)).map((file) => `${release}/${file}`))
  .filter((file) => !file.endsWith('.json'));

async function convert(log: string, mapping: string) {
  const written = { stdout: '', stderr: '' };
  const sink = (name: string) =>
    new Writable({
      write(chunk, _encoding, done) {
        written[name] += chunk;
        done();
      },
    });
  const terminal = { stdin: Readable.from([]), stdout: sink('stdout'), stderr: sink('stderr') };
  return { code: await run(['convert', log, '--mapping', mapping, '--format', 'otlp'], terminal), ...written };
}

const spansOf = (otlp: string) =>
  JSON.parse(otlp).resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans.flatMap(({ spans }) => spans.map((span) => ({ ...span, resource })))
  );

/** One text for each property and attribute. The sentence that explains a link may be reworded. */
function factsOf(where: string, { attributes = [], events = [], resource = undefined, ...own }): string[] {
  const pairs = [...Object.entries(own), ...attributes.map(({ key, value }) => [key, Object.values(value)[0]])];
  return [
    ...pairs
      .filter(([key]) => key !== 'waterfall.evidence.text')
      .map(([key, value]) => `${where} ${key}=${JSON.stringify(value)}`),
    ...(resource ? factsOf(`${where} resource`, resource) : []),
    ...events.flatMap((event) => factsOf(`${where} line ${event.timeUnixNano}`, event)),
  ];
}

const allFacts = (otlp: string) =>
  spansOf(otlp).flatMap((span) => factsOf(`${span.spanId} (${span.name})`, { parentSpanId: '', ...span }));

test.each(CASES)('%s gives what that release gave', async (file) => {
  const name = file.replace(/\.\w+$/, '');
  const { code, stdout, stderr } = await convert(path.join(SAVED, file), path.join(SAVED, `${name}.mapping.json`));
  expect([code, stderr.match(/^(warning|error): .*(mapping|has the field).*/gm)]).toEqual([0, null]);

  const saved = readFileSync(path.join(SAVED, `${name}.otlp.json`), 'utf8');
  const now = new Set(allFacts(stdout));
  const lost = allFacts(saved).filter((fact) => !now.has(fact));
  const changed = CHANGED[name] ?? [];
  expect(lost.filter((fact) => !changed.some(([facts]) => facts.test(fact)))).toEqual([]);
  expect(changed.filter(([facts]) => !lost.some((fact) => facts.test(fact)))).toEqual([]);
  expect(spansOf(stdout)).toHaveLength(spansOf(saved).length);
});
