import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCase } from '../support/studies.ts';
import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

/** Power at 20 from bus 1 and at 50 from bus 2, over a line of 60 MVA. Bus 3 hangs on bus 2. */
const CONGESTED = `function mpc = congested
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.05 0.95; 2 2 100 0 0 0 1 1 0 110 1 1.05 0.95; 3 1 10 0 0 0 1 1 0 110 1 1.05 0.95];
mpc.gen = [1 0 0 100 -100 1 100 1 200 0; 2 0 0 100 -100 1 100 1 70 0];
mpc.branch = [1 2 0 0.001 0 60 0 0 0 0 1 -360 360; 2 3 0 0.001 0 0 0 0 0 0 1 -360 360];
mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 50 0];
mpc.bus_position = [0 0; 20 0; 40 0];
`;

async function openCongested(page, launch, folder) {
  writeFileSync(join(folder, 'congested.m'), CONGESTED);
  const server = await launch();
  const editor = editorOf(page);
  await editor.importCase('congested.m', 3);
  return { server, editor };
}

const rowWith = (page, text) => page.getByRole('row').filter({ hasText: text });
const choose = (page, study) =>
  page.getByRole('group', { name: 'Study' }).getByRole('button', { name: study }).click();

async function reportOf(editor, folder) {
  await editor.exportAs(/^Export (a|the) report/, 'report.html');
  return readFileSync(join(folder, 'report.html'), 'utf8');
}

test('dispatch: read the prices and the congestion, type a piecewise cost, and adopt', async ({
  page,
  launch,
  folder,
}) => {
  const { server, editor } = await openCongested(page, launch, folder);
  await choose(page, 'Dispatch');
  await editor.run();
  await expect(editor.verdict).toContainText('The dispatch holds in AC and costs 3,700.0');
  await expect(editor.legend).toContainText(/Price.*20–26.*44–50/);
  await editor.tab('Congested lines').click();
  await expect(rowWith(page, 'Line 1–2')).toContainText(/100\.0\s*30\.0/);
  await editor.tab('Nodal prices').click();
  await page.getByRole('gridcell', { name: '3', exact: true }).click();
  await expect(editor.inspector.getByRole('row', { name: /Price/ })).toContainText('50.00');
  const report = await reportOf(editor, folder);
  for (const part of ['Nodal prices', 'Congested lines', '44–50']) expect(report).toContain(part);

  await editor.tab('Dispatch').click();
  await page.getByRole('gridcell', { name: 'Generator at bus 1' }).click();
  await editor.type('Cost points', '0: 0; 45: 900; 200: 13300');
  await editor.run();
  await expect(editor.verdict).toContainText('costs 4,150.00');
  await editor.button('Adopt').click();
  await stored(server, ({ generators }) => generators.map(({ pMw }) => Math.round(pMw))).toEqual([45, 65]);
});

test('storage: offer a site, type a profile, and read the saving and the plots', async ({
  page,
  launch,
  folder,
}) => {
  const { server, editor } = await openCongested(page, launch, folder);
  await choose(page, 'Storage');
  await editor.search('bus 2');
  await editor.button('Offer storage').click();
  await editor.inspector.getByRole('button', { name: /Storage site/ }).click();
  const typeIn = async (row, column, text) => {
    await editor.cell(row, column).click();
    await page.keyboard.type(text);
    await page.keyboard.press('Enter');
  };
  for (const [column, text] of [
    [4, '0'],
    [5, '1000'],
    [7, '1'],
    [8, '1'],
  ])
    await typeIn(0, column, text);
  await editor.tab(/Profile/).click();
  for (let added = 0; added < 2; added++) await editor.button('Add profile step').click();
  await typeIn(0, 3, '0.2');
  await stored(server, ({ profileSteps }) => profileSteps.map(({ load }) => load)).toEqual([0.2, 1]);
  await page.getByRole('textbox', { name: /Lifetime/ }).fill('10');
  await page.getByRole('textbox', { name: /Discount rate/ }).fill('0');
  await editor.run();

  // The light hour leaves 38 MW of the line free: 38 · (365 · (50 − 20) − 1,000 / 10) a year.
  await expect(editor.verdict).toContainText(
    /Storage of 38\.0 MW and 38\.0 MWh at 1 site saves 412,[23]\d\d/,
  );
  await expect(editor.button('Adopt')).toHaveCount(0);
  await editor.tab('Charts').click();
  for (const name of ['Dispatch', 'State of charge'])
    await expect(page.getByRole('img', { name }).locator('svg')).toBeVisible();
  const report = await reportOf(editor, folder);
  for (const part of ['Storage to build', 'State of charge', 'New storage']) expect(report).toContain(part);
});

test('restoration: mark damage on the drawing, see who is dark, and export the served loads', async ({
  page,
  launch,
  folder,
}) => {
  const { server, editor } = await openCongested(page, launch, folder);
  await editor.search('line 2–3');
  await editor.drawing.press('Shift+D');
  await editor.search('line 1–2');
  await editor.inspector.getByLabel('Damaged').check();
  await expect(editor.legend).toContainText('Damaged');
  await choose(page, 'Restoration');
  await editor.run();
  await expect(editor.verdict).toContainText('70.0 of 110.0 MW can be served, and the plan holds in AC.');
  await editor.tab('Load not served').click();
  await expect(rowWith(page, 'Dark: no generator reaches it')).toContainText('10.00');
  await editor.tab('What limits the rest').click();
  await expect(rowWith(page, 'Generator at bus 2')).toContainText('At its full output of 70 MW');
  const report = await reportOf(editor, folder);
  for (const part of ['Load not served', 'What limits the rest', 'Damaged']) expect(report).toContain(part);
  await editor.exportAs('Export the plan…', 'plan.m');
  expect(readCase(join(folder, 'plan.m')).buses.map(({ loadMw }) => loadMw)).toEqual([
    0,
    expect.closeTo(70, 3),
    0,
  ]);

  await editor.menu('Edit', 'Clear all damage');
  await stored(server, ({ branches }) => branches.map(({ damaged }) => damaged)).toEqual([false, false]);
});
