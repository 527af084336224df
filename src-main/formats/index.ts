import type { FileFormat } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import { listed } from '../../src-shared/text.ts';
import { baseName, extensionOf } from './format.ts';
import type { Exported, ExportOptions, Imported } from './format.ts';

interface Codec {
  read(fileName: string, bytes: Uint8Array): Imported;
  write(fileName: string, network: Network, options: ExportOptions): Exported | Promise<Exported>;
}

const loadTables = (): Promise<Codec> =>
  import('./tables/index.ts').then((m) => ({ read: m.importTables, write: m.exportTables }));

const CODECS: { name: string; extensions: string[]; load(): Promise<Codec> }[] = [
  {
    name: 'MATPOWER case',
    extensions: ['m'],
    load: () => import('./matpower/index.ts').then((m) => ({ read: m.readMatpower, write: m.writeMatpower })),
  },
  { name: 'MATPOWER MAT-file', extensions: ['mat'], load: () => import('./mat/index.ts') },
  { name: 'PSS/E RAW', extensions: ['raw'], load: () => import('./psse/index.ts') },
  { name: 'CSV tables', extensions: ['csv'], load: loadTables },
  { name: 'Excel workbook', extensions: ['xlsx'], load: loadTables },
  { name: 'GeoJSON', extensions: ['geojson', 'json'], load: loadTables },
];

export const FORMATS: FileFormat[] = CODECS.map(({ name, extensions, load }) => ({
  name,
  extensions,
  tables: load === loadTables,
  reads: true,
  writes: true,
}));

function codecFor(fileName: string): Promise<Codec> {
  const codec = CODECS.find(({ extensions }) => extensions.includes(extensionOf(fileName)));
  if (codec) return codec.load();
  const known = CODECS.flatMap(({ extensions }) => extensions.map((extension) => `.${extension}`));
  throw new InputError(
    `${baseName(fileName)}: The extension names no known format. The formats are ${listed(known, Infinity)}.`,
  );
}

/** Reads a network in the format of the file's extension. */
export async function importNetwork(fileName: string, bytes: Uint8Array): Promise<Imported> {
  return (await codecFor(fileName)).read(fileName, bytes);
}

/** Writes a network in the format of the file's extension. */
export async function exportNetwork(
  fileName: string,
  network: Network,
  options: ExportOptions,
): Promise<Exported> {
  return (await codecFor(fileName)).write(fileName, network, options);
}
