import { InputError } from '../../../src-shared/errors.ts';
import { count, listed } from '../../../src-shared/text.ts';
import type { Model } from '../../solver/model.ts';
import { quoted } from '../faults.ts';

/** Only in files: it carries the constant part of the objective. */
export const CONSTANT_COLUMN = 'constant';

/** Wider than any solver's own, since files round their numbers. */
const TOLERANCE = 1e-4;

/** A value for each column. Solvers may leave out those that are 0, and may list rows too. */
export function columnValues({ columns, rows }: Model, named: ReadonlyMap<string, number>): Float64Array {
  const known = new Set([...columns.names, ...rows.names, CONSTANT_COLUMN]);
  const unknown = [...named.keys()].filter((name) => !known.has(name));
  if (unknown.length)
    throw new InputError(
      `It solves another model: this one lacks ${count(unknown.length, 'variable')} of it, ${listed(unknown.map(quoted), 3)}. Use the network and settings that the model was written with.`,
    );
  return Float64Array.from(columns.names, (name, at) => {
    const value = named.get(name) ?? 0;
    if (!columns.integer[at]) return value;
    const whole = Math.round(value);
    if (Math.abs(value - whole) > TOLERANCE)
      throw new InputError(`${name} is ${value}, not a whole number. This solves only the relaxation.`);
    if (whole < columns.lower[at] || whole > columns.upper[at])
      throw new InputError(
        `${name} is ${whole}, but must be from ${columns.lower[at]} to ${columns.upper[at]}.`,
      );
    return whole;
  });
}

/** The names of the bounds and rows that the values break. */
export function brokenBy({ columns, rows, matrix }: Model, values: Float64Array): string[] {
  const outside = (value: number, lower: number, upper: number, size: number): boolean =>
    Math.max(lower - value, value - upper) > TOLERANCE * Math.max(1, size);
  return [
    ...columns.names.filter((_, at) => outside(values[at], columns.lower[at], columns.upper[at], 1)),
    ...rows.names.filter((_, row) => {
      let [total, size] = [0, 0];
      for (let at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
        total += matrix.values[at] * values[matrix.indices[at]];
        size += Math.abs(matrix.values[at]);
      }
      return outside(total, rows.lower[row], rows.upper[row], size / 100);
    }),
  ];
}

export function objectiveAt({ columns, costOffset }: Model, values: Float64Array): number {
  return columns.cost.reduce((total, cost, at) => total + cost * values[at], costOffset);
}
