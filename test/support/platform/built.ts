import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../../..');
export const BIN = resolve(ROOT, 'bin/gridwright.js');

export default function ensureBuilt() {
  execFileSync(process.execPath, [resolve(ROOT, 'scripts/setup.js')], { stdio: 'inherit' });
}
