import { InputError } from '../../../src-shared/errors.ts';
import { placed, quoted } from '../faults.ts';
import type { Budget } from '../limits.ts';
import { FUNCTIONS, holds } from './functions.ts';
import type { Builtin } from './functions.ts';
import { extentOf, replaced, select, without } from './indexing.ts';
import type { Subscript } from './indexing.ts';
import { binary, concatenate, range, rectangle, unary } from './operators.ts';
import type { Expression, List, Reference, Statement, Step } from './syntax.ts';
import { asMatrix, asNumber, EMPTY, scalar, sizeOf, text, truth } from './values.ts';
import type { Cells, Matrix, Value } from './values.ts';

/** What a file may call besides the pure functions. A script is the variables that it sets. */
export interface Library {
  functions: ReadonlyMap<string, Builtin>;
  scripts: ReadonlyMap<string, ReadonlyMap<string, Value>>;
}

/** Runs the statements and returns the variables that they leave. */
export function evaluate(body: Statement[], library: Library, budget: Budget): Map<string, Value> {
  const evaluator = new Evaluator(library, budget);
  evaluator.run(body);
  return evaluator.variables;
}

function asArray(value: Value): Matrix | Cells {
  return value.kind === 'cells' ? value : asMatrix(value);
}

class Evaluator {
  readonly variables = new Map<string, Value>();
  readonly #library: Library;
  readonly #budget: Budget;
  /** What `end` stands for in each subscript being evaluated. */
  readonly #ends: number[] = [];

  constructor(library: Library, budget: Budget) {
    this.#library = library;
    this.#budget = budget;
  }

  /** False once `return` has been met. */
  run(body: Statement[]): boolean {
    return body.every((statement) => {
      try {
        return this.#execute(statement);
      } catch (error) {
        throw placed(error, `line ${statement.line}`);
      }
    });
  }

