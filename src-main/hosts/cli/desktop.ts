import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { appPath } from '../../service/paths.ts';
import { SHELL_READY } from '../electron/channels.ts';
import { onInterrupt, showStatus } from './terminal.ts';

/** A network that drops the download must not hold up the fallback for long. */
const DOWNLOAD_TIMEOUT_MS = 120_000;

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function packageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
}

/** Looks where the `electron` package does, which would itself start a download. */
export function installedElectron(): string | null {
  const pathFile = join(packageFolder(), 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(packageFolder(), 'dist'), name);
  return existsSync(binary) ? binary : null;
}

function downloadedElectron(): string | null {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return null;
  showStatus('Downloading Electron. `gridwright serve` runs without it.');
  spawnSync(process.execPath, [join(packageFolder(), 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  showStatus('');
  return installedElectron();
}

/** Runs the desktop app to its end and returns null, or returns why it cannot start. */
export async function runDesktop(file: string | undefined): Promise<string | null> {
  if (!hasDisplay()) return 'There is no display for a window';
  const binary = installedElectron() ?? downloadedElectron();
  if (!binary) return 'Electron could not be downloaded';
  // Editors that are built on Electron set this in their terminals.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, GRIDWRIGHT_REPORT_READY: '1' };
  const child = spawn(binary, [appPath(), ...(file ? [resolve(file)] : [])], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let started = false;
  let complaint = '';
  child.stdout.on('data', (text: Buffer) => (started ||= text.includes(SHELL_READY)));
  child.stderr.on('data', (text: Buffer) => (complaint ||= text.toString().trim().split('\n')[0]));
  onInterrupt(() => (started = child.kill() || started));
  return new Promise((settle) => {
    child.on('error', (error) => settle(`Electron did not start (${error.message})`));
    child.on('close', (status, signal) => {
      if (!started && status !== 0)
        return settle(`Electron did not start (${complaint || (signal ?? status)})`);
      process.exitCode = status ?? 1;
      settle(null);
    });
  });
}
