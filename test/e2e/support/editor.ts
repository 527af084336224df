import { join } from 'node:path';
import { checkPlan as verdictOf } from '../../support/checker.ts';
import { expect } from './fixtures.ts';

/** The window as a user handles it. Places are in pixels from the middle of the drawing. */
export function editorOf(page) {
  const drawing = page.getByRole('application');
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const dialog = page.getByRole('dialog');

  async function onScreen([x, y]) {
    const box = await drawing.boundingBox();
    return [box.x + box.width / 2 + x, box.y + box.height / 2 + y];
  }

  async function menu(section, item) {
    await page.getByRole('menuitem', { name: section, exact: true }).click();
    await page.getByRole('menuitem', { name: item }).click();
  }

  async function search(query, key = 'Enter') {
    await drawing.waitFor();
    await page.keyboard.press('Control+k');
    await page.getByRole('combobox', { name: 'Search' }).fill(query);
    await page.keyboard.press(key);
  }

  async function answerFileDialog(path) {
    await dialog.getByLabel('File name or path').fill(path);
    await page.keyboard.press('Enter');
  }

  return {
    drawing,
    inspector,
    dialog,
    button,
    menu,
    search,
    answerFileDialog,
    verdict: page.getByRole('status', { name: 'Verdict' }),
    banner: page.getByRole('group', { name: 'On the drawing' }),
    legend: page.getByRole('group', { name: 'Legend' }),
    tab: (name) => page.getByRole('tab', { name }),
    cell: (row, column) => page.locator(`[data-row="${row}"][data-column="${column}"]`),
    click: async (place, options?) => page.mouse.click(...(await onScreen(place)), options),

    async drag(from, to) {
      await page.mouse.move(...(await onScreen(from)));
      await page.mouse.down();
      await page.mouse.move(...(await onScreen(to)), { steps: 3 });
      await page.mouse.up();
    },

    async type(label, text) {
      await inspector.getByRole('textbox', { name: label }).fill(text);
      await page.keyboard.press('Enter');
    },

    async startAfresh() {
      await menu('File', 'New project');
      await expect(drawing).toHaveAccessibleName('Drawing of 0 buses and 0 branches');
    },

    async openExample(name) {
      await menu('File', 'Examples and recent files…');
      await dialog.getByRole('button', { name }).first().click();
    },

    async importCase(path, buses) {
      await menu('File', 'Import a case…');
      await answerFileDialog(path);
      await button('Continue').click();
      await page.locator(`[data-drawn-buses="${buses}"]`).waitFor();
    },

    /** Runs the chosen study, and waits for its result. */
    async run(timeLimit?) {
      const runs = page.getByRole('list', { name: 'Runs' }).getByRole('listitem');
      if (timeLimit) await page.getByLabel('Time limit').fill(String(timeLimit));
      const before = await runs.count();
      await page.keyboard.press('Control+Enter');
      await expect(runs).toHaveCount(before + 1, { timeout: 60_000 });
      await expect(runs.first().getByRole('button').first()).toHaveAttribute('aria-current', 'true');
    },

    async exportAs(item, name) {
      await menu('File', item);
      await answerFileDialog(name);
      await expect(page.getByText(`Exported ${name}.`)).toBeVisible();
    },
  };
}

/** Reads the project from the service until the expectation holds. */
export const stored = (server, read) => expect.poll(async () => read((await server.call('session')).network));

/** The independent checker's report on the `problem.m` and `plan.m` in a folder, which it must accept. */
export function checkPlan(folder, ...flags) {
  const report = verdictOf(join(folder, 'problem.m'), join(folder, 'plan.m'), flags);
  expect(report).toMatchObject({ valid: true });
  return report;
}
