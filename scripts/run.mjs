// What the scripts share. Only Node's own modules: this runs before anything is installed.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const PREVIOUS_HOST = path.join(ROOT, 'preview/grafana-12');

function requireSuccess(command, args, { status, signal, error }) {
  if (status !== 0) {
    const reason = error?.message ?? (signal ? `was stopped by ${signal}` : `ended with status ${status}`);
    throw new Error(`"${[path.basename(command), ...args].join(' ')}" ${reason}`);
  }
}

/** Runs a command to its end, and throws if it fails. */
export function run(command, args, options = {}) {
  requireSuccess(command, args, spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options }));
}

/** As `runNode`, but other work can go on meanwhile. */
export async function startNode(script, args = []) {
  const all = [path.join(ROOT, script), ...args];
  const [status, signal] = await once(spawn(process.execPath, all, { cwd: ROOT, stdio: 'inherit' }), 'close');
  requireSuccess(process.execPath, all, { status, signal });
}

export function runNode(script, args = [], options = {}) {
  run(process.execPath, [path.join(ROOT, script), ...args], options);
}

/** Runs a script of an installed package, such as `jest/bin/jest.js`. */
export function runTool(script, args = [], options = {}) {
  runNode(path.join('node_modules', script), args, options);
}

function readJson(...parts) {
  const file = path.join(...parts);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function isInstalled(folder) {
  const { dependencies, devDependencies } = readJson(folder, 'package.json');
  const locked = readJson(folder, 'package-lock.json')?.packages ?? {};
  // npm writes this file last, so an interrupted install lacks it.
  const finished = existsSync(path.join(folder, 'node_modules/.package-lock.json'));
  const isCurrent = (name) => {
    const version = readJson(folder, 'node_modules', name, 'package.json')?.version;
    return version !== undefined && version === locked[`node_modules/${name}`]?.version;
  };
  return finished && Object.keys({ ...dependencies, ...devDependencies }).every(isCurrent);
}

/** Installs a folder's locked dependencies unless they are there already. */
export function ensureInstalled(folder = ROOT, flags = []) {
  if (isInstalled(folder)) {
    return;
  }
  console.error(`Installing the dependencies of ${path.join(path.relative(ROOT, folder), 'package.json')}…`);
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', ...flags];
  run('npm', args, { cwd: folder, shell: process.platform === 'win32' });
}

/** Runs a script's body, and ends with one line instead of a stack if a step fails. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
