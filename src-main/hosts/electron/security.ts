import { app, protocol, session } from 'electron';
import type { IpcMainEvent, IpcMainInvokeEvent } from 'electron';
import { loadAssets, SECURITY_HEADERS } from '../assets.ts';

/** A scheme of our own, because a page from file:// may read every other file. */
const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://gridwright/`;

/** Must run before the app is ready. */
export function lockDownApp(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event) => {
      if (event.url !== PAGE_URL) event.preventDefault();
    });
  });
}

/** Serves the page, and refuses every network request and every permission but the clipboard. */
export function lockDownSession(): void {
  const assets = loadAssets();
  protocol.handle(SCHEME, ({ url }) => {
    const asset = url.startsWith(PAGE_URL) ? assets.get(new URL(url).pathname) : undefined;
    const headers = { ...SECURITY_HEADERS, 'content-type': asset?.type ?? 'text/plain' };
    return new Response(asset?.body ?? 'Not found.', { status: asset ? 200 : 404, headers });
  });
  const { defaultSession } = session;
  const allowed = (permission: string): boolean => permission.startsWith('clipboard-');
  defaultSession.setPermissionRequestHandler((_contents, permission, grant) => grant(allowed(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => allowed(permission));
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: /^(http|ws|ftp|file)/i.test(url) }),
  );
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
}

export function isFromOurPage({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
  return senderFrame !== null && senderFrame.parent === null && senderFrame.url.startsWith(PAGE_URL);
}
