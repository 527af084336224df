export const CHANNELS = {
  call: 'gridwright:call',
  event: 'gridwright:event',
  menu: 'gridwright:menu',
  chooseFile: 'gridwright:choose-file',
} as const;

/** Printed for the launcher, which falls back to the browser if Electron ends before this. */
export const SHELL_READY = 'Gridwright has opened its window.';