  #execute(statement: Statement): boolean {
    switch (statement.kind) {
      case 'return':
        return false;
      case 'if': {
        const arm = statement.arms.find(({ condition }) => !condition || this.#holds(condition));
        return this.run(arm?.body ?? []);
      }
      case 'call': {
        const script = this.#library.scripts.get(statement.name);
        if (!script) throw unknownName(statement.name);
        this.#budget.spend(script.size);
        for (const [name, value] of script) this.variables.set(name, value);
        return true;
      }
      case 'assign-many': {
        const { names, value } = statement;
        const isCall =
          value.kind === 'reference' && !this.variables.has(value.name) && value.steps.length < 2;
        const values = isCall ? this.#call(value) : [this.#value(value)];
        if (values.length < names.length)
          throw new InputError(`${names.length} values are assigned, but there are only ${values.length}.`);
        names.forEach((name, k) => name && this.variables.set(name, values[k]));
        return true;
      }
      case 'assign': {
        const { target, columnNames } = statement;
        let value = this.#value(statement.value);
        if (columnNames && 'rows' in value) value = { ...value, columnNames };
        this.variables.set(target.name, this.#stored(this.variables.get(target.name), target.steps, value));
        return true;
      }
    }
  }

  /** `container` with `value` at the end of `steps`. */
  #stored(container: Value | undefined, [step, ...rest]: Step[], value: Value): Value {
    if (!step) return value;
    const isBlank = !container || (container.kind === 'matrix' && !sizeOf(container));
    if ('field' in step) {
      if (!isBlank && container.kind !== 'struct') throw notStruct(step.field);
      const fields = new Map(container?.kind === 'struct' ? container.fields : []);
      this.#budget.spend(8 * fields.size);
      return {
        kind: 'struct',
        fields: fields.set(step.field, this.#stored(fields.get(step.field), rest, value)),
      };
    }
    if (rest.length) throw new InputError('Struct arrays and nested indices are not supported.');
    const array = asArray(container ?? EMPTY);
    const subscripts = this.#subscripts(array, step.subscripts);
    if (step.bracket === '(' && value === EMPTY)
      return { ...array, ...without<unknown>(this.#budget, array, subscripts) } as Value;
    const source: Value = step.bracket === '{' ? { kind: 'cells', rows: [[value]], width: 1 } : value;
    if (source.kind === 'cells' && (array.kind === 'cells' || isBlank))
      return { ...replaced(this.#budget, array as Cells, subscripts, source, EMPTY), kind: 'cells' };
    const [matrix, numbers] = [asMatrix(array), asMatrix(source)];
    const logical = numbers.logical && (isBlank || matrix.logical);
    return { ...replaced(this.#budget, matrix, subscripts, numbers, 0), kind: 'matrix', logical };
  }

  #holds(condition: Expression): boolean {
    return holds(this.#budget, this.#value(condition));
  }

  #value(expression: Expression): Value {
    const budget = this.#budget;
    switch (expression.kind) {
      case 'number':
        return scalar(expression.value);
      case 'string':
        return text(expression.text);
      case 'reference':
        return this.#read(expression);
      case 'list':
        return this.#list(expression);
      case 'unary':
        return unary(budget, expression.operator, this.#value(expression.operand));
      case 'binary': {
        const { operator, left, right } = expression;
        if (operator === '&&') return truth(this.#holds(left) && this.#holds(right));
        if (operator === '||') return truth(this.#holds(left) || this.#holds(right));
        return binary(budget, operator, asMatrix(this.#value(left)), asMatrix(this.#value(right)));
      }
      case 'range': {
        const { from, step, to } = expression;
        const number = (each: Expression): number => asNumber(this.#value(each));
        return range(budget, number(from), step ? number(step) : 1, number(to));
      }
      case 'last':
      case 'all': {
        const end = this.#ends.at(-1);
        if (expression.kind === 'last' && end !== undefined) return scalar(end);
        throw new InputError('A lone ":" or "end" can stand only in an index.');
      }
    }
  }

  #list({ bracket, rows, lines }: List): Value {
    const values = rows.map((row, k) => {
      if (typeof row[0] === 'number') return row as number[];
      try {
        return (row as Expression[]).map((element) => this.#value(element));
      } catch (error) {
        throw placed(error, `line ${lines[k]}`);
      }
    });
    if (bracket === '[') return concatenate(this.#budget, values, lines);
    return { kind: 'cells', ...rectangle(values as Value[][], lines) };
  }

  #call({ name, steps: [step] }: Reference): Value[] {
    const builtin = FUNCTIONS.get(name) ?? this.#library.functions.get(name);
    if (!builtin) throw unknownName(name);
    const args = step && 'bracket' in step ? step.subscripts.map((each) => this.#value(each)) : [];
    if (!builtin.takes.includes(args.length))
      throw new InputError(`${name} is not supported with this number of arguments.`);
    return [builtin.call(this.#budget, args)].flat();
  }

  #read(reference: Reference): Value {
    const { name, steps } = reference;
    const variable = this.variables.get(name);
    const rest = !variable && steps.length && 'bracket' in steps[0] ? steps.slice(1) : steps;
    return rest.reduce((value, step) => this.#follow(value, step), variable ?? this.#call(reference)[0]);
  }

  #follow(value: Value, step: Step): Value {
    if ('field' in step) {
      if (value.kind !== 'struct') throw notStruct(step.field);
      const field = value.fields.get(step.field);
      if (!field) throw new InputError(`The field ${quoted(step.field)} has not been set.`);
      return field;
    }
    const array = asArray(value);
    const subscripts = this.#subscripts(array, step.subscripts);
    if (array.kind === 'matrix' && step.bracket === '(')
      return { ...select(this.#budget, array, subscripts), kind: 'matrix', logical: array.logical };
    const part = array.kind === 'cells' ? select(this.#budget, array, subscripts) : null;
    if (part && step.bracket === '(') return { ...part, kind: 'cells' };
    if (part && sizeOf(part) === 1) return part.rows[0][0];
    throw new InputError('Braces must pick one element of a cell array.');
  }

  #subscripts(array: Matrix | Cells, subscripts: Expression[]): Subscript[] {
    return subscripts.map((subscript, position) => {
      this.#ends.push(extentOf(array, position, subscripts.length));
      const index = subscript.kind === 'all' ? null : asMatrix(this.#value(subscript));
      this.#ends.pop();
      return index;
    });
  }
}

function unknownName(name: string): InputError {
  return new InputError(`${quoted(name)} is neither a variable nor a function that a case file may use.`);
}

function notStruct(field: string): InputError {
  return new InputError(`Only a struct can have the field ${quoted(field)}.`);
}
