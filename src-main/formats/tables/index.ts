import type { ImportSummary } from '../../../src-shared/api.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { newNetwork } from '../../../src-shared/defaults.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import { TABLE_KINDS } from '../../../src-shared/table-import.ts';
import type { FilePreview, TableKind, TableMatch } from '../../../src-shared/table-import.ts';
import { inFile, quoted } from '../faults.ts';
import { extensionOf, fileStem, newSummary } from '../format.ts';
import type { Exported, Imported } from '../format.ts';
import { applyTables } from './apply.ts';
import { FIELDS } from './columns.ts';
import { readCsv, writeCsv } from './csv.ts';
import type { Draft } from './draft.ts';
import { readGeoJson, writeGeoJson } from './geojson.ts';
import { decimalProblem, guessColumns, guessMatch, problemsOf, tablesOf } from './match.ts';
import { notesOn, outputTables, templateTables, valuesOf } from './output.ts';
import { shown } from './sheet.ts';
import type { Table } from './sheet.ts';
import { readXlsx, writeXlsx } from './xlsx.ts';

const SAMPLE_ROWS = 8;
const READERS = new Map([
  ['csv', readCsv],
  ['xlsx', readXlsx],
  ['geojson', readGeoJson],
  ['json', readGeoJson],
]);

function tablesIn(fileName: string, bytes: Uint8Array, summary: ImportSummary): Table[] {
  const readSheets = READERS.get(extensionOf(fileName));
  if (!readSheets) throw new InputError('Tables come from .csv, .xlsx and .geojson files.');
  return readSheets(bytes, summary).flatMap((sheet) => {
    const tables = tablesOf(sheet);
    if (!tables.length && sheet.rows.length)
      summary.leftOut.push(`The sheet ${quoted(sheet.name)}, which holds no table.`);
    return tables;
  });
}

function byKind<V>(valueOf: (kind: TableKind) => V): Record<TableKind, V> {
  return Object.fromEntries(TABLE_KINDS.map((kind) => [kind, valueOf(kind)])) as Record<TableKind, V>;
}

/** What a dialog shows before the import, so that the user can correct the match. */
export function previewTables(fileName: string, bytes: Uint8Array): FilePreview {
  return inFile(fileName, () => {
    const summary = newSummary();
    const tables = tablesIn(fileName, bytes, summary).map((table) => {
      const { match, assumed } = guessMatch(table, fileStem(fileName));
      const unknown = match.kind
        ? []
        : ['The headers fit no kind of table. Choose the kind and match the columns.'];
      return {
        title: table.title || table.sheet.name || fileStem(fileName),
        headers: table.headers,
        rowCount: table.rows.length,
        sampleRows: table.rows
          .slice(0, SAMPLE_ROWS)
          .map(({ cells }) => table.headers.map((_, k) => shown(cells[k]))),
        match,
        columnsByKind: byKind((kind) => guessColumns(table.headers, kind)),
        ambiguities: [...unknown, ...problemsOf(table, match), ...decimalProblem(table, match), ...assumed],
      };
    });
    const fields = byKind((kind) =>
      FIELDS[kind].map(({ id, label, units, required }) => ({
        id,
        label,
        required,
        units: units.map(({ name }) => name),
      })),
    );
    return { tables, fields, notes: [...summary.assumed, ...summary.leftOut] };
  });
}

function applyFile(
  fileName: string,
  bytes: Uint8Array,
  matches: TableMatch[] | null,
  network: Network,
  summary: ImportSummary,
): Draft {
  const tables = tablesIn(fileName, bytes, summary);
  const guess = (table: Table): TableMatch => {
    const { match, assumed } = guessMatch(table, fileStem(fileName));
    if (table.rows.length) summary.assumed.push(...assumed);
    return match;
  };
  return applyTables(network, tables, matches ?? tables.map(guess), summary);
}

/** A new network. `matches` has one entry for each table of the preview, and null takes the guesses. */
export function importTables(
  fileName: string,
  bytes: Uint8Array,
  matches: TableMatch[] | null = null,
): Imported {
  return inFile(fileName, () => {
    const summary = newSummary();
    const blank = newNetwork({ name: fileStem(fileName), geographic: false });
    const { network } = applyFile(fileName, bytes, matches, blank, summary);
    if (!network.buses.length) throw new InputError('The tables name no buses.');
    return { network, summary };
  });
}

/** The changes that merge the tables into a network, for one edit and one undo step. */
export function mergeTables(
  fileName: string,
  bytes: Uint8Array,
  matches: TableMatch[] | null,
  network: Network,
): { changes: Change[]; summary: ImportSummary } {
  const summary = newSummary();
  return {
    changes: inFile(fileName, () => applyFile(fileName, bytes, matches, network, summary).changes()),
    summary,
  };
}

export async function tableTemplate(extension: 'csv' | 'xlsx'): Promise<Uint8Array> {
  return extension === 'csv' ? writeCsv(templateTables()) : writeXlsx(templateTables());
}

export async function exportTables(fileName: string, network: Network): Promise<Exported> {
  const extension = extensionOf(fileName);
  if (extension !== 'csv' && extension !== 'xlsx') return writeGeoJson(network);
  const tables = outputTables(valuesOf(network));
  const bytes = extension === 'csv' ? writeCsv(tables) : await writeXlsx(tables);
  return { bytes, notes: notesOn(extension === 'csv' ? 'CSV' : 'Excel', network) };
}
