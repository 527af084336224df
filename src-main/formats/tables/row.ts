import { InputError } from '../../../src-shared/errors.ts';
import type { TableKind, TableMatch } from '../../../src-shared/table-import.ts';
import { quoted } from '../faults.ts';
import { FIELDS } from './columns.ts';
import type { TableField } from './columns.ts';
import { parseNumber } from './numbers.ts';
import { columnLetters, placeOf, shown } from './sheet.ts';
import type { SheetRow, Table } from './sheet.ts';
import { keyOf } from './units.ts';
import type { Unit } from './units.ts';

const MOST_FAULTS = 200;
const YES = 'yes y true 1 on x ja wahr oui vrai si inservice closed active'.split(' ');
const NO = 'no n false 0 off nein falsch non faux outofservice open inactive'.split(' ');
export const FLAG_WORDS = new Map([
  ...YES.map((word) => [word, true] as const),
  ...NO.map((word) => [word, false] as const),
]);
const UNLIMITED = /M(in|ax)(Mw|Mvar|Deg)$|atingMva$|^maxMwh?$|^vm(in|ax)$/;

/** Gathers faults, so that the user gets them all at once. */
export class Faults {
  readonly #messages: string[] = [];

  get count(): number {
    return this.#messages.length;
  }

  add(place: string, cause: string): void {
    if (this.#messages.push(place ? `${place}: ${cause}` : cause) >= MOST_FAULTS) this.throwAny();
  }

  throwAny(): void {
    if (!this.count) return;
    const many = `${this.count < MOST_FAULTS ? '' : 'At least '}${this.count} faults, so nothing was imported.`;
    throw new InputError([...(this.count > 1 ? [many] : []), ...this.#messages].join('\n'));
  }
}

interface Source {
  index: number;
  field: TableField;
  unit: Unit | undefined;
}

/** A table's rows by field. A cell that cannot be read is noted as a fault, and reads as empty. */
export function rowsOf(table: Table, kind: TableKind, match: TableMatch, faults: Faults): TableRow[] {
  const sources = new Map<string, Source>();
  match.columns.forEach((column, index) => {
    const field = FIELDS[kind].find(({ id }) => id === column.field);
    if (field)
      sources.set(field.id, { index, field, unit: field.units.find(({ name }) => name === column.unit) });
  });
  const shared = { table, sources, faults, decimalMark: match.decimalMark };
  return table.rows.map((row) => new TableRow(shared, row));
}

interface Shared extends Pick<TableMatch, 'decimalMark'> {
  table: Table;
  sources: Map<string, Source>;
  faults: Faults;
}

export class TableRow {
  isSound = true;
  readonly #shared: Shared;
  readonly #row: SheetRow;

  constructor(shared: Shared, row: SheetRow) {
    this.#shared = shared;
    this.#row = row;
    const { headers, sheet } = shared.table;
    if (!sheet.name && row.cells.slice(headers.length).some((cell) => cell !== ''))
      this.fault(
        null,
        'The row has more cells than the header. A decimal comma, or one in a name, may have split a cell.',
      );
    for (const [id, { field }] of shared.sources)
      if (field.required && !this.has(id) && !row.route) this.fault(id, 'The cell is empty.');
  }

  get route(): SheetRow['route'] {
    return this.#row.route;
  }

  fault(id: string | null, cause: string): undefined {
    const { table, sources, faults } = this.#shared;
    const index = id === null ? undefined : sources.get(id)?.index;
    const place = [placeOf(table.sheet, this.#row)];
    if (index !== undefined) {
      const header = quoted(table.headers[index]);
      place.push(table.sheet.layer ? `property ${header}` : `column ${columnLetters(index)} ${header}`);
    }
    this.isSound = false;
    faults.add(place.join(', '), cause);
    return undefined;
  }

  #cell(id: string): string | number | undefined {
    const cell = this.#row.cells[this.#shared.sources.get(id)?.index ?? -1] as
      SheetRow['cells'][number] | undefined;
    if (typeof cell === 'object') return this.fault(id, cell.problem);
    return this.has(id) ? cell : undefined;
  }

  has(id: string): boolean {
    const source = this.#shared.sources.get(id);
    const text = source ? shown(this.#row.cells[source.index]) : '';
    return text !== '' && !(source?.field.isNumber && /^([-–—]|n\/?a|null)$/i.test(text));
  }

  unit(id: string): string | undefined {
    return this.#shared.sources.get(id)?.unit?.name;
  }

  text(id: string): string | undefined {
    return this.#cell(id)?.toString();
  }

  /** Times the factor of the column's unit. */
  number(id: string, isAllowed?: [holds: (value: number) => boolean, wanted: string]): number | undefined {
    const cell = this.#cell(id);
    if (cell === undefined) return undefined;
    const unit = this.#shared.sources.get(id)?.unit;
    let value: number;
    try {
      value = typeof cell === 'number' ? cell : this.#parse(cell, id, unit);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.fault(id, error.message);
    }
    // Dividing by 1000 keeps 1.1 exact where multiplying by 0.001 would not.
    if (unit) value = unit.factor < 1 ? value / (1 / unit.factor) : value * unit.factor;
    if (!(Math.abs(value) < 1e30) && !UNLIMITED.test(id)) return this.fault(id, 'The number is too large.');
    if (isAllowed && !isAllowed[0](value))
      return this.fault(id, `${quoted(String(cell))} must be ${isAllowed[1]}.`);
    return value;
  }

  /** A cell may repeat its column's unit, and a cost may carry a currency sign. */
  #parse(text: string, id: string, unit: Unit | undefined): number {
    const bare = /cost|price/i.test(id) ? text.replace(/\p{Sc}/u, '').trim() : text;
    const [, digits = bare, suffix = ''] = /^(.*\d)\s*(\D+)$/.exec(bare.slice(0, 80)) ?? [];
    const { decimalMark } = this.#shared;
    if (suffix === '%' && (unit?.name === 'p.u.' || id === 'powerFactor' || id === 'tap'))
      return parseNumber(digits, decimalMark) / 100;
    const repeatsUnit =
      unit && (unit.keys.includes(keyOf(suffix)) || (suffix === '%' && unit.name.startsWith('%')));
    return parseNumber(repeatsUnit ? digits : bare, decimalMark);
  }

  /** The given numbers among these fields. */
  numbers<K extends string>(...ids: K[]): Partial<Record<K, number>> {
    return given(Object.fromEntries(ids.map((id) => [id, this.number(id)]))) as Partial<Record<K, number>>;
  }

  choice<V>(id: string, words: ReadonlyMap<string, V>, wanted: string): V | undefined {
    const text = this.text(id);
    if (text === undefined) return undefined;
    return words.get(keyOf(text)) ?? this.fault(id, `${quoted(text)} must be ${wanted}.`);
  }

  flag(id: string): boolean | undefined {
    return this.choice(id, FLAG_WORDS, 'yes or no');
  }
}

/** Without the undefined values, so that an empty cell changes nothing. */
export function given<T extends object>(values: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as object;
}

type Rule = [holds: (value: number) => boolean, wanted: string];
export const POSITIVE: Rule = [(value) => value > 0, 'above 0'];
export const NOT_NEGATIVE: Rule = [(value) => value >= 0, '0 or more'];
export const within = (low: number, high: number): Rule => [
  (value) => value >= low && value <= high,
  `from ${low} to ${high}`,
];
export const wholeUpTo = (high: number): Rule => [
  (value) => Number.isInteger(value) && value >= 0 && value <= high,
  `a whole number from 0 to ${high}`,
];
