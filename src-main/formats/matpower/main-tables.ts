import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Branch, Bus, CandidateUnit, Generator } from '../../../src-shared/network.ts';
import { impliedKind } from '../branch-kind.ts';
import { BUS_TYPES, COLUMNS, rowFault, take } from './fields.ts';
import type { Field, Fields, MainTable } from './fields.ts';

type Carried = Bus['carried'];

const LIMITS = /^([VPQ]m(ax|in)|[pq]m(ax|in)|rate_.|angm(ax|in))$/;
/** What a candidate table may leave out, and the value that then holds. */
const OPTIONAL = new Map(
  Object.entries({
    ...{
      br_b: 0,
      rate_a: 0,
      rate_b: 0,
      rate_c: 0,
      tap: 0,
      shift: 0,
      br_status: 1,
      angmin: -360,
      angmax: 360,
    },
    ...{ pmin: 0, vg: 1, max_units: 1 },
  }),
);

/** One of the five tables of elements, checked, with its columns in their usual order. */
export class MainRows {
  readonly rows: number[][];
  readonly #name: MainTable;
  readonly #field: Field;
  /** Names of the columns past the usual ones, where the file gives them. */
  #extraNames: string[] | null = null;

  constructor(fields: Fields, name: MainTable, summary: ImportSummary) {
    this.#name = name;
    this.#field = take(fields, name) ?? { form: 'matrix', columnNames: null, rows: [] };
    if (this.#field.form !== 'matrix') throw new InputError(`The ${name} table is not a matrix of numbers.`);
    this.rows = this.#field.rows as number[][];
    if (!this.rows.length) return;
    const columns = COLUMNS[name];
    const { columnNames } = this.#field;
    if (columnNames && name.startsWith('ne_')) this.rows = this.#inUsualOrder(columnNames, summary);
    else if (name === 'branch' && this.rows[0].length === columns.indexOf('angmin'))
      this.rows = this.rows.map((row) => [...row, -360, 360]);
    if (this.rows[0].length < columns.length)
      throw this.fault(0, `The table has ${this.rows[0].length} columns, but needs ${columns.length}.`);
    this.#checkNumbers(columns);
  }

  fault(index: number, cause: string): InputError {
    return rowFault(this.#name, this.#field, index, cause);
  }

  /** Extra columns that are all 0 are what an export pads a row with, so they need no keeping. */
  carriedOf(row: number[]): Carried {
    const usual = COLUMNS[this.#name].length;
    if (row.length === usual) return {};
    const extra = row.slice(usual);
    const key = `mpc.${this.#name}`;
    if (!this.#extraNames) return extra.some((value) => value !== 0) ? { [key]: extra } : {};
    const entries = this.#extraNames.map((name, k): [string, number] => [`${key}.${name}`, extra[k]]);
    return Object.fromEntries(entries.filter(([, value]) => !Number.isNaN(value)));
  }

  #checkNumbers(columns: string[]): void {
    const mayBeInfinite = columns.map((column) => LIMITS.test(column));
    this.rows.forEach((row, index) => {
      for (let k = 0; k < columns.length; k++)
        if (!Number.isFinite(row[k]) && (Number.isNaN(row[k]) || !mayBeInfinite[k]))
          throw this.fault(index, `${columns[k]} is ${row[k]}, but must be a number.`);
    });
  }

  #inUsualOrder(given: string[], summary: ImportSummary): number[][] {
    checkColumnNames(this.#name, this.#field);
    const columns = COLUMNS[this.#name];
    const lowered = given.map((name) => name.toLowerCase());
    const sources = columns.map((column) => lowered.indexOf(column));
    for (const column of columns.filter((_, k) => sources[k] < 0)) {
      if (!OPTIONAL.has(column)) throw this.fault(0, `The table has no column ${column}.`);
      summary.assumed.push(
        `${this.#name} has no column ${column}, which is taken as ${OPTIONAL.get(column)}.`,
      );
    }
    const extras = [...given.keys()].filter((k) => !sources.includes(k));
    if (!given.includes('column_' + (columns.length + 1))) this.#extraNames = extras.map((k) => given[k]);
    return this.rows.map((row) => [
      ...columns.map((column, k) => row[sources[k]] ?? OPTIONAL.get(column)),
      ...extras.map((k) => row[k]),
    ]);
  }
}

export function checkColumnNames(name: string, field: Field): void {
  const { columnNames, rows } = field;
  if (!columnNames || !rows.length) return;
  if (columnNames.length !== rows[0].length)
    throw rowFault(
      name,
      field,
      0,
      `${columnNames.length} columns are named, but there are ${rows[0].length}.`,
    );
  if (new Set(columnNames).size < columnNames.length)
    throw rowFault(name, field, 0, 'Two columns have the same name.');
}

export function readBuses(table: MainRows): Map<number, Bus> {
  const byNumber = new Map<number, Bus>();
  table.rows.forEach((row, index) => {
    const number = row[0];
    if (!Number.isSafeInteger(number) || number < 0)
      throw table.fault(index, `The bus number ${number} is not a positive whole number.`);
    if (byNumber.has(number)) throw table.fault(index, `Bus ${number} is listed twice.`);
    const type = BUS_TYPES[row[1] - 1];
    if (!type) throw table.fault(index, `The bus type is ${row[1]}, but must be 1, 2, 3 or 4.`);
    byNumber.set(number, {
      id: index + 1,
      number,
      name: '',
      type,
      loadMw: row[2],
      loadMvar: row[3],
      activeResponse: null,
      reactiveResponse: null,
      shuntMw: row[4],
      shuntMvar: row[5],
      vm: row[7],
      vaDeg: row[8],
      baseKv: row[9],
      vmin: row[12],
      vmax: row[11],
      area: row[6],
      zone: row[10],
      xKm: null,
      yKm: null,
      banksAllowed: false,
      starPoint: false,
      priority: 1,
      damaged: false,
      carried: table.carriedOf(row),
    });
  });
  return byNumber;
}

function busAt(table: MainRows, buses: Map<number, Bus>, index: number, column: number): Bus {
  const number = table.rows[index][column];
  const bus = buses.get(number);
  if (!bus) throw table.fault(index, `Bus ${number} is not in the bus table.`);
  return bus;
}

export function readBranches(table: MainRows, buses: Map<number, Bus>, existing: Branch[] | null): Branch[] {
  return table.rows.map((row, index): Branch => {
    const from = busAt(table, buses, index, 0);
    const to = busAt(table, buses, index, 1);
    return {
      id: (existing?.length ?? 0) + index + 1,
      name: '',
      kind: impliedKind(
        { tap: row[8], shiftDeg: row[9], rPu: row[2], xPu: row[3], candidate: !!existing },
        from,
        to,
      ),
      fromBusId: from.id,
      toBusId: to.id,
      candidate: existing !== null,
      inService: row[10] !== 0,
      switchable: true,
      pin: 'free',
      rPu: row[2],
      xPu: row[3],
      bPu: row[4],
      ratingMva: row[5],
      emergencyRatingMva: row[6],
      shortTermRatingMva: row[7],
      tap: row[8],
      shiftDeg: row[9],
      tapChanger: null,
      angleMinDeg: row[11],
      angleMaxDeg: row[12],
      cost: existing ? row[13] : 0,
      lengthKm: null,
      typeId: null,
      typed: [],
      damaged: false,
      carried: table.carriedOf(row),
    };
  });
}

export function readGenerators(table: MainRows, buses: Map<number, Bus>): Generator[] {
  return table.rows.map((row, index) => ({
    id: index + 1,
    name: '',
    busId: busAt(table, buses, index, 0).id,
    inService: row[7] > 0,
    pMw: row[1],
    qMvar: row[2],
    pMinMw: row[9],
    pMaxMw: row[8],
    qMinMvar: row[4],
    qMaxMvar: row[3],
    vg: row[5],
    baseMva: row[6],
    activeCost: null,
    reactiveCost: null,
    profile: 'none',
    damaged: false,
    carried: table.carriedOf(row),
  }));
}

export function readCandidateUnits(table: MainRows, buses: Map<number, Bus>): CandidateUnit[] {
  return table.rows.map((row, index) => {
    const [, pMaxMw, pMinMw, qMaxMvar, qMinMvar, vg, maxUnits, cost] = row;
    if (!Number.isSafeInteger(maxUnits) || maxUnits < 0)
      throw table.fault(index, `max_units is ${maxUnits}, but must be a whole number from 0 up.`);
    return {
      id: index + 1,
      busId: busAt(table, buses, index, 0).id,
      name: '',
      ...{ pMinMw, pMaxMw, qMinMvar, qMaxMvar, cost, costPerMwh: 0, vg, maxUnits },
      pin: 'free',
      typeId: null,
      carried: table.carriedOf(row),
    };
  });
}
