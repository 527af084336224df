import { InputError } from '../../../src-shared/errors.ts';
import { TABLE_KINDS } from '../../../src-shared/table-import.ts';
import type { ColumnMatch, TableKind, TableMatch } from '../../../src-shared/table-import.ts';
import { listed } from '../../../src-shared/text.ts';
import { quoted } from '../faults.ts';
import { FIELDS, TITLES } from './columns.ts';
import type { TableField } from './columns.ts';
import { decimalEvidence, looksNumeric, twoWaysMessage } from './numbers.ts';
import { shown } from './sheet.ts';
import type { Sheet, SheetRow, Table } from './sheet.ts';
import { COST_UNIT, keyOf, UNITS, wordsOf } from './units.ts';

const MAX_TABLES = 100;
/** Testing a row for being a header is slow, so only this many cells of text under the first header are tried. */
const MOST_CELLS_TRIED = 50_000;
const ALL_NAMES = new Set(Object.values(FIELDS).flatMap((fields) => fields.flatMap(({ names }) => names)));
const ALL_UNITS = new Set([
  'percent',
  'nfkm',
  'nfperkm',
  ...Object.values(UNITS).flatMap((units) => units.flatMap(({ keys }) => keys)),
]);

/** The ways to part a header into a name and a unit, such as "R (Ω/km)" or "r_ohm_per_km". */
function partings(header: string): { name: string; unit: string }[] {
  const bracketed = /^([^([]+)[([](.*)[)\]]/.exec(header.slice(0, 200));
  const words = wordsOf(bracketed?.[1] ?? header);
  const unit = keyOf(bracketed?.[2] ?? '');
  const whole = words.join('');
  if (unit)
    return [
      { name: whole + unit, unit: '' },
      { name: whole, unit },
    ];
  const split = words.slice(0, 5).map((_, k) => ({
    name: words
      .slice(0, k + 1)
      .join('')
      .replace(/(?<=..)in$/, (end) => (words[k] === 'in' ? '' : end)),
    unit: words.slice(k + 1).join(''),
  }));
  const glued = /^(.+?)([km]w|[km]var?|kv|km|pu|ohm)$/.exec(whole);
  return [
    { name: whole, unit: ALL_UNITS.has(whole) ? whole : '' },
    ...split.filter((each) => ALL_UNITS.has(each.unit)),
    ...(glued ? [{ name: glued[1], unit: glued[2] }] : []),
  ];
}

interface Fit extends ColumnMatch {
  /** Lower is better. */
  rank: number;
  unitIsAssumed: boolean;
}

function fitOf(ways: ReturnType<typeof partings>, field: TableField): Fit | null {
  for (const { name, unit: written } of ways) {
    const rank = field.names.indexOf(name);
    if (rank < 0) continue;
    const fit = { field: field.id, unit: null, rank, unitIsAssumed: false };
    if (!field.units.length) return written === 'percent' ? null : fit;
    // MATPOWER's own column names are known to be in per unit.
    const key = written || (/^br[rxb]$/.test(name) ? 'pu' : '');
    const unit = field.units.find(({ keys }) => keys.includes(key));
    if (unit) return { ...fit, unit: unit.name };
    if (key || field.needsUnit) return { ...fit, rank: rank + 100 };
    return {
      ...fit,
      unit: field.units[0].name,
      unitIsAssumed: field.units[0] !== COST_UNIT && field.units !== UNITS.angle,
    };
  }
  return null;
}

/** Columns that fit a field equally well both keep it, so that the user is asked. */
function fitColumns(headers: string[], kind: TableKind): (Fit | null)[] {
  const options = headers.map(partings).flatMap((ways, column) =>
    FIELDS[kind].flatMap((field) => {
      const fit = fitOf(ways, field);
      return fit ? [{ column, fit }] : [];
    }),
  );
  const fits: (Fit | null)[] = headers.map(() => null);
  for (const { column, fit } of options.sort((a, b) => a.fit.rank - b.fit.rank))
    if (!fits[column] && !fits.some((other) => other?.field === fit.field && other.rank < fit.rank))
      fits[column] = fit;
  return fits;
}

export function guessColumns(headers: string[], kind: TableKind): ColumnMatch[] {
  return fitColumns(headers, kind).map((fit) => ({ field: fit?.field ?? null, unit: fit?.unit ?? null }));
}

/** Routes find their buses on the map, and a bus may go by its name alone. */
export function missingFields({ sheet }: Table, kind: TableKind, columns: ColumnMatch[]): string[] {
  const has = (id: string): boolean => columns.some(({ field }) => field === id);
  if (kind === 'buses') return has('bus') || has('name') || sheet.layer ? [] : ['Bus'];
  const isFound = (id: string): boolean => has(id) || (!!sheet.layer && ['from', 'to'].includes(id));
  return FIELDS[kind].filter(({ id, required }) => required && !isFound(id)).map(({ label }) => label);
}

function guessKind(table: Table, fileTitle: string, ambiguities: string[]): TableKind | null {
  const scores = new Map<TableKind, number>();
  // Loads come first, so that a table with nothing but loads cannot be taken for buses.
  for (const kind of ['loads' as const, ...TABLE_KINDS]) {
    const columns = guessColumns(table.headers, kind);
    if (!missingFields(table, kind, columns).length)
      scores.set(kind, columns.filter(({ field }) => field).length);
  }
  const best = Math.max(...scores.values());
  for (const title of [table.title, table.sheet.name, fileTitle]) {
    const named = TITLES.filter(([, pattern]) => pattern.test(wordsOf(title).join(' '))).map(
      ([kind]) => kind,
    );
    const kind = named.find(
      (each) => (scores.get(each) ?? 0) >= Math.max(2, best - Number(named.length === 1)),
    );
    if (kind) return kind;
    // A sheet that says what it is should be told what it lacks.
    if (named.length && title === table.sheet.name && headerScore(table.headers) > 1 && !scores.has(named[0]))
      return named[0];
  }
  const [kind] = [...scores].find(([, score]) => score === best && score > 1) ?? [null];
  if (kind !== 'lines' || !guessColumns(table.headers, kind).some(({ field }) => field === 'cost'))
    return kind;
  ambiguities.push(
    'The table has costs, so its lines are taken as candidates unless their status says existing.',
  );
  return 'candidates';
}

/** The best guess, and what it had to assume. `problemsOf` tells what it could not settle. */
export function guessMatch(table: Table, fileTitle: string): { match: TableMatch; assumed: string[] } {
  const assumed: string[] = [];
  const kind = table.sheet.layer ?? guessKind(table, fileTitle, assumed);
  const fits = kind ? fitColumns(table.headers, kind) : table.headers.map(() => null);
  const unitless = fits.flatMap((fit, k) =>
    fit?.unitIsAssumed ? [`${quoted(table.headers[k])} is in ${fit.unit}`] : [],
  );
  if (unitless.length) assumed.push(`For want of a unit, ${listed(unitless, Infinity)}.`);
  const columns = fits.map((fit) => ({ field: fit?.field ?? null, unit: fit?.unit ?? null }));
  const { marks, twoWays } = decimalEvidence(numberTexts(table, kind, columns));
  const usual = twoWays?.includes(',') || marks.length ? null : table.sheet.usualDecimalMark;
  const decimalMark = marks.length === 1 ? marks[0] : usual;
  if (twoWays && decimalMark && !twoWays.includes(decimalMark))
    assumed.push(`The decimal mark is "${decimalMark}", so the mark in ${quoted(twoWays)} parts thousands.`);
  return { match: { kind, decimalMark, columns }, assumed };
}

function* numberTexts({ rows }: Table, kind: TableKind | null, columns: ColumnMatch[]): Generator<string> {
  const isNumber = columns.map(
    ({ field }) => !kind || FIELDS[kind].some((each) => each.id === field && each.isNumber),
  );
  for (const { cells } of rows)
    for (const [k, cell] of cells.entries()) if (isNumber[k] && typeof cell === 'string') yield cell;
}

export function decimalProblem(table: Table, { kind, columns, decimalMark }: TableMatch): string[] {
  const { twoWays } = decimalEvidence(decimalMark ? [] : numberTexts(table, kind, columns));
  return twoWays ? [twoWaysMessage(twoWays)] : [];
}

/** Why the table cannot be read with this match. */
export function problemsOf(table: Table, { kind, columns }: TableMatch): string[] {
  if (!kind) return [];
  if (columns.length !== table.headers.length)
    return ['The match does not fit the columns. The file may have changed.'];
  const problems = missingFields(table, kind, columns).map(
    (label) => `A table of ${kind} needs a column "${label}".`,
  );
  columns.forEach(({ field: id, unit }, k) => {
    if (id === null) return;
    const header = quoted(table.headers[k]);
    const field = FIELDS[kind].find((each) => each.id === id);
    const first = columns.findIndex((other) => other.field === id);
    if (!field) problems.push(`A table of ${kind} has no field ${quoted(id)}.`);
    else if (first < k)
      problems.push(`Both ${quoted(table.headers[first])} and ${header} could be ${field.label}. Keep one.`);
    else if (field.units.length && !field.units.some(({ name }) => name === unit)) {
      const names = field.units.map(({ name }) => name);
      problems.push(
        `The unit of ${header} is unclear. Give one of ${names.join(', ')}, as in "${field.label} (${names[0]})".`,
      );
    }
  });
  return problems;
}

/** How many of the cells are names of fields. A row with a number in it is no header. */
export function headerScore(cells: SheetRow['cells']): number {
  const texts = cells.filter((cell) => cell !== '');
  const isYear = (cell: unknown): boolean => /^20\d\d$/.test(String(cell));
  if (texts.some((cell) => !isYear(cell) && (typeof cell !== 'string' || looksNumeric(cell)))) return 0;
  return texts.filter((cell) => partings(shown(cell)).some(({ name }) => ALL_NAMES.has(name))).length;
}

const filled = ({ cells }: SheetRow): string[] => cells.map(shown).filter(Boolean);

/** Finds each header under its title, and the rows that belong to it. */
export function tablesOf(sheet: Sheet): Table[] {
  const { rows } = sheet;
  const tableAt = (start: number, title: string): Table => ({
    sheet,
    title,
    headers: rows[start].cells.map(shown),
    rows: [],
    skipped: [],
  });
  if (sheet.layer) return [{ ...tableAt(0, sheet.layer), rows: rows.slice(1) }];
  const followsGap = (k: number): boolean => !k || rows[k].number > rows[k - 1].number + 1;
  const isLone = (k: number): boolean =>
    k >= 0 && filled(rows[k]).length === 1 && !looksNumeric(filled(rows[k])[0]);
  const top = rows.slice(0, 50).map(({ cells }) => headerScore(cells));
  let first = top.findIndex(
    (score, k) => score > 1 && score >= (top[k + 1] ?? 0) - Number(isUnitRow(rows[k + 1])) * score,
  );
  if (first < 0) first = rows.findIndex((row) => filled(row).length > 1);
  if (first < 0) return [];
  const titleAbove = (k: number): string => (isLone(k - 1) ? filled(rows[k - 1])[0] : '');
  const tables = [tableAt(first, titleAbove(first))];
  let [header, written] = [first, filled(rows[first]).join()];
  let tried = 0;
  const isHeader = ({ cells }: SheetRow): boolean =>
    !cells.some((cell) => /^-?(?!20\d\d$)\d[\d.,]*$/.test(shown(cell))) &&
    (tried += cells.length) < MOST_CELLS_TRIED &&
    headerScore(cells) > 1;
  for (let k = first + 1; k < rows.length; k++) {
    const table = tables[tables.length - 1];
    const row = rows[k];
    const title = titleAbove(k);
    if (k === header + 1 && isUnitRow(row))
      table.headers = table.headers.map((name, j) =>
        keyOf(shown(row.cells[j])) ? `${name} (${shown(row.cells[j])})` : name,
      );
    else if (!title && filled(row).join() === written) continue;
    else if ((followsGap(k) || title) && isHeader(row)) {
      if (title && table.rows.at(-1) === rows[k - 1]) table.rows.pop();
      if (tables.push(tableAt(k, title)) > MAX_TABLES)
        throw new InputError(`A sheet exceeds the limit of ${MAX_TABLES} tables.`);
      [header, written] = [k, filled(row).join()];
    } else table.rows.push(row);
  }
  return tables.map(withoutRemarks);
}

function isUnitRow(row: SheetRow | undefined): boolean {
  const keys = row ? filled(row).map(keyOf).filter(Boolean) : [];
  // A row of dashes says that the columns have no units.
  if (!keys.length) return !!row && filled(row).length > 1;
  return keys.every((key) => ALL_UNITS.has(key)) && keys.some((key) => key.length > 1);
}

/** Drops comment lines, and the total and footnotes that people put under a table. */
function withoutRemarks(table: Table): Table {
  const isRemark = (row: SheetRow): boolean => filled(row).length === 1 && !looksNumeric(filled(row)[0]);
  const isTotal = (row: SheetRow): boolean =>
    /^(grand )?(totals?|sum|summe):?$/i.test(filled(row)[0]) && !table.headers.includes('Cost per km');
  const end = table.rows.findLastIndex((row) => !isRemark(row) && !isTotal(row)) + 1;
  const isKept = (row: SheetRow, k: number): boolean =>
    k < end && !(isRemark(row) && filled(row)[0].startsWith('#'));
  const skipped = table.rows.filter((row, k) => !isKept(row, k)).map(({ number }) => number);
  return { ...table, rows: table.rows.filter(isKept), skipped };
}
