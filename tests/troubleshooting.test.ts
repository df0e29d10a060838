// Brings about the command line's symptoms in docs/troubleshooting.md, and checks that the page quotes what is printed.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { photoBackup } from '../demo/photoBackup';
import { run } from '../src/cli/run';

const page = readFileSync(join(__dirname, '../docs/troubleshooting.md'), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'waterfall-trouble-'));
afterAll(() => rmSync(folder, { recursive: true }));

const backup = photoBackup(Date.UTC(2026, 2, 10, 2)).map(({ line }) => line);
const changed = (from, to) => backup.map((line) => line.replace(from, to));
const record = (fields) => JSON.stringify({ time: '2026-03-10T02:00:00Z', trace_id: 'abcd1234abcd1234', ...fields });

test.each(
  [
    ['No job was inferred: the signs of one are too weak.', backup.slice(0, 3)],
    ['No trace id on 8 lines. They are kept, by service, but cannot be linked.', backup, { format: 'none' }],
    ['No line fits the pattern "[<time>] <message>".', backup, { patterns: ['[<time>] <message>'] }],
    ['No line has the field "reqId" (traceIdField).', backup, { traceIdField: 'reqId' }],
    ['Inferred: 5 items from "Copying album <item> (…/…)"', backup],
    ['skipped 1 record of invalid JSON (at line 2).', [record({ n: 1 }), '{"time":"20', record({ n: 3 })]],
    [
      'Some times are in the zone "IST", which may mean several, and are read as UTC.',
      changed(/ (?=INFO|ERROR)/, ' IST '),
    ],
    ['8 lines left out: the date is ambiguous', changed('2026-03-10', '03/10/2026')],
    ['Found no log line with a usable time.', changed('2026-03-10', '03/10/2026')],
    ['The time of 8 lines has no date.', changed('2026-03-10 ', '')],
    ['No line has a time. The lines are drawn in their order, with no durations.', changed(/^\S+ \S+ /, '')],
    ['The duration of 3 lines has no unit', [1, 2, 3].map((n) => record({ n, duration: 250 }))],
  ].map(([message, lines, mapping = {}]) => ({ message, lines, mapping }))
)('$message', async ({ message, lines, mapping }) => {
  const file = join(folder, 'mapping.json');
  writeFileSync(file, JSON.stringify(mapping));
  const [stdout, stderr] = [new PassThrough().resume(), new PassThrough()];
  await run(['convert', '-', '--mapping', file], {
    stdin: Readable.from([Buffer.from(lines.join('\n'))]),
    stdout,
    stderr,
  });
  expect(String(stderr.read())).toContain(message);
  expect(page).toContain(message);
});
