import { spawnSync } from 'node:child_process';
import ensureBuilt from '../../support/platform/built.ts';
import { installedChromium } from './chromium.ts';

const succeeds = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

function installChromium() {
  const fromDebian = 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y chromium';
  if (process.getuid?.() === 0 && succeeds(`command -v apt-get && ${fromDebian}`)) return;
  if (succeeds('npx playwright install chromium')) return;
  throw new Error('The browser tests need Chromium, Chrome or Edge. Install one and put it on PATH.');
}

export default function globalSetup() {
  ensureBuilt();
  if (!installedChromium()) installChromium();
}
