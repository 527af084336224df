import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { decode, encode } from '../../../src-shared/wire.ts';
import { loadShell } from '../../support/platform/electron-stand-in.ts';
import { everyElement } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { writeCase } from '../../support/platform/service.ts';

const WAIT = { timeout: 30_000 };
const argumentOf = (spy, index = 0) => spy.mock.lastCall[index];

function arrange() {
  const inFolder = scratch();
  vi.stubEnv('GRIDWRIGHT_USER_DATA', inFolder('user'));
  const file = inFolder('a.gridwright');
  ProjectFile.inMemory(everyElement()).writeCopy(file);
  return { inFolder, file };
}

async function opened(shell) {
  shell.becomeReady();
  await vi.waitFor(() => expect(shell.windows[0].show).toHaveBeenCalled(), WAIT);
  const [window] = shell.windows;
  const url = argumentOf(window.loadURL);
  const page = shell.loadPage({ url, parent: null });
  const events = [];
  page.gridwright.onEvent((...given) => events.push(...given.map(decode)));
  const call = async (method, request?) => decode(await page.gridwright.call(encode({ method, request })));
  const { app } = shell.electron;
  async function quit() {
    app.emit('will-quit', { preventDefault() {} });
    await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(), WAIT);
  }
  onTestFinished(quit);
  return { ...shell.electron, loadPage: shell.loadPage, window, url, page, events, call, quit };
}

