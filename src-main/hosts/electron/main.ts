import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, dialog, Menu } from 'electron';
import type { BrowserWindow } from 'electron';
import { messageOf } from '../../service/calls.ts';
import { userDataFolder } from '../../service/paths.ts';
import { Service } from '../../service/service.ts';
import { SHELL_READY } from './channels.ts';
import { lockDownApp, lockDownSession } from './security.ts';
import { openWindow } from './window.ts';

/** The first argument is the binary, and the next is the app's folder unless the app is packaged. */
function fileAmong(argv: string[], folder: string): string | undefined {
  const file = argv.filter((argument) => !argument.startsWith('-')).at(app.isPackaged ? 1 : 2);
  return file && resolve(folder, file);
}

/** A file that does not open is reported, and the app starts without it. */
async function startService(file: string | undefined): Promise<Service> {
  try {
    return await Service.start({ file });
  } catch (error) {
    if (!file) throw error;
    dialog.showErrorBox('Gridwright', messageOf(error));
    return Service.start();
  }
}

function closeBeforeQuit(service: Service): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit());
  });
}

function run(firstFile: string | undefined): void {
  let shown: { service: Service; window: BrowserWindow } | null = null;
  let waitingFile = firstFile;

  function bringUp(path: string | undefined): void {
    if (!shown) {
      waitingFile = path ?? waitingFile;
      return;
    }
    if (shown.window.isDestroyed()) return;
    if (shown.window.isMinimized()) shown.window.restore();
    shown.window.focus();
    if (path) shown.service.emit('event', { type: 'open-file', path });
  }

  async function start(): Promise<void> {
    lockDownSession();
    const file = waitingFile;
    const service = await startService(file);
    closeBeforeQuit(service);
    service.on('opened', (path) => app.addRecentDocument(path));
    if (service.projectPath) app.addRecentDocument(service.projectPath);
    shown = { service, window: await openWindow(service) };
    if (process.env.GRIDWRIGHT_REPORT_READY) console.log(SHELL_READY);
    if (waitingFile !== file) bringUp(waitingFile);
  }

  lockDownApp();
  Menu.setApplicationMenu(null);
  // macOS sends this before the app is ready when a file is what launched it.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    bringUp(path);
  });
  app.on('second-instance', (_event, _argv, _folder, data) =>
    bringUp((data as { file?: string } | null)?.file),
  );
  app.on('window-all-closed', () => app.quit());
  // Not awaited: an ES module that waits at its top level keeps the app from ever getting ready.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      console.error(messageOf(error));
      if (!process.env.GRIDWRIGHT_REPORT_READY)
        dialog.showErrorBox('Gridwright cannot start', messageOf(error));
      app.exit(1);
    });
}

const chromiumFolder = join(userDataFolder(), 'chromium');
mkdirSync(chromiumFolder, { recursive: true });
app.setPath('userData', chromiumFolder);

// Chromium reorders a second instance's arguments, so its file is handed over by name.
const file = fileAmong(process.argv, process.cwd());
if (app.requestSingleInstanceLock({ file })) run(file);
else app.quit();
