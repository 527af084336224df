// Makes the README's picture from the built app: node scripts/screenshot.ts
import { join } from 'node:path';
import { editorOf } from '../test/e2e/support/editor.ts';
import { withWindow } from '../test/support/window.ts';

await withWindow({ viewport: { width: 1600, height: 1000 }, deviceScaleFactor: 1.5 }, async (page) => {
  const editor = editorOf(page);
  await editor.openExample(/region/i);
  await page.locator('[data-drawn-buses="28"]').waitFor();
  await page.getByLabel('Two-connected').check();
  await page.getByLabel('Time limit').fill('20');
  await editor.button('Run design').click();
  await editor.verdict.waitFor({ timeout: 60_000 });
  await editor.tab('Branches').click();
  await page.getByRole('gridcell', { name: /^Line/i }).first().click();
  await editor.tab('Summary').click();
  await page.keyboard.press('f');
  await editor.verdict.click();
  await page.waitForTimeout(500);
  await page.screenshot({ path: join(import.meta.dirname, '../docs/screenshot.png') });
});
