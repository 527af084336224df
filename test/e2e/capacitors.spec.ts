import { hasShared } from '../support/cases.ts';
import { checkPlan, editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

const NO_SHARED = 'The folder of public cases and the plan checker is not here.';

async function openFeeder(editor) {
  await editor.menu('File', 'Examples and recent files…');
  await editor.dialog.getByRole('button', { name: /Coastal feeder/ }).click();
  await expect(editor.drawing).toHaveAccessibleName(/24 buses/);
}

test('the feeder: place capacitors, read the profile, export, adopt and undo', async ({
  page,
  launch,
  folder,
}) => {
  const server = await launch();
  const editor = editorOf(page);
  await openFeeder(editor);
  await editor.button('Capacitors').click();
  await page.getByLabel('Objective').selectOption('Least cost');
  await editor.run();
  await expect(editor.verdict).toContainText('Holds in AC');
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText('Losses saved');

  await editor.tab('New banks').click();
  await expect(page.getByRole('gridcell', { name: 'Switched' }).first()).toBeVisible();
  await editor.tab('Chart').click();
  const profile = page.getByRole('figure').filter({ hasText: 'Voltage profile: Winter peak' });
  for (const series of ['Before', 'After', 'Lower limit']) await expect(profile).toContainText(series);
  await expect(profile.locator('[role=img] svg').last()).toBeVisible();

  await editor.exportAs('Export the plan…', 'plan.m');
  await editor.exportAs('Export the whole problem…', 'problem.m');
  const before = (await server.call('session')).network;
  await editor.button('Adopt').click();
  await expect(page.getByRole('contentinfo')).toContainText('within limits');
  const { banks, buses } = (await server.call('session')).network;
  await page.keyboard.press('Control+z');
  await stored(server, (network) => network).toEqual(before);

  test.skip(!hasShared, NO_SHARED);
  const numberOf = (id) => buses.find((bus) => bus.id === id).number;
  expect(banks.length).toBeGreaterThan(0);
  expect(checkPlan(folder, '--max-mvar', '1.2').capacitorsMvar).toEqual(
    Object.fromEntries(banks.map(({ busId, mvar }) => [numberOf(busId), mvar])),
  );
});

test('the feeder: compare the models', async ({ page, launch }) => {
  await launch();
  const editor = editorOf(page);
  await openFeeder(editor);
  await editor.button('Comparison').click();
  await editor.run();
  await expect(page.getByText(/good enough here/).first()).toBeVisible();
  await editor.tab('Errors against AC').click();
  await expect(page.getByRole('gridcell', { name: 'Warm LPAC' })).toBeVisible();
  await editor.tab('Chart').click();
  await expect(
    page.getByRole('figure').filter({ hasText: 'Voltage error' }).locator('circle').first(),
  ).toBeVisible();
});
