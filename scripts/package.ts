// Makes this system's installers in dist/. Arguments go to electron-builder.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILDER = 'electron-builder@26.18.1';
const STAGE = join('dist', 'app');
/** All other packages are inside the bundles. */
const UNBUNDLED = ['better-sqlite3', 'highs', '@resvg/resvg-wasm', 'inter-ui'];

process.chdir(join(import.meta.dirname, '..'));

function manifestOf(folder: string): Record<string, unknown> {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** The builder refuses a manifest that depends on Electron, as ours must for `npm install` to bring it. */
function stageApp(): void {
  rmSync(STAGE, { recursive: true, force: true });
  const packages = UNBUNDLED.map((name) => join('node_modules', name));
  for (const path of ['out', 'resources', 'LICENSE', 'THIRD-PARTY-NOTICES.md', ...packages])
    cpSync(path, join(STAGE, path), { recursive: true });
  const { name, productName, version, description, license, type, main } = manifestOf('.');
  const manifest = { name, productName, version, description, license, type, main };
  writeFileSync(join(STAGE, 'package.json'), JSON.stringify(manifest, null, 2));
}

stageApp();
const options = ['--config electron-builder.config.js', '--publish never', ...process.argv.slice(2)];
const command = `npx --yes ${BUILDER} ${options.join(' ')}`;
process.exitCode = spawnSync(command, { shell: true, stdio: 'inherit' }).status ?? 1;
