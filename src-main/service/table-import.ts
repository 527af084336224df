import { basename, resolve } from 'node:path';
import type { FileSource } from '../../src-shared/api.ts';
import { extensionOf } from '../formats/format.ts';
import { fileError } from '../store/failures.ts';
import { writeWhole } from '../store/files.ts';
import { readNamed } from './exchange.ts';
import type { NamedBytes } from './exchange.ts';

/** Loaded on demand, since its libraries are large. */
export const loadTables = (): Promise<typeof import('../formats/tables/index.ts')> =>
  import('../formats/tables/index.ts');

export function readSource(source: FileSource): NamedBytes {
  if ('path' in source) return readNamed(resolve(source.path));
  return { name: basename(source.name), bytes: Buffer.from(source.base64, 'base64') };
}

export async function writeTemplate(path: string): Promise<void> {
  const extension = extensionOf(path);
  if (extension !== 'csv' && extension !== 'xlsx')
    throw fileError('write', path, "a template's name must end in .xlsx or .csv");
  writeWhole(path, await (await loadTables()).tableTemplate(extension));
}