describe('the built shell, with a stand-in for Electron', () => {
  test('opens the project on its command line, and lets go of it on quitting', async () => {
    const { file } = arrange();
    const { app, call, quit } = await opened(await loadShell(['--inspect=0', '.', file]));
    expect((await call('session')).value).toMatchObject({ path: file, network: everyElement() });
    expect(await call('getRun', { id: 4 })).toEqual({ error: 'That run is no longer in the project.' });
    expect(app.addRecentDocument).toHaveBeenCalledWith(file);
    await quit();
    ProjectFile.open(file).close();
  });

  test('runs a study and a live flow in the built workers', async () => {
    const { inFolder } = arrange();
    const { call, events } = await opened(await loadShell([writeCase(inFolder)], { isPackaged: true }));
    await call('startRun', { study: 'flow', startFrom: null });
    await vi.waitFor(
      () => expect(events.at(-1)).toMatchObject({ type: 'run-ended', runId: 1, error: null }),
      WAIT,
    );
    expect((await call('solveFlow', { solution: null, without: null })).value.ac.buses).toHaveLength(2);
  });

  test('isolates the page, and gives it four functions', async () => {
    arrange();
    const { window, page, url, protocol } = await opened(await loadShell(['.']));
    expect(window.options.webPreferences).toEqual({
      preload: expect.stringMatching(/\.cjs$/),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    });
    expect(Object.keys(page)).toEqual(['gridwright']);
    expect(Object.keys(page.gridwright)).toEqual(['call', 'onEvent', 'setMenu', 'chooseFile']);
    const get = (path) => argumentOf(protocol.handle, 1)({ url: url + path });
    expect(get('').headers.get('content-security-policy')).toContain("default-src 'none'");
    const [, script] = /<script[^>]* src="\.\/([^"]+)"/.exec(await get('').text());
    expect(get(script).headers.get('content-type')).toMatch(/javascript/);
    expect(get('..%2fmain/cli.js').status).toBe(404);
  });

  test('refuses other senders, navigation, new windows, the network and permissions', async () => {
    arrange();
    const { window, url, loadPage, session, Menu } = await opened(await loadShell(['.']));
    const elsewhere = 'https://other.invalid/';
    for (const frame of [null, { url: elsewhere, parent: null }, { url, parent: {} }]) {
      const { gridwright } = loadPage(frame);
      await expect(gridwright.call('{"method":"session"}')).rejects.toThrow('Only the Gridwright page');
      await expect(gridwright.chooseFile('{}')).rejects.toThrow('Only the Gridwright page');
      gridwright.setMenu('[]');
      expect(argumentOf(Menu.setApplicationMenu)).toBeNull();
    }
    const prevents = (name, target) => {
      const preventDefault = vi.fn();
      window.webContents.emit(name, { url: target, preventDefault });
      return preventDefault.mock.calls.length > 0;
    };
    expect([elsewhere, 'file:///a.m', url].map((target) => prevents('will-navigate', target))).toEqual([
      true,
      true,
      false,
    ]);
    expect(prevents('will-attach-webview', url)).toBe(true);
    expect(argumentOf(window.webContents.setWindowOpenHandler)({ url })).toEqual({ action: 'deny' });

    const { webRequest, setPermissionRequestHandler, setPermissionCheckHandler } = session.defaultSession;
    const decisions = [];
    for (const target of [elsewhere, 'ws://other.invalid/', 'file:///a.m', url])
      argumentOf(webRequest.onBeforeRequest)({ url: target }, ({ cancel }) => decisions.push(cancel));
    expect(decisions).toEqual([true, true, true, false]);
    const grant = vi.fn();
    argumentOf(setPermissionRequestHandler)(null, 'media', grant);
    expect(grant).toHaveBeenCalledWith(false);
    expect(argumentOf(setPermissionCheckHandler)(null, 'geolocation')).toBe(false);
  });

  test("shows the page's menu, and sends back what is chosen", async () => {
    arrange();
    const { page, Menu, events } = await opened(await loadShell(['.']));
    const item = { id: 'file.open', label: 'Open', accelerator: 'CmdOrCtrl+O', enabled: true };
    page.gridwright.setMenu(encode([{ label: 'File', items: [item, null] }]));
    const { submenu } = argumentOf(Menu.setApplicationMenu).find(({ label }) => label === 'File');
    expect(submenu[0]).toMatchObject({
      label: 'Open',
      accelerator: 'CmdOrCtrl+O',
      registerAccelerator: false,
    });
    submenu[0].click();
    expect(events).toEqual([{ type: 'action', id: 'file.open' }]);
  });

  test('asks for files with native dialogs, beside the project', async () => {
    const { inFolder, file } = arrange();
    const { page, dialog } = await opened(await loadShell(['.', file]));
    const formats = [{ name: 'MATPOWER', extensions: ['m'] }];
    const choose = (mode) =>
      page.gridwright.chooseFile(encode({ mode, title: 'T', suggestedName: 'b.m', formats }));
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: '/b.m' });
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
    dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: ['/c.m'] });
    dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [] });
    expect(await Promise.all(['save', 'save', 'open', 'open'].map(choose))).toEqual([
      '/b.m',
      null,
      '/c.m',
      null,
    ]);
    expect(argumentOf(dialog.showSaveDialog, 1)).toMatchObject({
      defaultPath: inFolder('b.m'),
      filters: formats,
    });
  });

  test('opens files from the desktop, before and after it is ready', async () => {
    const { inFolder, file } = arrange();
    const shell = await loadShell([], { isPackaged: true });
    shell.electron.app.emit('open-file', { preventDefault() {} }, file);
    const { app, call, events, window } = await opened(shell);
    expect((await call('session')).value.path).toBe(file);

    const second = (await loadShell([inFolder('b.m')], { isPackaged: true, isFirst: false })).electron.app;
    expect(second.quit).toHaveBeenCalled();
    app.emit('second-instance', {}, [], '', argumentOf(second.requestSingleInstanceLock));
    expect(events).toEqual([{ type: 'open-file', path: inFolder('b.m') }]);
    expect(window.focus).toHaveBeenCalled();
  });

  test('reports a file that does not open, and starts without it', async () => {
    const { inFolder } = arrange();
    const { dialog, call } = await opened(await loadShell(['.', inFolder('none.gridwright')]));
    expect(argumentOf(dialog.showErrorBox, 1)).toMatch(/Cannot open none\.gridwright/);
    expect((await call('session')).value.path).toBeNull();
  });
});
