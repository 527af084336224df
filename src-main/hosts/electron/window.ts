import { dirname, join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain } from 'electron';
import type { IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { AppEvent, FileRequest } from '../../../src-shared/api.ts';
import { decode, encode } from '../../../src-shared/wire.ts';
import { answer } from '../../service/calls.ts';
import { appPath } from '../../service/paths.ts';
import type { Service } from '../../service/service.ts';
import { CHANNELS } from './channels.ts';
import { menuSchema, showMenu } from './menu.ts';
import { isFromOurPage, PAGE_URL } from './security.ts';

const fileRequestSchema: z.ZodType<FileRequest> = z.object({
  mode: z.enum(['open', 'save']),
  title: z.string(),
  suggestedName: z.string().nullable(),
  formats: z.array(z.object({ name: z.string(), extensions: z.array(z.string()) })),
});

async function chooseFile(
  window: BrowserWindow,
  folder: string,
  request: FileRequest,
): Promise<string | null> {
  const { mode, title, suggestedName, formats } = request;
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: join(folder, suggestedName ?? ''),
      filters: formats,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? null : filePath;
  }
  const all = { name: 'All that can be opened', extensions: formats.flatMap(({ extensions }) => extensions) };
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: folder,
    filters: formats.length > 1 ? [all, ...formats] : formats,
    properties: ['openFile'],
  });
  return filePaths.at(0) ?? null;
}

function handle(channel: string, reply: (message: unknown) => Promise<unknown>): void {
  ipcMain.handle(channel, (event: IpcMainInvokeEvent, message: unknown) => {
    if (!isFromOurPage(event)) throw new Error('Only the Gridwright page may call.');
    return reply(message);
  });
}

/** The app's one window, wired to the service. */
export async function openWindow(service: Service): Promise<BrowserWindow> {
  const window = new BrowserWindow({
    title: 'Gridwright',
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 600,
    show: false,
    icon: appPath('resources', 'icons', 'icon.png'),
    webPreferences: {
      preload: appPath('out', 'preload', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  service.on('event', (event: AppEvent) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, encode(event));
  });
  handle(CHANNELS.call, (call) => answer(service.api, call));
  handle(CHANNELS.chooseFile, (request) => {
    const folder = service.projectPath ? dirname(service.projectPath) : app.getPath('documents');
    return chooseFile(window, folder, fileRequestSchema.parse(decode(String(request))));
  });
  ipcMain.on(CHANNELS.menu, (event, message: unknown) => {
    if (!isFromOurPage(event)) return;
    showMenu(menuSchema.parse(decode(String(message))), (id) =>
      service.emit('event', { type: 'action', id }),
    );
  });
  // The project and its job live in this process, so a page that crashed finds them again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.reload();
  });
  await window.loadURL(PAGE_URL);
  window.show();
  return window;
}
