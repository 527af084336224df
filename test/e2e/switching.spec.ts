import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

/** A ring of four buses that is fed from one side, with an open tie, and a cable across it that is out of service. */
const RING = `function mpc = ring
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1 1;
  2 1 10 2 0 0 1 1 0 110 1 1.1 0.9;
  3 1 10 2 0 0 1 1 0 110 1 1.1 0.9;
  4 1 15 2 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [1 0 0 50 -20 1 100 1 100 0];
mpc.branch = [
  1 2 0.02 0.05 0 0 0 0 0 0 1 -360 360;
  2 3 0.02 0.05 0 0 0 0 0 0 1 -360 360;
  3 4 0.02 0.05 0 0 0 0 0 0 1 -360 360;
  1 4 0.02 0.05 0 0 0 0 0 0 0 -360 360;
  1 3 0.02 0.05 0.6 0 0 0 0 0 0 -360 360;
];
mpc.bus_position = [-10 0; 0 10; 10 0; 0 -10];
`;

async function openRing(page, folder) {
  const editor = editorOf(page);
  writeFileSync(join(folder, 'ring.m'), RING);
  await editor.importCase(join(folder, 'ring.m'), 4);
  return editor;
}

const closedRows = ({ branches }) => branches.map(({ inService }) => Number(inService)).join('');

test('a feeder: move its open point, reopen the project, adopt and undo', async ({
  page,
  launch,
  folder,
}) => {
  const server = await launch();
  const editor = await openRing(page, folder);
  await editor.button('Switching').click();
  await page.getByLabel('Objective').selectOption('Least losses');
  await page.getByLabel('Radial').check();
  await editor.run();
  await expect(editor.verdict).toContainText('Holds in AC');
  await expect(editor.verdict).toContainText('Close line 1–4, then open line 3–4');
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText('Optimal in AC');

  await server.call('saveAs', { path: join(folder, 'ring.gridwright') });
  await server.call('newProject');
  await server.call('openFile', { path: join(folder, 'ring.gridwright') });
  await page.reload();
  await page.getByRole('list', { name: 'Runs' }).getByRole('button').first().click();
  await editor.tab('Operations').click();
  await page.getByRole('gridcell', { name: 'Line 3–4' }).click();
  await expect(editor.inspector).toContainText('3–4');

  await editor.button('Adopt').click();
  await stored(server, closedRows).toBe('11010');
  await page.keyboard.press('Control+z');
  await stored(server, closedRows).toBe('11100');
});

test('a line’s menu asks whether it can be energized', async ({ page, launch, folder }) => {
  await launch();
  const editor = await openRing(page, folder);
  await editor.click([0, 0], { button: 'right' });
  await page.getByRole('menuitem', { name: 'Can this line be energized?' }).click();
  await expect(editor.verdict).toContainText(/Line 1–3 cannot be energized.*below its limit of -20 MVAr/, {
    timeout: 30_000,
  });
  await editor.tab('States').click();
  await expect(page.getByRole('gridcell', { name: 'Line 1–3 from bus 3' })).toBeVisible();
});
