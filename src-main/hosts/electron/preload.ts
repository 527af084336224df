import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge } from '../../../src-shared/api.ts';
import { CHANNELS } from './channels.ts';

const bridge: Bridge = {
  call: (call) => ipcRenderer.invoke(CHANNELS.call, call),
  // The page gets the message alone: Electron's event object would hand it `ipcRenderer`.
  onEvent: (listener) => void ipcRenderer.on(CHANNELS.event, (_event, message: string) => listener(message)),
  setMenu: (sections) => ipcRenderer.send(CHANNELS.menu, sections),
  chooseFile: (request) => ipcRenderer.invoke(CHANNELS.chooseFile, request),
};

contextBridge.exposeInMainWorld('gridwright', bridge);
