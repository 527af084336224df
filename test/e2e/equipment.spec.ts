import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

test('each device is drawn, edited, undone, solved and saved', async ({ page, launch }) => {
  const server = await launch();
  const editor = editorOf(page);
  const { inspector } = editor;
  const heading = inspector.getByRole('heading', { level: 2 });
  const setting = inspector.getByRole('status');
  const places = [
    [-330, -60],
    [-190, -60],
    [-70, -60],
    [50, -60],
    [230, -60],
    [-70, 110],
  ];
  const [source, middle, near, far, town, mill] = places;
  async function draw(key, from, to?) {
    await editor.drawing.focus();
    await page.keyboard.press(key);
    await (to ? editor.drag(from, to) : editor.click(from));
  }
  await editor.startAfresh();
  await draw('l', source, middle);
  await draw('g', source);

  await draw('i', middle, near);
  await expect(heading).toHaveText('Series compensator 2–3');
  await editor.type('X (p.u.)', '-0.02');
  await draw('j', near, far);
  await expect(heading).toHaveText('Bus tie 3–4');
  await draw('w', far, town);
  await expect(heading).toHaveText('Transformer 4–5–6');
  await editor.type('X 4–5', '0.25');
  await stored(server, ({ branches }) => branches[3].xPu + branches[4].xPu).toBeCloseTo(0.25, 9);
  await inspector.getByRole('button', { name: /^Bus 5/ }).click();
  await expect(heading).toHaveText('Winding 5 of transformer 4–5–6');

  await draw('t', near, mill);
  await inspector.getByLabel('Holds').selectOption('Voltage');
  await draw('d', mill);
  await editor.type('Active load (MW)', '20');
  await editor.type('Reactive load (MVAr)', '20');
  await inspector.getByText('Voltage dependence').click();
  await editor.type('Q exponent', '3');
  await draw('v', [-70, 25]);
  await expect(setting).toHaveText(/Solved at ratio 0\.9\d*, position [1-8] of 17/);
  await editor.type('Band from (p.u.)', '0.5');
  await expect(setting).toHaveText('Solved at ratio 1, position 9 of 17.');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+z');
  await expect(setting).toHaveText(/Solved at ratio 0\.9/);

  await draw('n', town);
  await editor.type('Steps', 'some');
  await expect(inspector).toContainText('a list of steps in MVAr');
  await editor.type('Steps', '2 x 4; -6');
  await editor.type('Band to', '1.2');
  await editor.type('Band from', '1.1');
  await expect(setting).toHaveText('Solved at 8 MVAr.');
  await editor.tab('Tables').click();
  await editor.tab('Shunts').click();
  await expect(page.getByRole('gridcell', { name: '2 × 4; -6' })).toBeVisible();
  await editor.tab('Tables').click();

  await editor.search('2–3');
  await inspector.getByLabel('In service').uncheck();
  await expect(setting).toHaveText('Bypassed.');
  await expect(inspector.getByRole('table', { name: 'Solved values' })).toBeVisible();
  await expect(page.getByRole('contentinfo')).toContainText('within limits');

  await editor.search('Winding 6');
  await editor.button('Delete').click();
  await stored(server, ({ buses, branches }) => [buses.length, branches.length]).toEqual([7, 4]);
  await page.keyboard.press('Control+z');
  await stored(server, ({ buses, branches }) => [buses.length, branches.length]).toEqual([8, 7]);

  await editor.menu('File', 'Save as…');
  await editor.answerFileDialog('devices');
  await expect(page.getByText('devices.gridwright · Saved')).toBeVisible();
  const { network } = await server.call('session');
  await server.stop();
  await stored(await launch('devices.gridwright'), (reopened) => reopened).toEqual(network);
  expect(network.branches.map(({ kind }) => kind).slice(0, 4)).toEqual([
    'line',
    'series',
    'tie',
    'transformer',
  ]);
  expect(network.buses.at(-1).reactiveResponse.exponent).toBe(3);
});
