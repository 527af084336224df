import { editorOf } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

async function startLongDesign(page) {
  const editor = editorOf(page);
  await editor.openExample(/region/i);
  await expect(editor.drawing).toHaveAccessibleName(/28 buses/);
  await page.getByLabel('Time limit').fill('600');
  await page.getByLabel('Two-connected').check();
  await editor.button('Run design').click();
  const running = page.getByRole('group', { name: 'Design is running' });
  await expect(running).toContainText(/Best plan so far\s*\d/, { timeout: 60_000 });
  return { editor, running };
}

test('a reloaded window finds the running study, and its end even where that overtakes the session', async ({
  page,
  launch,
}) => {
  const server = await launch();
  const { editor, running } = await startLongDesign(page);
  await page.reload();
  await expect(running).toContainText(/Best plan so far\s*\d/);

  const listening = page.waitForResponse(/\/events/);
  await page.route('**/api', async (route) => {
    if (route.request().postDataJSON().method !== 'session') return route.continue();
    const response = await route.fetch();
    await listening;
    await server.call('stopRun');
    await expect.poll(async () => (await server.call('session')).running).toBeNull();
    await route.fulfill({ response });
  });
  await page.reload();
  await expect(editor.verdict).toContainText('Holds in AC');
  await expect(running).toBeHidden();
});

test('a setting that could not be saved does not stay in the form', async ({ page, launch }) => {
  await launch();
  await page.route('**/api', (route) =>
    route.request().postDataJSON().method === 'setSettings'
      ? route.fulfill({ json: { error: 'The disk is full.' } })
      : route.continue(),
  );
  await page.getByLabel('Two-connected').click();
  await expect(page.getByText('The disk is full.')).toBeVisible();
  await expect(page.getByLabel('Two-connected')).not.toBeChecked();
});
