import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

const candidates = ({ branches }) => branches.filter((branch) => branch.candidate).length;

test('pin, run again, compare, adopt and undo', async ({ page, launch }) => {
  const server = await launch();
  const editor = editorOf(page);
  await editor.run(4);
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText(
    /no proof that it is the best in AC|Not proven optimal/,
  );
  await editor.tab('Chart').click();
  await expect(page.getByRole('figure').locator('[role=img] svg')).toBeVisible();

  await page.getByLabel('Alternative').selectOption({ index: 1 });
  await expect(editor.banner).toContainText('Design 1, ');
  await page.getByLabel('Alternative').selectOption({ index: 0 });

  await editor.tab('What to build').click();
  const line = page.getByRole('gridcell', { name: /^Line/i }).first();
  const name = (await line.textContent()).trim();
  await line.click();
  await expect(editor.inspector).toContainText('Chosen');
  await editor.inspector.getByLabel('Pin').selectOption('Forbidden');
  await expect(editor.legend).toContainText('Forbidden');
  await expect(editor.button('Adopt')).toBeDisabled();

  const runs = page.getByRole('list', { name: 'Runs' });
  await runs.getByText('Design 1').click();
  await expect(editor.banner).toContainText('Stale: shown as it was');
  await expect(editor.legend).not.toContainText('Forbidden');

  await editor.button('Run again from this plan').click();
  await expect(editor.banner).toContainText('Design 2', { timeout: 30_000 });
  await page.getByLabel('Compare with', { exact: true }).selectOption('Design 1');
  await expect(editor.legend).toContainText(/Only Design 2\s+Only Design 1/);
  await expect(page.getByRole('row', { name }).getByRole('gridcell')).toHaveText(
    [name, '–', '1 in service'],
    { ignoreCase: true },
  );
  await editor.tab('Figures').click();
  await expect(page.getByRole('row', { name: 'Construction cost' })).toBeVisible();
  await page.getByLabel('Compare with', { exact: true }).selectOption('Stop comparing');

  const before = (await server.call('session')).network;
  await editor.button('Adopt').click();
  await stored(server, candidates).toBeLessThan(candidates(before));
  await expect(page.getByRole('contentinfo')).toContainText('within limits');
  await page.keyboard.press('Control+z');
  await stored(server, (network) => network).toEqual(before);

  await editor.button('Rename Design 1').click();
  await editor.dialog.getByLabel('Name').fill('First try');
  await page.keyboard.press('Enter');
  await editor.button('Delete Design 2').click();
  await editor.dialog.getByRole('button', { name: 'Delete' }).click();
  await expect(runs.getByRole('listitem')).toHaveText([/First try/]);
});

test('a click on a violation finds it, and a click on an outage draws that state', async ({
  page,
  launch,
}) => {
  await launch();
  const editor = editorOf(page);
  await editor.button('Power flow').click();
  await editor.run();
  await expect(editor.banner).toContainText('Fails in AC');
  await editor.tab('Violations').click();
  await page
    .getByRole('list', { name: 'Violations' })
    .getByRole('button', { name: /Southgate/ })
    .click();
  await expect(editor.inspector.getByRole('heading', { level: 2 })).toHaveText('Bus 6 (Southgate)');

  await editor.button('Outages').click();
  await editor.run();
  await editor.tab('Outages').click();
  await page
    .getByRole('gridcell', { name: /^line 1–3/i })
    .first()
    .click();
  await expect(editor.banner).toContainText('without line 1–3');
  await expect(editor.legend).toContainText('Out of service');
  await editor.search('bus 3');
  await expect(editor.inspector.getByRole('table', { name: 'Solved values' })).toBeHidden();
  await editor.button('Back to the intact network').click();
  await expect(editor.inspector.getByRole('table', { name: 'Solved values' })).toContainText('Voltage');
});

test('a long design shows its progress, and Stop keeps the best plan', async ({ page, launch }) => {
  const server = await launch();
  const editor = editorOf(page);
  await editor.openExample(/region/i);
  await expect(editor.drawing).toHaveAccessibleName(/28 buses/);

  await editor.tab('Scenarios').click();
  await editor.button('Add a scenario').click();
  await editor.button('Add scenario').click();
  await stored(server, ({ scenarios }) => scenarios.map(({ loadFactor }) => loadFactor)).toEqual([1, 0.4]);

  await page.getByLabel('Time limit').fill('-1');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('It must be above 0.');
  await page.getByLabel('Time limit').fill('600');
  await page.getByLabel('Two-connected').check();
  await editor.button('Run design').click();
  await expect(page.getByRole('group', { name: 'Design is running' })).toContainText(
    /Best plan so far\s*\d/,
    { timeout: 60_000 },
  );
  await editor.button('Stop and keep the best').click();
  await expect(editor.verdict).toContainText('Holds in AC');
});
