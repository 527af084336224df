// Times the editor on large grids: node test/bench/editor.ts
import { fileURLToPath } from 'node:url';
import { importFile } from '../../src-main/service/exchange.ts';
import { median } from '../../src-shared/editing/edit.ts';
import { graphOf, layOut } from '../../src-shared/layout/layout.ts';
import { editorOf } from '../e2e/support/editor.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { withWindow } from '../support/window.ts';

const viewport = { width: 1440, height: 900 };
const PAN_STEPS = 60;
const EDITS = 9;

const report = (what, ms, note = '') =>
  console.log(`${what.padEnd(52)}${ms.toFixed(0).padStart(6)} ms  ${note}`);
const nextFrame = (page) => page.evaluate(() => new Promise(requestAnimationFrame));

async function open(page, path, buses) {
  const editor = editorOf(page);
  await editor.menu('File', 'Import a case…');
  await editor.dialog.getByLabel('File name or path').fill(path);
  const start = performance.now();
  await page.keyboard.press('Enter');
  await page.waitForFunction((count) => document.querySelector(`[data-drawn-buses="${count}"]`), buses, {
    timeout: 120_000,
  });
  const ms = performance.now() - start;
  await editor.button('Continue').click();
  await page.getByText('Existing network in AC').waitFor();
  await page.waitForTimeout(2000);
  return ms;
}

/** The mean time from one move of a drag to the frame after it. */
async function panStep(page) {
  await page.mouse.move(290, 640);
  await page.mouse.down();
  const start = performance.now();
  for (let step = 1; step <= PAN_STEPS; step++) {
    await page.mouse.move(290 + 3 * step, 640 - step);
    await nextFrame(page);
  }
  const ms = (performance.now() - start) / PAN_STEPS;
  await page.mouse.up();
  return ms;
}

/** From a key that nudges the selected bus until the graph has been drawn again. */
async function editTime(page) {
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    await page.waitForTimeout(1000);
    const ms = await page.evaluate(
      () =>
        new Promise((done) => {
          const start = performance.now();
          new MutationObserver(() => done(performance.now() - start)).observe(
            document.querySelector('[data-drawn-buses]'),
            { attributeFilter: ['data-drawn-buses'] },
          );
          document
            .querySelector('[role=application]')
            .dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowUp', bubbles: true }));
        }),
    );
    times.push(ms);
  }
  return median(times);
}

/** The same buses and branches, in the same places, with Cytoscape's own style and its own panning. */
async function barePanStep(page, path) {
  const graph = graphOf((await importFile(path)).network);
  const elements = [
    ...layOut(graph).map(({ x, y }, id) => ({ data: { id: `n${id}` }, position: { x: 10 * x, y: -10 * y } })),
    ...[...graph.closed, ...graph.open].map(([a, b]) => ({ data: { source: `n${a}`, target: `n${b}` } })),
  ];
  const box = await page.getByRole('application').boundingBox();
  await page.goto('about:blank');
  await page.setContent(
    `<div style="position:fixed;left:${box.x}px;top:${box.y}px;width:${box.width}px;height:${box.height}px"></div>`,
  );
  await page.addScriptTag({
    path: fileURLToPath(new URL('cytoscape.min.js', import.meta.resolve('cytoscape'))),
  });
  await page.evaluate((all) => {
    const container = document.querySelector('div');
    window.cytoscape({ container, elements: all, layout: { name: 'preset', padding: 90 } });
  }, elements);
  await page.waitForTimeout(3000);
  return panStep(page);
}

if (!hasShared) console.log('The editor benchmark is skipped: the folder of public cases is not here.');
else {
  await withWindow({ viewport }, async (page) => {
    const path = sharedPath('cases/matpower/case2869pegase.m');
    report('case2869pegase: open, lay out and draw', await open(page, path, 2869), 'target 3000');
    await page.keyboard.press('h');
    const ours = await panStep(page);
    await editorOf(page).search('bus 3');
    report('case2869pegase: an edit, close up', await editTime(page), 'target 100');
    await page.keyboard.press('f');
    report('case2869pegase: an edit, with all of it in sight', await editTime(page), 'target 100');
    const bare = await barePanStep(page, path);
    report(
      'case2869pegase: one step of a pan',
      ours,
      `${(ours / bare).toFixed(2)} of bare Cytoscape's ${bare.toFixed(0)} ms`,
    );
  });
  await withWindow({ viewport }, async (page) => {
    report(
      'case9241pegase: open, lay out and draw',
      await open(page, sharedPath('cases/matpower/case9241pegase.m'), 9241),
      'target 8000',
    );
  });
}
