import { InputError } from '../../src-shared/errors.ts';
import { formatNumber } from '../../src-shared/text.ts';

/** Files arrive by mail. These bounds lie well above real grids, and keep a refusal quick and small. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;
export const MAX_UNPACKED_BYTES = 128 * 2 ** 20;
const MAX_NESTING = 50;
const MAX_ROWS = 500_000;
export const MAX_FIELDS = 2_000;
const MAX_VALUES = 30_000_000;
/** An array costs about as much memory as this many numbers. */
const VALUES_PER_ROW = 8;

/** Counts the values that one import makes, which bounds both its time and its memory. */
export class Budget {
  #left = MAX_VALUES;

  spend(values: number): void {
    this.#left -= values;
    if (!(this.#left >= 0))
      throw new InputError(`The data exceed the limit of ${formatNumber(MAX_VALUES)} values.`);
  }

  spendOnTable(height: number, width: number): void {
    checkRowCount(height);
    this.spend(height * (width + VALUES_PER_ROW));
  }
}

export function checkRowCount(rows: number): void {
  if (rows > MAX_ROWS) throw new InputError(`A table exceeds the limit of ${formatNumber(MAX_ROWS)} rows.`);
}

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new InputError(`The nesting exceeds the limit of ${MAX_NESTING} levels.`);
}

export function checkFileSize(bytes: Uint8Array): void {
  if (!bytes.length) throw new InputError('The file is empty.');
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`The file exceeds the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
}

export function unpacksTooFar(): InputError {
  return new InputError(`Unpacked, the file exceeds the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB.`);
}
