/** A linear expression. It is never changed in place, and a column may stand in it more than once. */
export interface Linear {
  readonly constant: number;
  readonly columns: readonly number[];
  readonly factors: readonly number[];
}

export interface Variable extends Linear {
  readonly index: number;
}

/** A constant, an expression, or a factor with an expression. */
export type Term = number | Linear | readonly [number, Linear];

export function sum(terms: Iterable<Term>): Linear {
  const columns: number[] = [];
  const factors: number[] = [];
  let constant = 0;
  for (const term of terms) {
    if (typeof term === 'number') {
      constant += term;
      continue;
    }
    const [factor, linear] = 'columns' in term ? [1, term] : term;
    if (factor === 0) continue;
    constant += factor * linear.constant;
    linear.columns.forEach((column, at) => {
      columns.push(column);
      factors.push(factor * linear.factors[at]);
    });
  }
  return { constant, columns, factors };
}

export function valueOf({ constant, columns, factors }: Linear, values: Float64Array): number {
  return columns.reduce((total, column, at) => total + factors[at] * values[column], constant);
}

/** A linear or mixed-integer program to minimize. Rows and columns may be added between solves. */
export class Model {
  readonly columns = {
    names: [] as string[],
    lower: [] as number[],
    upper: [] as number[],
    cost: [] as number[],
    integer: [] as boolean[],
  };
  readonly rows = { names: [] as string[], lower: [] as number[], upper: [] as number[] };
  /** By rows. */
  readonly matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  costOffset = 0;

  variable(name: string, lower = -Infinity, upper = Infinity): Variable {
    const { columns } = this;
    columns.lower.push(lower);
    columns.upper.push(upper);
    columns.cost.push(0);
    columns.integer.push(false);
    const index = columns.names.push(name) - 1;
    return { index, constant: 0, columns: [index], factors: [1] };
  }

  integer(name: string, lower: number, upper: number): Variable {
    const variable = this.variable(name, lower, upper);
    this.columns.integer[variable.index] = true;
    return variable;
  }

  binary(name: string): Variable {
    return this.integer(name, 0, 1);
  }

  /** Returns the row's index, by which its dual is found. */
  between(name: string, lower: number, terms: Iterable<Term>, upper: number): number {
    const { constant, columns, factors } = sum(terms);
    const merged = new Map<number, number>();
    columns.forEach((column, at) => merged.set(column, (merged.get(column) ?? 0) + factors[at]));
    for (const [column, factor] of merged) {
      if (!Number.isFinite(factor))
        throw new Error(`Row ${name} has the factor ${factor} on ${this.columns.names[column]}`);
      if (factor === 0) continue;
      this.matrix.indices.push(column);
      this.matrix.values.push(factor);
    }
    this.matrix.starts.push(this.matrix.indices.length);
    this.rows.lower.push(lower - constant);
    this.rows.upper.push(upper - constant);
    return this.rows.names.push(name) - 1;
  }

  equal(name: string, terms: Iterable<Term>, value = 0): number {
    return this.between(name, value, terms, value);
  }

  atMost(name: string, terms: Iterable<Term>, upper = 0): number {
    return this.between(name, -Infinity, terms, upper);
  }

  atLeast(name: string, terms: Iterable<Term>, lower = 0): number {
    return this.between(name, lower, terms, Infinity);
  }

  /** Asks that |expression| ≤ reach, where the reach may itself depend on variables. */
  within(name: string, expression: Linear, reach: Linear): void {
    this.atMost(`${name}_up`, [expression, [-1, reach]]);
    this.atLeast(`${name}_down`, [expression, reach]);
  }

  addCost(terms: Iterable<Term>): void {
    const { constant, columns, factors } = sum(terms);
    this.costOffset += constant;
    columns.forEach((column, at) => (this.columns.cost[column] += factors[at]));
  }
}
