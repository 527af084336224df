import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../../src-shared/errors.ts';
import { hasDisplay, runDesktop } from './desktop.ts';
import { onInterrupt, print, printError } from './terminal.ts';

/** Serves until the process is interrupted. Returns the URL. */
export async function serveApp(file: string | undefined, port: number): Promise<string> {
  const [{ Service }, { serve }, { loadAssets }] = await Promise.all([
    import('../../service/service.ts'),
    import('../browser/server.ts'),
    import('../assets.ts'),
  ]);
  const service = await Service.start({ file });
  const host = await serve(service, loadAssets(), port);
  onInterrupt(() => {
    host.close();
    void service.close();
  });
  print([host.url]);
  return host.url;
}

function showInBrowser(url: string): void {
  const openers: Record<string, string[]> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...options] = openers[process.platform] ?? ['xdg-open'];
  spawn(command, [...options, url], { stdio: 'ignore', detached: true })
    .on('error', () => printError('No browser could be started. Open the address above in one.'))
    .unref();
}

/** The desktop app, or the same app in a browser where Electron cannot start. */
export async function openApp(file: string | undefined): Promise<void> {
  if (file !== undefined && !existsSync(file))
    throw new InputError(
      `There is no ${extname(file) ? 'file' : 'command or file'} ${file}. See gridwright --help.`,
    );
  const obstacle = await runDesktop(file);
  if (obstacle === null) return;
  printError(`${obstacle}, so the app runs in your browser at this address. Ctrl-C ends it.`);
  const url = await serveApp(file, 0);
  if (hasDisplay()) showInBrowser(url);
}
