// Runs the commands of docs/getting-started.md in a shell, on what is built, and compares what they print with the page.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(__dirname, '..');
const page = readFileSync(join(ROOT, 'docs/getting-started.md'), 'utf8');
const blocks = [...page.matchAll(/^```(sh|console)\n([^]*?)^```$/gm)].map(([, kind, text]) => ({ kind, text }));

// Building, packing and installing take long, and tests/package covers them.
const steps = blocks.filter(({ text }) => !/\bnpm /.test(text));
const [preview] = steps.filter(({ text }) => text.includes('sovdev-waterfall preview'));
const commandsOf = ({ kind, text }) => (kind === 'sh' ? text : text.match(/(?<=^\$ ).*\n/gm).join(''));
const outputOf = ({ text }) => text.replace(/^\$ .*\n/gm, '');
const withoutPort = (text: string) => text.replace(/(?<=127\.0\.0\.1:)\d+/, '');

const folder = mkdtempSync(join(tmpdir(), 'waterfall-start-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The page's alias is made in the checkout, and the commands run in a folder of the reader's. */
const shell = (commands: string) => ['-c', `${/^alias .*/m.exec(page)[0]}\ncd '${folder}'\nexec 2>&1\n${commands}`];

test.each(steps.filter((step) => step !== preview).map((step) => [commandsOf(step).split('\n')[0], step]))(
  '%s',
  (_, step) => {
    const isShown = step.kind === 'console';
    const commands = (isShown ? '' : 'set -e\n') + commandsOf(step);
    const { status, stdout } = spawnSync('sh', shell(commands), { cwd: ROOT, encoding: 'utf8' });
    expect({ status, stdout }).toEqual({ status: 0, stdout: isShown ? outputOf(step) : expect.any(String) });
  }
);

test('the preview starts as the page says', async () => {
  const command = commandsOf(preview).trim();
  // Any free port will do, and the usual one stays free for `npm start`.
  const child = spawn('sh', shell(`${command} --port 0`), { cwd: ROOT, detached: true });
  const closed = once(child, 'close');
  let printed = '';
  try {
    await new Promise((resolve) => {
      child.stdout.on('data', (chunk) => (printed += chunk).includes('Ctrl-C') && resolve(undefined));
      child.on('close', resolve);
    });
    expect(withoutPort(printed)).toBe(withoutPort(outputOf(preview)));
    expect((await fetch(/http:\S+/.exec(printed)[0])).status).toBe(200);
  } finally {
    if (child.exitCode === null) {
      process.kill(-child.pid, 'SIGINT');
    }
    await closed;
  }
}, 30_000);
