import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { hasCbc, solveWithCbc } from '../support/cbc.ts';
import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

const loadAt = (name) => (network) => network.buses.find((bus) => bus.name === name).loadMw;

test('a table is corrected in the preview, merged and undone in one step', async ({
  page,
  launch,
  folder,
}) => {
  const server = await launch();
  const editor = editorOf(page);
  const before = (await server.call('session')).network;
  const write = (quarry) =>
    writeFileSync(
      join(folder, 'loads.csv'),
      `Bus;Winter 2031;Remark\nOakfield;30500,5;<b>new mall</b>\nQuarry;${quarry};\n`,
    );
  write('closed');
  await editor.menu('File', 'Import or merge tables…');
  await editor.answerFileDialog('loads.csv');
  await expect(editor.dialog.getByRole('cell', { name: '<b>new mall</b>' })).toBeVisible();
  await editor.dialog.getByLabel('Holds').selectOption('Loads');
  await editor.dialog.getByLabel('Field of Winter 2031').selectOption('Load P');
  await editor.dialog.getByLabel('Unit of Winter 2031').selectOption('kW');
  await editor.button('Merge into this project').click();
  await expect(editor.dialog.getByRole('alert')).toContainText(/row 3.*closed/);
  await expect(editor.dialog.getByLabel('Unit of Winter 2031')).toHaveValue('kW');
  expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);
  expect((await server.call('session')).network).toEqual(before);

  write('2000');
  await editor.button('Merge into this project').click();
  await editor.button('Continue').click();
  await stored(server, loadAt('Oakfield')).toBeCloseTo(30.5005, 9);
  await stored(server, loadAt('Quarry')).toBe(2);
  await page.keyboard.press('Control+z');
  await stored(server, (network) => network).toEqual(before);
});

test('the template opens as a new project', async ({ page, launch }) => {
  const server = await launch();
  const editor = editorOf(page);
  await editor.exportAs('Save the table template…', 'grid.xlsx');
  await editor.menu('File', 'Open…');
  await editor.answerFileDialog('grid.xlsx');
  await expect(editor.dialog.getByRole('region', { name: 'Buses' }).getByLabel('Holds')).toHaveValue('buses');
  await editor.button('Open as a new project').click();
  await editor.button('Continue').click();
  await stored(
    server,
    ({ buses }) => buses.length > 0 && buses.every(({ name }) => name !== 'Oakfield'),
  ).toBe(true);
});

test('every format of a network goes out and comes back in', async ({ page, launch }) => {
  const server = await launch();
  const editor = editorOf(page);
  const essence = ({ buses, branches }) => [
    buses.map(({ number, loadMw }) => [number, loadMw]),
    branches.filter(({ candidate }) => !candidate).map(({ xPu }) => xPu),
  ];
  const before = essence((await server.call('session')).network);
  const formats = await server.call('formats');
  expect(formats).toHaveLength(6);
  for (const { extensions, tables } of formats) {
    const name = `grid.${extensions[0]}`;
    await editor.exportAs('Export the whole problem…', name);
    await editor.menu('File', 'Import a case…');
    await editor.answerFileDialog(name);
    if (tables) await editor.button('Open as a new project').click();
    await expect(editor.dialog).toContainText('8 buses');
    await editor.button('Continue').click();
    await stored(server, essence).toEqual(before);
  }
});

test('a result is handed over as a drawing and a report that needs nothing else', async ({
  page,
  launch,
  folder,
}) => {
  await launch();
  const editor = editorOf(page);
  await editor.run(3);
  const headline = await editor.verdict.getByRole('heading').textContent();
  await editor.exportAs('Export the drawing…', 'plan.svg');
  expect(readFileSync(join(folder, 'plan.svg'), 'utf8')).toContain('Chosen');
  await editor.exportAs('Export the drawing…', 'plan.png');
  expect(readFileSync(join(folder, 'plan.png')).toString('latin1', 1, 4)).toBe('PNG');
  await editor.exportAs('Export the report…', 'plan.html');

  const reader = await page.context().newPage();
  await reader.setContent(readFileSync(join(folder, 'plan.html'), 'utf8'));
  await expect(reader.getByText(headline.trim())).toBeVisible();
  await expect(reader.getByRole('img', { name: 'Single-line drawing' })).toContainText('Oakfield');
  for (const name of ['What to build', 'Margins', 'Outages', 'What is proven, and what is not'])
    await expect(reader.getByRole('heading', { name, exact: true })).toBeVisible();
});

test('a model goes to another solver, and its solution comes back as a run', async ({
  page,
  launch,
  folder,
}) => {
  test.skip(!hasCbc, 'It needs the cbc program.');
  const server = await launch();
  const editor = editorOf(page);
  await page.getByLabel('Linear model').selectOption('DC');
  await editor.exportAs('Export the model…', 'valley.lp');
  const objective = solveWithCbc(join(folder, 'valley.lp'), join(folder, 'valley.sol'));
  await editor.menu('File', "Check a solver's solution…");
  await editor.answerFileDialog('valley.sol');
  await expect(editor.verdict).toContainText("The solver's plan costs");
  expect((await server.call('session')).runs[0].objective).toBeCloseTo(objective, 3);
});
