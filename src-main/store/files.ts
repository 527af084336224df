import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { explained, fileError } from './failures.ts';

export const PROJECT_EXTENSION = 'gridwright';
export const MEGABYTE = 2 ** 20;

export function isProjectPath(path: string): boolean {
  return extname(path).toLowerCase() === `.${PROJECT_EXTENSION}`;
}

/** Refuses what would block or exhaust a reader: a pipe, a device, or a huge file. */
export function checkReadable(path: string, mostBytes: number): void {
  const stats = explained('open', path, () => fs.statSync(path));
  if (!stats.isFile()) throw fileError('open', path, 'it is not a file');
  if (stats.size > mostBytes) throw fileError('open', path, `it is larger than ${mostBytes / MEGABYTE} MB`);
}

/** SQLite writes a journal beside the file, so the folder counts too. */
export function isWritable(path: string): boolean {
  try {
    fs.accessSync(dirname(path), fs.constants.W_OK);
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function isSameFile(first: string, second: string): boolean {
  if (!fs.existsSync(first) || !fs.existsSync(second)) return false;
  const [a, b] = [first, second].map((path) => fs.statSync(path, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}

/** Fails as `writeWhole` would, so that a long study does not end on a mistyped path. */
export function checkWritable(path: string): void {
  explained('write', path, () => {
    fs.accessSync(dirname(path), fs.constants.W_OK);
    if (!fs.existsSync(path)) return;
    if (!fs.statSync(path).isFile()) throw fileError('write', path, 'it is not a file');
    fs.accessSync(path, fs.constants.W_OK);
  });
}

function syncFolder(folder: string): void {
  try {
    const descriptor = fs.openSync(folder, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    // Windows and some network drives cannot sync a folder. The file is whole all the same.
  }
}

/** Leaves either the old file or the whole new one, whenever the process or the disk fails. */
export function writeWhole(path: string, bytes: Uint8Array | string): void {
  checkWritable(path);
  explained('write', path, () => {
    const exists = fs.existsSync(path);
    const target = exists ? fs.realpathSync(path) : path;
    const partial = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.partial`);
    try {
      fs.writeFileSync(partial, bytes, {
        flag: 'wx',
        flush: true,
        mode: exists ? fs.statSync(target).mode : undefined,
      });
      fs.renameSync(partial, target);
    } finally {
      fs.rmSync(partial, { force: true });
    }
    syncFolder(dirname(target));
  });
}
