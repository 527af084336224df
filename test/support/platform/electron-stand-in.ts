import { EventEmitter } from 'node:events';
import { registerHooks } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { readFileSync } from 'node:fs';
import { vi } from 'vitest';
import { ROOT } from './built.ts';

const MAIN = resolve(ROOT, JSON.parse(readFileSync(resolve(ROOT, 'package.json'), 'utf8')).main);
let loads = 0;

/** As much of Electron's main process as the shell uses, with its rules on what must wait for `ready`. */
function mainProcess({ isPackaged = false, isFirst = true }) {
  const ready = Promise.withResolvers();
  let isReady = false;
  const only = (whenReady) =>
    vi.fn(() => {
      if (isReady !== whenReady) throw new Error(`Called ${isReady ? 'after' : 'before'} the app is ready`);
    });
  const spies = (...names) => Object.fromEntries(names.map((name) => [name, vi.fn()]));
  const app = Object.assign(new EventEmitter(), spies('quit', 'exit', 'addRecentDocument'), {
    isPackaged,
    setPath: only(false),
    getPath: () => '/documents',
    requestSingleInstanceLock: vi.fn(() => isFirst),
    whenReady: () => ready.promise,
  });
  const windows = [];
  class BrowserWindow {
    constructor(options) {
      only(true)();
      const webContents = Object.assign(new EventEmitter(), spies('send', 'setWindowOpenHandler'));
      Object.assign(
        this,
        { options, webContents },
        spies('loadURL', 'show', 'focus', 'reload', 'isMinimized', 'isDestroyed'),
      );
      windows.push(this);
      app.emit('web-contents-created', {}, webContents);
    }
  }
  const handlers = new Map();
  const defaultSession = {
    ...spies('setPermissionRequestHandler', 'setPermissionCheckHandler', 'setSpellCheckerEnabled'),
    webRequest: spies('onBeforeRequest'),
  };
  const electron = {
    app,
    BrowserWindow,
    dialog: spies('showErrorBox', 'showOpenDialog', 'showSaveDialog'),
    ipcMain: Object.assign(new EventEmitter(), {
      handle: (channel, handler) => handlers.set(channel, handler),
    }),
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
    protocol: { registerSchemesAsPrivileged: only(false), handle: only(true) },
    session: {
      get defaultSession() {
        only(true)();
        return defaultSession;
      },
    },
  };
  const becomeReady = () => ready.resolve((isReady = true));
  return { electron, windows, handlers, becomeReady };
}

/** Runs the built preload as a sandbox would: as a script that can require `electron` and nothing else. */
function loadPreload({ electron, handlers }, window, senderFrame) {
  const page = {};
  const ipcRenderer = Object.assign(new EventEmitter(), {
    invoke: async (channel, message) => handlers.get(channel)({ senderFrame }, structuredClone(message)),
    send: (channel, message) => electron.ipcMain.emit(channel, { senderFrame }, structuredClone(message)),
  });
  window.webContents.send.mockImplementation((channel, message) =>
    ipcRenderer.emit(channel, { sender: ipcRenderer }, message),
  );
  const contextBridge = { exposeInMainWorld: (name, api) => (page[name] = api) };
  function require(name) {
    if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}`);
    return { contextBridge, ipcRenderer };
  }
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require });
  return page;
}

/** Loads the built main bundle afresh, as Electron would with these arguments. It is not ready yet. */
export async function loadShell(args, options = {}) {
  const shell = mainProcess(options);
  globalThis.electronStandIn = shell.electron;
  const source = `export const { ${Object.keys(shell.electron)} } = electronStandIn; // ${++loads}`;
  const hooks = registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'electron'
        ? { url: `data:text/javascript,${encodeURIComponent(source)}`, shortCircuit: true }
        : next(specifier, context),
  });
  const { argv } = process;
  process.argv = ['electron', ...args];
  try {
    await import(`${pathToFileURL(MAIN)}?load=${loads}`);
  } finally {
    process.argv = argv;
    hooks.deregister();
  }
  return { ...shell, loadPage: (senderFrame) => loadPreload(shell, shell.windows[0], senderFrame) };
}
