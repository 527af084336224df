import { InputError } from '../../src-shared/errors.ts';
import { baseName } from './format.ts';

/** A fault whose place in the file is known, such as "line 12". */
export class PlacedError extends InputError {
  constructor(place: string, cause: string) {
    super(`${place}: ${cause}`);
  }
}

export function atLine(line: number, cause: string): PlacedError {
  return new PlacedError(`line ${line}`, cause);
}

/** Gives a fault that has no place yet this one. Any other error stays as it is. */
export function placed(error: unknown, place: string): unknown {
  const needsPlace = error instanceof InputError && !(error instanceof PlacedError);
  return needsPlace ? new PlacedError(place, error.message) : error;
}

function withFileName(error: unknown, fileName: string): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(`${baseName(fileName)}${error instanceof PlacedError ? ',' : ':'} ${error.message}`);
}

export function inFile<T>(fileName: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw withFileName(error, fileName);
  }
}

/** A piece of the file, short and printable enough for a message. */
export function quoted(text: string): string {
  const shown = text.slice(0, 40).replace(/\p{C}/gu, '?');
  return `"${shown}${text.length > 40 ? '…' : ''}"`;
}
