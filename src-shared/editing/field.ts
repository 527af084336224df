import { findRow } from '../elements.ts';
import { InputError } from '../errors.ts';
import type { Bus, Network } from '../network.ts';
import { listed } from '../text.ts';

export type Value = string | number | boolean | null;

export interface Choice {
  value: Value;
  label: string;
}

/** One editable fact about a row. The inspector, the tables and pasting all work from these. */
export interface Field<R> {
  key: string;
  label: string;
  kind: 'text' | 'number' | 'boolean' | 'choice';
  /** The inspector's heading. */
  group: string;
  unit?: string | ((network: Network) => string);
  help?: string;
  get(row: R, network: Network): Value;
  /** Throws `InputError` for a value that the row cannot take. */
  set(row: R, value: Value, network: Network): R;
  choices?(row: R, network: Network): Choice[];
  /** Absent where it always applies. */
  applies?(row: R, network: Network): boolean;
  /** Whether the value follows a type or the drawing, or was typed over that. Setting null undoes the typing. */
  origin?(row: R, network: Network): 'derived' | 'typed' | null;
}

type Notes<R> = Partial<Field<R>>;

/** Makes the fields that are stored as they are shown. */
export function fieldsOf<R>(group: string): Record<
  'text' | 'number' | 'boolean',
  (key: keyof R & string, label: string, notes?: Notes<R>) => Field<R>
> & {
  choice(key: keyof R & string, label: string, labels: Record<string, string>, notes?: Notes<R>): Field<R>;
} {
  const maker =
    (kind: Field<R>['kind']) =>
    (key: keyof R & string, label: string, notes: Notes<R> = {}): Field<R> => ({
      ...{ key, label, kind, group },
      get: (row) => row[key] as Value,
      set: (row, value) => ({ ...row, [key]: value }),
      ...notes,
    });
  return {
    text: maker('text'),
    number: maker('number'),
    boolean: maker('boolean'),
    choice: (key, label, labels, notes) =>
      maker('choice')(key, label, {
        choices: () => Object.entries(labels).map(([value, label]) => ({ value, label })),
        ...notes,
      }),
  };
}

export function busNumbered({ buses }: Network, number: Value): Bus {
  const bus = buses.find((each) => each.number === number);
  if (!bus) throw new InputError(number === null ? 'a bus number is needed' : `there is no bus ${number}`);
  return bus;
}

/** Users know a bus by its number, and rows by its id. */
export function busField<R>(key: keyof R & string, label: string): Field<R> {
  return fieldsOf<R>('').number(key, label, {
    get: (row, network) => findRow(network, 'buses', row[key] as number)?.number ?? null,
    set: (row, number, network) => ({ ...row, [key]: busNumbered(network, number).id }),
  });
}

export function unitOf<R>({ unit }: Field<R>, network: Network): string {
  return typeof unit === 'function' ? unit(network) : (unit ?? '');
}

/**
 * Reads a number as typed or as a spreadsheet gives it, in any locale, or returns NaN. With both marks, the
 * last is the decimal one. A single mark is decimal too, and one that repeats groups thousands.
 */
export function parseNumber(text: string): number {
  let digits = text.replace(/[\s'’]/g, '').replace('−', '-');
  if (/^[+-]?(inf|infinity|∞)$/i.test(digits)) return digits.startsWith('-') ? -Infinity : Infinity;
  const grouped = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?$/.exec(digits);
  if (grouped && (grouped[2] || grouped[3])) digits = digits.replaceAll(grouped[1], '');
  digits = digits.replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? Number(digits) : NaN;
}

/** Short enough to read, and never grouped, so that it reads back as it is. */
export function showNumber(value: number, digits = 5): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', '∞');
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export function showValue<R>(field: Field<R>, row: R, network: Network, digits?: number): string {
  if (field.applies?.(row, network) === false) return '';
  const value = field.get(row, network);
  if (field.choices) return field.choices(row, network).find((choice) => choice.value === value)?.label ?? '';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return typeof value === 'number' ? showNumber(value, digits) : (value ?? '');
}

export function parseValue<R>(field: Field<R>, row: R, network: Network, text: string): Value {
  const word = text.trim().toLowerCase();
  if (field.kind === 'text') return text.trim();
  if (field.kind === 'number') {
    const value = word ? parseNumber(word) : null;
    if (Number.isNaN(value)) throw new InputError(`"${text}" is not a number`);
    return value;
  }
  if (field.kind === 'boolean') {
    if (/^(yes|y|true|1|x)$/.test(word)) return true;
    if (/^(no|n|false|0|)$/.test(word)) return false;
    throw new InputError(`"${text}" is neither yes nor no`);
  }
  const choices = field.choices?.(row, network) ?? [];
  const starting = choices.filter(({ label }) => word && label.toLowerCase().startsWith(word));
  const choice =
    choices.find(({ label }) => label.toLowerCase() === word) ?? (starting.length === 1 ? starting[0] : null);
  if (!choice) throw new InputError(`"${text}" is not one of ${listed(choices.map(({ label }) => label))}`);
  return choice.value;
}
