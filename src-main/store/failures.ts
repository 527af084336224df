import { basename } from 'node:path';
import { InputError } from '../../src-shared/errors.ts';

const FULL = 'the disk is full. Free some space, or save somewhere else';
const READ_ONLY = 'the file or its folder is read-only. Save somewhere else';

/** By the start of the system's or SQLite's error code. The first match counts. */
const CAUSES: [RegExp, string][] = [
  [/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL)/, FULL],
  [/^SQLITE_IOERR/, 'the disk is full or cannot be reached'],
  [/^(EROFS|SQLITE_READONLY(?!_DBMOVED))/, READ_ONLY],
  [/^SQLITE_READONLY/, 'the file was moved or deleted while it was open. Use Save as'],
  [
    /^(EACCES|EPERM|SQLITE_CANTOPEN|SQLITE_PERM)/,
    'the file or its folder is read-only or not permitted to you',
  ],
  [/^(EBUSY|SQLITE_BUSY|SQLITE_LOCKED)/, 'it is open in another window or program. Close it there first'],
  [/^(SQLITE_CORRUPT|SQLITE_NOTADB)/, 'it is damaged or is not a Gridwright project'],
  [/^(ENOENT|ENOTDIR)/, 'there is no such file or folder'],
  [/^EISDIR/, 'it is a folder'],
  [/^(ENAMETOOLONG|ELOOP|EINVAL|ERR_INVALID_ARG_VALUE)/, 'that is not a usable file name'],
];

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function fileError(verb: string, path: string, cause: string): InputError {
  return new InputError(`Cannot ${verb} ${basename(path) || path}: ${cause}.`);
}

/** Runs `work`, and puts a failure of the disk or of SQLite into the user's terms. */
export function explained<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = CAUSES.find(([code]) => code.test(errorCode(error)))?.[1];
    throw cause ? fileError(verb, path, cause) : error;
  }
}

export function damaged(path: string, detail: string): InputError {
  return fileError('read', path, `it is damaged (${detail})`);
}
