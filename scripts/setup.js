// Installs and builds whatever is missing or out of date. Plain JavaScript with no imports from
// packages, because it runs first, on the user's own Node.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const SOURCES = ['src-main', 'src-shared', 'src-renderer', 'electron.vite.config.ts', 'package-lock.json'];
const OUTPUTS = ['out/main/cli.js', 'out/preload/preload.cjs', 'out/renderer/index.html'];

/** @param {string} path @returns {any} */
function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : null;
}

/** @returns {boolean} */
function isInstalled() {
  // A linked folder belongs to another checkout, and `npm ci` would empty it.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([folder, { version, optional, devOptional }]) =>
      !folder || optional || devOptional || readJson(join(folder, 'package.json'))?.version === version,
  );
}

/** @param {string} path @returns {number} When the file, or anything in the folder, last changed. */
function changedAt(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

/** @returns {boolean} */
function isBuilt() {
  return (
    OUTPUTS.every(existsSync) && Math.min(...OUTPUTS.map(changedAt)) >= Math.max(...SOURCES.map(changedAt))
  );
}

/** @param {string} command @returns {void} */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) run('npm ci --include=dev --no-audit --no-fund --loglevel=error');
if (!isBuilt()) run('npm run build');
