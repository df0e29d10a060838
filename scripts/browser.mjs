import { accessSync, constants, existsSync } from 'node:fs';
import path from 'node:path';
import { run, runTool } from './run.mjs';

/** The headless shell is first: it has no windows or toolbars to draw, and loads a page with less work. */
const COMMANDS = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];

function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The browser that CHROMIUM_PATH names, or else one on PATH. */
export function findBrowser() {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  if (CHROMIUM_PATH && !isExecutable(CHROMIUM_PATH)) {
    throw new Error(`CHROMIUM_PATH is ${CHROMIUM_PATH}, which is not a program.`);
  }
  const folders = PATH.split(path.delimiter).filter(Boolean);
  const candidates = COMMANDS.flatMap((command) => folders.map((folder) => path.join(folder, command)));
  return CHROMIUM_PATH || candidates.find(isExecutable);
}

function installWithApt() {
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  run('apt-get', ['update', '-qq'], options);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium-headless-shell'], options);
}

/** Sees to it that there is a browser: one found, else Playwright's own, else the system's package when root. */
export async function ensureBrowser() {
  const { chromium } = await import('@playwright/test');
  if (findBrowser() || existsSync(chromium.executablePath())) {
    return;
  }
  try {
    runTool('@playwright/test/cli.js', ['install', 'chromium'], { timeout: 300_000 });
  } catch (error) {
    if (process.getuid?.() !== 0) {
      throw new Error(`${error.message}. Install Chromium or Chrome, and put it on PATH or in CHROMIUM_PATH.`);
    }
    installWithApt();
  }
}
