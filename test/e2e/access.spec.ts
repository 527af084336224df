import { AxeBuilder } from '@axe-core/playwright';
import { editorOf, stored } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

test('a network is drawn and solved with no mouse', async ({ page, launch }) => {
  const server = await launch();
  const editor = editorOf(page);
  await editor.search('new project');
  await expect(editor.drawing).toHaveAccessibleName(/0 buses/);
  const keys = [
    'g',
    'Enter',
    'Escape',
    'Escape',
    'd',
    'Enter',
    'ArrowUp',
    'Alt+Shift+ArrowLeft',
    'l',
    'Enter',
  ];
  for (const key of keys) await page.keyboard.press(key);
  await stored(server, ({ buses, branches }) => [buses.map(({ yKm }) => yKm), branches.length]).toEqual([
    [0, 2],
    1,
  ]);
  await editor.search('run power flow');
  await expect(editor.banner).toContainText('Holds in AC');
});

test('axe finds nothing serious in any view, light or dark', async ({ page, launch }) => {
  await launch();
  const editor = editorOf(page);
  const faults = [];
  async function audit(view) {
    const { violations } = await new AxeBuilder({ page }).analyze();
    for (const { id, impact, nodes } of violations)
      if (impact === 'serious' || impact === 'critical')
        faults.push(`${view}: ${id} at ${nodes[0].html.slice(0, 160)}`);
  }
  await editor.run(2);
  await audit('verdict');
  await editor.search('line 1 3');
  await editor.tab('Chart').click();
  await page.locator('[role=img] svg').waitFor();
  await audit('chart');
  await editor.search('dark theme');
  await editor.search('bus 2');
  await editor.tab('Tables').click();
  await audit('tables');
  await editor.tab('Problems').click();
  await editor.search('suggest');
  await audit('problems');
  for (const command of ['examples', 'keyboard shortcuts', 'save as', null]) {
    if (command) await editor.search(command);
    else await page.keyboard.press('Control+k');
    await editor.dialog.waitFor();
    await audit(command ?? 'palette');
    await page.keyboard.press('Escape');
  }
  expect(faults).toEqual([]);
});

test('a name that looks like markup is shown as those characters', async ({ page, launch }) => {
  const name = '<img src=x onerror=alert(1)>';
  await launch();
  const editor = editorOf(page);
  await editor.search('bus 6');
  await editor.type('Name', name);
  const showsIt = async (where) => {
    await expect(where).toContainText(name);
    await expect(page.locator('img[src=x]')).toHaveCount(0);
  };
  await showsIt(editor.inspector.getByRole('heading', { level: 2 }));
  await editor.tab('Tables').click();
  await showsIt(page.getByRole('grid'));
  await editor.tab('Problems').click();
  await showsIt(page.getByRole('list', { name: 'Limits broken' }));
  await editor.search('run power flow');
  await editor.tab('Violations').click();
  await showsIt(page.getByRole('list', { name: 'Violations' }));
  await editor.search('onerror', 'ArrowDown');
  await showsIt(page.getByRole('listbox'));
});

test("a table's headings are whole, sorted or not", async ({ page, launch }) => {
  await launch();
  const editor = editorOf(page);
  await editor.tab('Tables').click();
  const headings = page.getByRole('columnheader').getByRole('button');
  for (const table of [/^Buses/, /^Branches/, /^Generators/, /^Sites/]) {
    await editor.tab(table).click();
    await headings.first().click();
    const cut = await headings.evaluateAll((all) =>
      all
        .filter((heading) => {
          const text = new Range();
          text.selectNodeContents(heading);
          const { paddingRight } = getComputedStyle(heading);
          const end = heading.getBoundingClientRect().right - parseFloat(paddingRight);
          return text.getBoundingClientRect().right > end + 0.1;
        })
        .map((heading) => heading.textContent),
    );
    expect(cut).toEqual([]);
  }
});

test('searching for a bus that was just edited shows it, and does not undo the edit', async ({
  page,
  launch,
}) => {
  await launch();
  const editor = editorOf(page);
  await editor.search('bus 3');
  await expect(editor.drawing).toBeFocused();
  await page.keyboard.press('ArrowUp');
  await editor.search('bus 3', 'Shift');
  await expect(page.getByRole('option', { name: /^Undo.* bus 3/i })).toBeVisible();
  await expect(editor.dialog.getByRole('option', { selected: true })).toHaveText(/^\s*Bus 3/);
});
