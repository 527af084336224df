import { join } from 'node:path';
import { decode, encode } from '../../src-shared/wire.ts';
import { editorOf } from './support/editor.ts';
import { expect, test } from './support/fixtures.ts';

test("over the desktop's bridge, the menu and the file dialogs are the host's", async ({
  page,
  launch,
  folder,
}) => {
  // A stand-in for the preload, in front of the real service.
  await page.addInitScript(
    (path) => {
      const headers = { 'x-gridwright-token': location.hash.replace('#token=', '') };
      window.gridwright = {
        call: async (body) => (await fetch('/api', { method: 'POST', headers, body })).text(),
        onEvent: (listener) => (window.sendEvent = listener),
        setMenu: (sections) => (window.nativeMenu = sections),
        chooseFile: async () => path,
      };
    },
    join(folder, 'desk.gridwright'),
  );
  await launch();
  const editor = editorOf(page);
  const item = async (id) =>
    decode(await page.evaluate(() => window.nativeMenu))
      .flatMap(({ items }) => items)
      .find((each) => each?.id === id);
  const choose = (id) => page.evaluate((event) => window.sendEvent(event), encode({ type: 'action', id }));

  await expect(editor.drawing).toBeVisible();
  await expect(page.getByRole('menubar')).toHaveCount(0);
  expect(await item('save-as')).toMatchObject({ accelerator: 'CmdOrCtrl+Shift+S', enabled: true });
  expect(await item('undo')).toMatchObject({ enabled: false });

  await editor.search('bus 8');
  await choose('delete');
  await expect.poll(() => item('undo')).toMatchObject({ label: 'Undo delete bus 8 (Quarry)', enabled: true });
  await choose('save-as');
  await expect(page.getByText('desk.gridwright · Saved')).toBeVisible();
});
