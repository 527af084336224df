import { put, remove } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { newBus, nextId } from '../../../src-shared/defaults.ts';
import { TABLE_NAMES } from '../../../src-shared/network.ts';
import type { Bus, Network, Row, TableName } from '../../../src-shared/network.ts';
import { quoted } from '../faults.ts';
import { ORIGIN_TABLE } from '../geodesy.ts';
import type { Place } from '../geodesy.ts';
import type { TableRow } from './row.ts';

/** A bus's label in its table where that is neither its number nor its name, such as "B12". */
export const CODE_KEY = 'table.code';

const nameKey = (name: unknown): string => String(name).normalize().replace(/\s+/g, ' ').trim().toLowerCase();

export function busNumberIn(text: string): number | null {
  return /^\d{1,15}([.,]0{1,2})?$/.test(text) ? parseInt(text) : null;
}

/** The network as the tables leave it. The original is never touched. */
export class Draft {
  readonly original: Network;
  readonly network: Network;
  readonly assumed = new Set<string>();
  /** The bases of the file's per-unit values and costs, which may differ from the project's. */
  readonly fileBases: { baseMva: number; costUnit: number };
  /** Buses that the tables add without a type. */
  readonly untyped = new Set<number>();
  /** With no table of buses and none in the network, a bus exists by being named. */
  createsBuses = false;
  /** The file states its base power. */
  knowsBase = false;
  readonly #places = new Map<TableName, Map<number, number>>();
  readonly #busByNumber = new Map<number, number>();
  readonly #busesByName = new Map<string, Set<number>>();
  #highestNumber = 0;

  constructor(original: Network) {
    this.original = original;
    this.network = {
      ...original,
      ...Object.fromEntries(TABLE_NAMES.map((table) => [table, [...original[table]]])),
    };
    this.fileBases = { ...original.properties };
    for (const table of TABLE_NAMES)
      this.#places.set(table, new Map(original[table].map(({ id }, k) => [id, k])));
    for (const bus of original.buses) this.#index(bus);
  }

  nextId(table: TableName): number {
    return nextId(this.network[table]);
  }

  put<T extends TableName>(table: T, row: Row<T>): void {
    const rows = this.network[table] as Row<T>[];
    const places = this.#places.get(table);
    const place = places?.get(row.id) ?? rows.length;
    rows[place] = row;
    places?.set(row.id, place);
    if (table === 'buses') this.#index(row as Bus);
  }

  clear(table: TableName): void {
    this.network[table] = [];
    this.#places.get(table)?.clear();
  }

  bus(id: number): Bus {
    return this.network.buses[this.#places.get('buses')?.get(id) ?? -1];
  }

  #index({ id, number, name, carried }: Bus): void {
    this.#busByNumber.set(number, id);
    this.reserveNumber(number);
    for (const key of [name, carried[CODE_KEY] ?? ''].map(nameKey).filter(Boolean))
      this.#busesByName.set(key, (this.#busesByName.get(key) ?? new Set<number>()).add(id));
  }

  reserveNumber(number: number): void {
    this.#highestNumber = Math.max(this.#highestNumber, number);
  }

  /** A whole number is a bus's number. Anything else is its name, in any letter case. */
  busesCalled(label: string, byNameOnly = false): Bus[] {
    const number = byNameOnly ? null : busNumberIn(label);
    const ids = number === null ? this.#busesByName.get(nameKey(label)) : [this.#busByNumber.get(number)];
    return [...(ids ?? [])].flatMap((id) => (id === undefined ? [] : [this.bus(id)]));
  }

  /** Not yet in the network. */
  newBus(number: number | null, name: string): Bus {
    const id = this.nextId('buses');
    this.untyped.add(id);
    return newBus({ id, number: number ?? this.#highestNumber + 1, name, baseKv: 0 });
  }

  busIn(row: TableRow, id: string): Bus | undefined {
    const label = row.text(id);
    if (label === undefined) return undefined;
    const [bus, other] = this.busesCalled(label);
    if (other)
      return row.fault(
        id,
        `Buses ${bus.number} and ${other.number} are both named ${quoted(label)}. Use the number.`,
      );
    if (bus || !this.createsBuses) return bus ?? row.fault(id, `There is no bus ${quoted(label)}.`);
    const number = busNumberIn(label);
    const made = this.newBus(number, number === null ? label : '');
    this.put('buses', made);
    this.assumed.add('There is no table of buses, so each bus that is named is made, with no voltage level.');
    return made;
  }

  /** In the project's cost unit. */
  costIn(row: TableRow, id = 'cost', isAllowed?: Parameters<TableRow['number']>[1]): number | undefined {
    const cost = row.number(id, isAllowed);
    const scale = row.unit(id) === 'cost unit' ? this.fileBases.costUnit : 1;
    const { costUnit } = this.network.properties;
    return cost === undefined || scale === costUnit ? cost : (cost * scale) / costUnit;
  }

  setOrigin(origin: Place): void {
    const columnNames = ['longitude', 'latitude'];
    this.put('carriedTables', {
      id: this.nextId('carriedTables'),
      name: ORIGIN_TABLE,
      columnNames,
      form: 'matrix',
      rows: [origin],
    });
  }

  /**
   * Finds the row of the original that a table's row stands for, each at most once, so that importing a table
   * again updates what it added before.
   */
  matcher<T extends TableName>(
    table: T,
    keyOf: (row: Row<T>) => string,
  ): (key: string) => Row<T> | undefined {
    const waiting = Map.groupBy((this.original[table] as Row<T>[]).toReversed(), keyOf);
    return (key) => waiting.get(key)?.pop();
  }

  changes(): Change[] {
    const { original, network } = this;
    const same = (a: object, b: object | undefined): boolean =>
      a === b || (!!b && Object.entries(a).every(([key, value]) => sameValue(value, b[key as keyof object])));
    const rows = TABLE_NAMES.flatMap((table) => [
      ...original[table].flatMap(({ id }) => (this.#places.get(table)?.has(id) ? [] : [remove(table, id)])),
      ...network[table].flatMap((row, k) => (same(row, original[table][k]) ? [] : [put(table, row)])),
    ]);
    return same(network.properties, original.properties)
      ? rows
      : [{ table: 'properties', row: network.properties }, ...rows];
  }
}

function sameValue(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));
}
