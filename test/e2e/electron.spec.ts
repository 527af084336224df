import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { installedElectron } from '../../src-main/hosts/cli/desktop.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { ROOT } from '../support/platform/built.ts';
import { expect, test } from './support/fixtures.ts';

const executablePath = installedElectron();
test.skip(!executablePath, "Electron's binary is not installed. `npx install-electron` fetches it.");

test('the desktop app draws the example, designs it and saves it', async ({ folder }) => {
  const env = { ...process.env, GRIDWRIGHT_USER_DATA: join(folder, 'user') };
  const app = await _electron.launch({ executablePath, args: [ROOT], env });
  try {
    const page = await app.firstWindow();
    const call = async (method, request?) =>
      decode(await page.evaluate((text) => window.gridwright.call(text), encode({ method, request }))).value;
    await expect(page.locator('canvas').first()).toBeVisible();
    expect(await page.evaluate(() => typeof require)).toBe('undefined');
    await expect
      .poll(() => app.evaluate(({ Menu }) => Menu.getApplicationMenu()?.items.length ?? 0))
      .toBeGreaterThan(2);

    await call('startRun', { study: 'design', startFrom: null });
    await expect
      .poll(async () => (await call('session')).runs, { timeout: 70_000 })
      .toMatchObject([{ answered: true }]);
    const path = join(folder, 'a.gridwright');
    expect((await call('saveAs', { path })).path).toBe(path);
  } finally {
    await app.close();
  }
});
