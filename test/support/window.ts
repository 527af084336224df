import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { installedChromium } from '../e2e/support/chromium.ts';

/** Opens the built app as a new user, outside the test runner, and returns what `use(page)` does. */
export async function withWindow(pageOptions, use) {
  const userData = mkdtempSync(join(tmpdir(), 'gridwright-window-'));
  const browser = await chromium.launch({ executablePath: installedChromium() });
  const server = spawn(process.execPath, [join(import.meta.dirname, '../../bin/gridwright.js'), 'serve'], {
    env: { ...process.env, GRIDWRIGHT_USER_DATA: userData },
  });
  const ended = once(server, 'exit');
  try {
    const [url] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
    const page = await browser.newPage(pageOptions);
    await page.goto(String(url).split('\n')[0]);
    return await use(page);
  } finally {
    server.kill();
    await Promise.all([ended, browser.close()]);
    rmSync(userData, { recursive: true, force: true });
  }
}
