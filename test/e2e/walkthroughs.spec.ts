import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared, sharedPath } from '../support/cases.ts';
import { checkPlan, editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

const NO_SHARED = 'The folder of public cases and the plan checker is not here.';

test('five buses: draw, design, reopen in a new process, export, and pass the checker', async ({
  page,
  launch,
  folder,
}) => {
  const first = await launch();
  const editor = editorOf(page);
  await editor.startAfresh();

  const places = [
    [-200, 0],
    [-50, -140],
    [-50, 140],
    [150, -110],
    [170, 120],
  ];
  await editor.button('Bus tool').click();
  for (const [index, place] of places.entries()) {
    await editor.click(place);
    if (index > 0) await editor.type('Active load (MW)', String(5 + 5 * index));
  }
  await editor.button('Existing line tool').click();
  await editor.drag(places[0], places[1]);
  await editor.button('Candidate line tool').click();
  for (const [from, to] of [
    [0, 2],
    [1, 2],
    [1, 3],
    [2, 4],
    [3, 4],
  ])
    await editor.drag(places[from], places[to]);
  await editor.button('Generator site tool').click();
  await editor.click(places[0]);
  await expect(editor.drawing).toHaveAccessibleName('Drawing of 5 buses and 6 branches');

  await editor.run(10);
  await expect(editor.verdict).toContainText('Holds in AC');
  await expect(editor.legend).toContainText(/Existing\s+Candidate\s+Chosen/);
  await editor.tab('Buses').click();
  await expect(page.getByRole('columnheader')).toContainText(['Voltage, linear', 'Voltage, AC']);

  await editor.menu('File', 'Save as…');
  await editor.answerFileDialog('five');
  await expect(page.getByText('five.gridwright · Saved')).toBeVisible();
  await first.stop('SIGKILL');

  const second = await launch(join(folder, 'five.gridwright'));
  await expect(editor.drawing).toHaveAccessibleName('Drawing of 5 buses and 6 branches');
  await page.getByRole('list', { name: 'Runs' }).getByText('Design 1').click();
  await expect(editor.verdict).toContainText('Holds in AC');
  await editor.exportAs('Export the plan…', 'plan.m');
  await editor.exportAs('Export the whole problem…', 'problem.m');

  test.skip(!hasShared, NO_SHARED);
  const report = checkPlan(folder);
  expect(report.cost).toBeCloseTo((await second.call('session')).runs[0].objective, 1);
});

test('ten buses by the checklist: suggest candidates, design and export', async ({
  page,
  launch,
  folder,
}) => {
  await launch();
  const editor = editorOf(page);
  await editor.startAfresh();

  await editor.button('Place a bus').click();
  const places = Array.from({ length: 10 }, (_, at) => [
    -240 + 110 * (at % 5) + 30 * Math.floor(at / 5),
    (at < 5 ? -70 : 70) + 25 * (at % 2),
  ]);
  for (const place of places) await editor.click(place);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+a');
  await editor.type('Active load (MW)', '8');
  await editor.click([0, 250]);
  await editor.inspector.getByRole('button', { name: 'Mark a generator site' }).click();
  await editor.click(places[2]);
  await editor.button('Suggest candidates…').click();
  await page.getByRole('button', { name: /^Add \d+ candidates$/ }).click();
  await editor.tab('Problems').click();
  await expect(page.getByText('No problems.')).toBeVisible();

  await editor.run(5);
  await expect(editor.verdict).toContainText('Holds in AC');
  await editor.button('Export').click();
  await editor.answerFileDialog('plan.m');
  await expect(page.getByText('Exported plan.m.')).toBeVisible();
  expect(readFileSync(join(folder, 'plan.m'), 'utf8')).toContain('mpc.branch');
});

test('case118: import, add two candidate lines and a site, and design', async ({ page, launch }) => {
  test.skip(!hasShared, NO_SHARED);
  const server = await launch();
  const editor = editorOf(page);
  await editor.importCase(sharedPath('cases/matpower/case118.m'), 118);
  await expect(editor.button('Undo')).toBeDisabled();

  for (const [from, to] of [
    [1, 12],
    [20, 23],
  ]) {
    await editor.search(`bus ${from}`);
    await editor.search(`bus ${to}`, 'Shift+Enter');
    await page.keyboard.press('c');
    await page.keyboard.press('Enter');
  }
  await editor.search('bus 21');
  await editor.inspector
    .getByRole('checkbox', { name: /Gas turbine/ })
    .first()
    .check();
  await stored(server, ({ branches, candidateUnits }) => [
    branches.filter((branch) => branch.candidate && branch.xPu > 0 && branch.cost > 0).length,
    candidateUnits.length,
  ]).toEqual([2, 1]);

  await editor.run(15);
  await expect(editor.verdict).toContainText('Holds in AC');
});

test('case69: import, and place capacitors for least losses', async ({ page, launch, folder }) => {
  test.skip(!hasShared, NO_SHARED);
  await launch();
  const editor = editorOf(page);
  await editor.importCase(sharedPath('cases/matpower/case69.m'), 69);
  // The feeder's published losses are 225 kW.
  await expect(page.getByRole('contentinfo')).toContainText('0.225 MW of losses');

  await editor.button('Capacitors').click();
  await page.getByLabel('Objective').selectOption('Least losses');
  await page.getByLabel('Most banks').fill('3');
  await editor.run();
  await expect(editor.verdict).toContainText('Holds in AC');
  await expect(editor.legend).toContainText('Chosen');
  await expect(
    page.getByText(/3 banks, .* the losses fall from 225\.0 kW to 14\d\.\d kW/).first(),
  ).toBeVisible();
  await editor.exportAs('Export the plan…', 'plan.m');
  await editor.exportAs('Export the whole problem…', 'problem.m');
  expect(checkPlan(folder, '--max-mvar', '2.7').lossesMw).toBeLessThan(0.1462);
  await editor.button('Adopt').click();
  await expect(page.getByRole('contentinfo')).toContainText(/0\.1[45]\d MW of losses/);
});
