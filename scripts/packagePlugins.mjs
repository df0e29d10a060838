// Zips built plugins as Grafana's catalog and `grafana cli --pluginUrl` expect them.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';

const FILE_MODE = 0o100644;
const FOLDER_MODE = 0o040755;
const UNIX = 3;

function isFilled(file) {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() && stats.size > 0;
}

function faultsOf(folder, { id, info = {} }) {
  const { logos = {}, screenshots = [], version, updated } = info;
  const files = new Map([
    ['module.js', 'the code'],
    ['README.md', 'the plugin page'],
    ['LICENSE', 'the licence'],
    ['CHANGELOG.md', 'the changelog'],
    ...Object.values(logos).map((file) => [file, 'the logo']),
    ...screenshots.map((screenshot) => [screenshot.path, 'a screenshot']),
  ]);
  return [
    !/^[\da-z]+(-[\da-z]+)+$/.test(id ?? '') && 'plugin.json has no valid id',
    !/^\d+\.\d+\.\d+(-[\w.-]+)?$/.test(version ?? '') && 'plugin.json has no version number',
    !/^\d{4}-\d\d-\d\d$/.test(updated ?? '') && 'plugin.json has no date in "updated"',
    !(logos.small && logos.large) && 'plugin.json names no small and large logo',
    screenshots.length === 0 && 'plugin.json names no screenshot',
    ...[...files].map(([file, what]) => !isFilled(path.join(folder, String(file))) && `${file} (${what}) is missing`),
  ].filter(Boolean);
}

/** The manifest of a built plugin. Throws, naming every fault, if the folder lacks what a release needs. */
export function checkPlugin(folder) {
  const file = path.join(folder, 'plugin.json');
  if (!existsSync(file)) {
    throw new Error(`${folder} holds no built plugin. Run "npm run build".`);
  }
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  const faults = faultsOf(folder, manifest);
  if (faults.length > 0) {
    throw new Error(`${folder} is not ready for release:\n${faults.map((fault) => `  - ${fault}`).join('\n')}`);
  }
  return manifest;
}

/** One top folder named by the plugin's id. Order, modes and dates are fixed, so one build gives one checksum. */
function zipFolder(folder, { id, info }) {
  const mtime = new Date(`${info.updated}T12:00:00`);
  const entry = (bytes, mode) => [bytes, { mtime, os: UNIX, attrs: (mode << 16) >>> 0, level: bytes.length ? 9 : 0 }];
  const entries = { [`${id}/`]: entry(new Uint8Array(), FOLDER_MODE) };
  for (const relative of readdirSync(folder, { recursive: true }).sort()) {
    const file = path.join(folder, relative);
    const name = [id, ...relative.split(path.sep)].join('/');
    if (statSync(file).isDirectory()) {
      entries[`${name}/`] = entry(new Uint8Array(), FOLDER_MODE);
    } else {
      entries[name] = entry(readFileSync(file), FILE_MODE);
    }
  }
  return zipSync(entries);
}

/** Writes ID-VERSION.zip and its checksums for each folder, or nothing if any has a fault. Returns the zips' paths. */
export function packagePlugins(folders, output) {
  const manifests = folders.map(checkPlugin);
  mkdirSync(output, { recursive: true });
  return manifests.map((manifest, index) => {
    const name = `${manifest.id}-${manifest.info.version}.zip`;
    const file = path.join(output, name);
    const zip = zipFolder(folders[index], manifest);
    const digest = (algorithm) => createHash(algorithm).update(zip).digest('hex');
    writeFileSync(file, zip);
    // The catalog asks for the bare SHA-1. The other file is for `sha256sum --check`.
    writeFileSync(`${file}.sha1`, `${digest('sha1')}\n`);
    writeFileSync(`${file}.sha256`, `${digest('sha256')}  ${name}\n`);
    return file;
  });
}
