import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test as base, expect } from '@playwright/test';
import { decode, encode } from '../../../src-shared/wire.ts';
import { BIN } from '../../support/platform/built.ts';

export { expect };

async function startServer(folder, file) {
  const child = spawn(process.execPath, [BIN, 'serve', ...(file ? [file] : [])], {
    cwd: folder,
    env: { ...process.env, GRIDWRIGHT_USER_DATA: join(folder, '.user-data') },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof url !== 'string') throw new Error(`gridwright serve ended with status ${url}`);
  const { origin, hash } = new URL(url);
  return {
    url,
    /** Calls the service as the page does, to arrange or to inspect a project. */
    async call(method, request?) {
      const response = await fetch(`${origin}/api`, {
        method: 'POST',
        headers: { 'x-gridwright-token': hash.replace('#token=', '') },
        body: encode({ method, request }),
      });
      const reply = decode(await response.text());
      if ('error' in reply) throw new Error(reply.error);
      return reply.value;
    },
    /** SIGKILL stands for a crash. */
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await exited;
    },
  };
}

export const test = base.extend({
  /** A scratch folder. It is the server's working folder, so the file dialog starts there. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  folder: async ({}, use) => {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gridwright-e2e-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },

  /**
   * `await launch(file?)` starts `gridwright serve` as a new process, opens it in `page`, and returns
   * `{ url, call, stop }`. Launches in one test share their user data. An error in the page, a breach of
   * the content policy or a request to another address fails the test.
   */
  launch: async ({ page, folder }, use) => {
    const servers = [];
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) faults.push(message.text());
    });
    page.on('request', (request) => {
      if (!/^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()))
        faults.push(`Requested ${request.url()}`);
    });
    await use(async (file?) => {
      const server = await startServer(folder, file);
      servers.push(server);
      await page.goto(server.url);
      return server;
    });
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    expect(faults).toEqual([]);
  },
});
