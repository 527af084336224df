// Makes the pictures of the README and the docs from the built app: node scripts/screenshot.ts
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { editorOf } from '../test/e2e/support/editor.ts';
import { withWindow } from '../test/support/window.ts';

async function save(page: Page, name: string): Promise<void> {
  await page.waitForTimeout(700);
  await page.screenshot({ path: join(import.meta.dirname, '../docs', `${name}.png`) });
}

async function region(page: Page): Promise<void> {
  const editor = editorOf(page);
  await editor.openExample(/region/i);
  await page.locator('[data-drawn-buses="28"]').waitFor();
  await page.getByLabel('Two-connected').check();
  await editor.run(20);
  await editor.tab('Branches').click();
  await page.getByRole('gridcell', { name: /^Line/i }).first().click();
  await editor.tab('Summary').click();
  await page.keyboard.press('f');
  await editor.verdict.click();
  await save(page, 'screenshot');
}

/** The steps of docs/first-design.md. */
async function firstDesign(page: Page): Promise<void> {
  const editor = editorOf(page);
  await editor.startAfresh();
  await editor.button('Place a bus').click();
  const places = [
    [-240, -20],
    [-90, -130],
    [-70, 100],
    [70, -20],
    [220, -120],
    [230, 90],
  ];
  for (const place of places) await editor.click(place);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+a');
  await editor.type('Active load (MW)', '15');
  await editor.type('Reactive load (MVAr)', '4');
  await editor.click([0, 220]);
  await page.keyboard.press('s');
  for (const place of [places[0], places[4]]) await editor.click(place);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Shift+C');
  await save(page, 'first-design-candidates');
  await page.getByRole('button', { name: /^Add \d+ candidates$/ }).click();
  await page.getByLabel('N-1 circuits').check();
  await editor.run(10);
  await editor.tab('What to build').click();
  await page.keyboard.press('f');
  await save(page, 'first-design-plan');
}

await withWindow({ viewport: { width: 1280, height: 800 } }, firstDesign);
await withWindow({ viewport: { width: 1600, height: 1000 }, deviceScaleFactor: 1.5 }, region);
