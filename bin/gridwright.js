#!/usr/bin/env node
// Plain JavaScript, because it must run on a Node that is too old for the rest.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = 22;
const RELAUNCHED = 'GRIDWRIGHT_RELAUNCHED';

/** @returns {string | undefined} The binary of the optional `node` package. */
function packagedNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find(existsSync);
  } catch {
    return undefined;
  }
}

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(`gridwright: ${message}`);
  process.exit(1);
}

/** @returns {void} */
function relaunch() {
  const node = process.env[RELAUNCHED] ? undefined : packagedNode();
  if (!node) fail(`This is Node ${process.versions.node}. Install Node ${OLDEST_NODE} or later.`);
  const child = spawn(node, [...process.execArgv, fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [RELAUNCHED]: '1' },
  });
  // On Windows the console signals the child itself, and `kill` would end it without saving.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('error', (error) => fail(error.message));
  child.on('exit', (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
}

if (Number.parseInt(process.versions.node) < OLDEST_NODE) {
  relaunch();
} else {
  if (process.env[RELAUNCHED]) {
    delete process.env[RELAUNCHED];
    // A killed launcher must not leave a process behind that holds the project open.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    process.channel?.unref();
  }
  const entry = new URL('../out/main/cli.js', import.meta.url);
  if (!existsSync(entry)) fail('It is not built yet. Run npm ci.');
  await import(entry.href);
}
