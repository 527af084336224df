import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** A path in the installed package. This module is two folders down, as source and when built. */
export function appPath(...parts: string[]): string {
  return resolve(import.meta.dirname, '..', '..', ...parts);
}

export function appVersion(): string {
  return JSON.parse(readFileSync(appPath('package.json'), 'utf8')).version;
}

/** Where preferences and untitled projects are kept, the same under every host. */
export function userDataFolder(): string {
  const { GRIDWRIGHT_USER_DATA, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (GRIDWRIGHT_USER_DATA) return resolve(GRIDWRIGHT_USER_DATA);
  if (process.platform === 'win32')
    return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Gridwright');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Gridwright');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Gridwright');
}
