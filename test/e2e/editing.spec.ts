import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

const sizes = ({ buses, branches }) => [buses.length, branches.length];

async function afresh(page, launch) {
  const server = await launch();
  const editor = editorOf(page);
  await editor.startAfresh();
  return { server, editor };
}

// A new drawing has 10 pixels to the km.
test('lengths follow the drawing until typed, and the flow follows each edit', async ({ page, launch }) => {
  const { server, editor } = await afresh(page, launch);
  await page.keyboard.press('l');
  await editor.drag([-100, 0], [100, 0]);
  const length = editor.inspector.getByRole('textbox', { name: 'Length' });
  await expect(length).toHaveValue('20');

  await page.keyboard.press('v');
  await editor.drag([100, 0], [200, 0]);
  await editor.click([50, 0]);
  await expect(length).toHaveValue('30');
  await editor.type('Length', '12,5');
  await editor.drag([200, 0], [150, 0]);
  await page.keyboard.down('Space');
  await editor.drag([0, 100], [0, 160]);
  await page.keyboard.up('Space');
  await editor.click([50, 60]);
  await expect(length).toBeVisible();
  await page.keyboard.down('Space');
  await editor.drag([0, 160], [0, 100]);
  await page.keyboard.up('Space');
  await editor.click([50, 0]);
  await expect(length).toHaveValue('12.5');
  await editor.button('Reset Length').click();
  await expect(length).toHaveValue('25');

  await editor.tab('Problems').click();
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('Nothing supplies the network');
  await page.keyboard.press('g');
  await editor.click([-100, 0]);
  await page.keyboard.press('d');
  await editor.click([150, 0]);
  await expect(page.getByRole('contentinfo')).toContainText('within limits');
  await editor.type('Reactive load', '120');
  await expect(page.getByRole('list', { name: 'Limits broken' })).toContainText(/bus 2/i);
  await stored(server, ({ buses }) => buses.map(({ type }) => type)).toEqual(['reference', 'load']);
});

test('box selection, editing many, copy and paste, the context menu and undo', async ({ page, launch }) => {
  const { server, editor } = await afresh(page, launch);
  await page.keyboard.press('c');
  await editor.drag([-200, -100], [-50, -60]);
  await editor.drag([-50, -60], [100, -110]);
  await page.keyboard.press('Escape');
  await editor.drag([-260, -180], [160, 0]);
  await page.keyboard.press('Shift+H');
  await editor.inspector.getByLabel('Banks allowed').check();
  await stored(server, ({ buses }) => buses.map((bus) => [Math.round(bus.yKm), bus.banksAllowed])).toEqual(
    Array(3).fill([9, true]),
  );

  await page.keyboard.press('Control+c');
  await page.keyboard.press('Control+v');
  await stored(server, sizes).toEqual([6, 4]);
  await editor.click([0, 200]);
  await editor.click([-50, -90], { button: 'right' });
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await stored(server, sizes).toEqual([5, 2]);
  await page.keyboard.press('Control+z');
  await page.keyboard.press('Control+z');
  await expect(editor.drawing).toHaveAccessibleName('Drawing of 3 buses and 2 branches');
  await page.keyboard.press('Control+Shift+z');
  await expect(editor.drawing).toHaveAccessibleName('Drawing of 6 buses and 4 branches');
});

test('tables: keys, a paste as one undo step, copy, sort and filter', async ({ page, launch, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const server = await launch();
  const editor = editorOf(page);
  const loads = ({ buses }) => buses.map(({ loadMw }) => loadMw);
  const before = loads((await server.call('session')).network);
  const paste = async (text) => {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await page.keyboard.press('Control+v');
  };

  await editor.tab('Tables').click();
  await editor.cell(1, 2).click();
  await expect(editor.inspector.getByRole('heading', { level: 2 })).toHaveText('Bus 2 (Westbridge)');
  await page.keyboard.type('31,5\n');
  await stored(server, loads).toEqual(before.with(1, 31.5));

  await page.keyboard.press('Control+ArrowDown');
  await paste('1,5\t0,5\r\n1.234,5\t2\r\n');
  await stored(server, (network) => loads(network).slice(7)).toEqual([1.5, 1234.5]);
  await page.keyboard.press('Control+z');
  await stored(server, loads).toEqual(before.with(1, 31.5));
  await paste('4\t1\nmany\t2');
  await expect(page.getByRole('alert')).toHaveText('Row 2, Active load: "many" is not a number.');

  await page.getByRole('button', { name: /^\W*Active load/ }).click();
  await page.getByRole('button', { name: /^\W*Active load/ }).click();
  await editor.cell(0, 1).click();
  await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.press('Control+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('Westbridge\t31.5');
  await page.getByLabel('Filter rows').fill('quarry');
  await expect(page.getByRole('grid').getByRole('row')).toHaveCount(2);
});

test('a map is placed and scaled by two points', async ({ page, launch }) => {
  const { server, editor } = await afresh(page, launch);
  const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 200, height: 100 } });
  const chooser = page.waitForEvent('filechooser');
  await editor.menu('Draw', 'Place a map image…');
  await (await chooser).setFiles({ name: 'map.png', mimeType: 'image/png', buffer });
  await stored(server, ({ maps }) => maps.length).toBe(1);
  const [{ kmPerPixel }] = (await server.call('session')).network.maps;

  await editor.click([-100, 0]);
  await editor.click([100, 0]);
  await editor.dialog.getByLabel('Distance in km').fill('60');
  await page.keyboard.press('Enter');
  await stored(server, ({ maps }) => maps[0].kmPerPixel).toBeCloseTo(3 * kmPerPixel, 9);
});

test('a bad file leaves the project alone, a dropped one opens, and panels keep their size', async ({
  page,
  launch,
  folder,
}) => {
  const server = await launch();
  const editor = editorOf(page);
  writeFileSync(join(folder, 'bad.m'), 'function mpc = bad\nmpc.bus = [1 2 3\n');
  await editor.menu('File', 'Open…');
  await editor.dialog.getByRole('button', { name: 'bad.m' }).dblclick();
  await expect(page.getByRole('alert')).toContainText(/line \d/i);
  await expect(editor.drawing).toHaveAccessibleName(/8 buses/);

  const text = `function mpc = two
    mpc.version = '2'; mpc.baseMVA = 100;
    mpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.1 0.9; 2 1 5 1 0 0 1 1 0 110 1 1.1 0.9];
    mpc.gen = [1 0 0 50 -50 1 100 1 100 0];
    mpc.branch = [1 2 0.01 0.1 0 0 0 0 0 0 1 -360 360];`;
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'two.m'));
    return transfer;
  }, text);
  await editor.drawing.dispatchEvent('drop', { dataTransfer });
  await editor.button('Continue').click();
  await expect(editor.drawing).toHaveAccessibleName('Drawing of 2 buses and 1 branch');

  const splitter = page.getByRole('slider', { name: 'Width of the inspector' });
  await splitter.press('ArrowLeft');
  const { width } = await editor.inspector.boundingBox();
  await expect.poll(async () => (await server.call('preferences')).inspectorWidth).toBe(width);
  await page.reload();
  await expect(splitter).toHaveAttribute('aria-valuenow', String(width));
});
