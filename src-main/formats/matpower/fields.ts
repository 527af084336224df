import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Row } from '../../../src-shared/network.ts';
import { PlacedError } from '../faults.ts';
import { checkNesting, MAX_FIELDS } from '../limits.ts';
import type { Budget } from '../limits.ts';
import { sizeOf } from '../matlab/values.ts';
import type { Struct, Value } from '../matlab/values.ts';

export type Cell = number | string;

export interface Field extends Omit<Row<'carriedTables'>, 'id' | 'name'> {
  lines?: number[];
  /** Written above the field, for those who read the file. */
  heading?: string;
}

/** A case as `.m` and `.mat` files both hold it. Fields of inner structs have dotted names. */
export type Fields = Map<string, Field>;

export const BUS_TYPES = ['load', 'voltage', 'reference', 'isolated'] as const;

const words = (names: string): string[] => names.split(' ');
const BRANCH = words('f_bus t_bus br_r br_x br_b rate_a rate_b rate_c tap shift br_status angmin angmax');

/** The columns that the network's own fields hold. */
export const COLUMNS = {
  bus: words('bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin'),
  gen: words('bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin'),
  branch: BRANCH,
  ne_branch: [...BRANCH, 'construction_cost'],
  ne_gen: words('gen_bus pmax pmin qmax qmin vg max_units construction_cost'),
};
export type MainTable = keyof typeof COLUMNS;
export const VERSION_2_GEN_WIDTH = 21;

export function textField(text: string): Field {
  return { form: 'text', columnNames: null, rows: [[text]] };
}

export function numberField(number: number): Field {
  return { form: 'matrix', columnNames: null, rows: [[number]] };
}

/** A matrix where every cell is a number, and else a cell array. */
export function tableField(rows: Cell[][], columnNames: string[] | null = null): Field {
  const isNumeric = rows.every((row) => row.every((cell) => typeof cell === 'number'));
  return { form: isNumeric ? 'matrix' : 'cells', columnNames, rows };
}

/** Removes a field, so that what is left at the end is what nothing has read. */
export function take(fields: Fields, name: string): Field | undefined {
  const field = fields.get(name);
  fields.delete(name);
  return field;
}

export function rowFault(name: string, field: Field, index: number, cause: string): InputError {
  const row = `row ${index + 1} of ${name}`;
  const line = field.lines?.[index];
  return new PlacedError(line ? `line ${line} (${row})` : row, cause);
}

export function flatten(struct: Struct, budget: Budget, summary: ImportSummary): Fields {
  const fields: Fields = new Map();
  let visited = 0;
  const visit = (name: string, value: Value, depth: number): void => {
    checkNesting(depth);
    if (++visited > MAX_FIELDS) throw new InputError(`The case exceeds the limit of ${MAX_FIELDS} fields.`);
    budget.spend(name.length);
    if (value.kind === 'struct') {
      for (const [key, inner] of value.fields) visit(depth ? `${name}.${key}` : key, inner, depth + 1);
      return;
    }
    const field = fieldOf(value, budget);
    if (field) fields.set(name, field);
    else summary.leftOut.push(`The field ${name}, whose cells hold more than single numbers and text.`);
  };
  visit('', struct, 0);
  return fields;
}

function fieldOf(value: Exclude<Value, Struct>, budget: Budget): Field | null {
  if (value.kind === 'text') {
    budget.spend(value.text.length);
    return textField(value.text);
  }
  budget.spendOnTable(value.rows.length, value.width);
  const about = { form: value.kind, columnNames: value.columnNames ?? null, lines: value.lines };
  if (!value.width) return { ...about, rows: [] };
  if (value.kind === 'matrix') return { ...about, rows: value.rows };
  const cellOf = (cell: Value): Cell | null => {
    if (cell.kind === 'matrix') return sizeOf(cell) > 1 ? null : (cell.rows[0]?.[0] ?? '');
    if (cell.kind !== 'text') return null;
    budget.spend(cell.text.length);
    return cell.text;
  };
  const rows = value.rows.map((row) => row.map(cellOf));
  return rows.some((row) => row.includes(null)) ? null : { ...about, rows: rows as Cell[][] };
}

/** The case among a workspace's variables: a struct, `mpc` for choice, or else the tables themselves. */
export function caseAmong(variables: ReadonlyMap<string, Value>): Struct {
  const isCase = (value: Value | undefined): value is Struct =>
    value?.kind === 'struct' && value.fields.has('bus');
  const found = [variables.get('mpc'), ...variables.values()].filter(isCase);
  if (found.length > 1 && found[0] !== variables.get('mpc'))
    throw new InputError('The file holds several cases. Name the one to read mpc.');
  if (found.length) return found[0];
  const tables = [...variables].filter(([name]) => /^(baseMVA|bus|gen|branch|areas|gencost)$/.test(name));
  return { kind: 'struct', fields: new Map(tables) };
}
