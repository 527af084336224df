import type { InputError } from '../../../src-shared/errors.ts';
import type { Bus } from '../../../src-shared/network.ts';
import { formatNumber } from '../../../src-shared/text.ts';
import { atLine, quoted } from '../faults.ts';
import { checkRowCount } from '../limits.ts';
import type { Layout } from './layouts.ts';

export interface Line {
  number: number;
  text: string;
  /** An omitted field is ''. */
  fields: string[];
}

const LONGEST_LINE = 4000;
const MAX_VALUES = 6_000_000;
/** Commas or blanks part the fields, and a slash outside quotes begins a comment. */
const FIELD = /\s*(?:'([^']*)'|"([^"]*)"|([^\s,/'"][^\s,/]*)|(?=,))\s*,?/y;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

export function splitFields(text: string, lineNumber: number): string[] {
  const fields: string[] = [];
  let end = (FIELD.lastIndex = 0);
  for (let match = FIELD.exec(text); match; match = FIELD.exec(text)) {
    fields.push((match[1] ?? match[2] ?? match[3] ?? '').trim());
    end = FIELD.lastIndex;
  }
  if (/^\s*['"]/.test(text.slice(end))) throw atLine(lineNumber, 'A name has no closing quote.');
  return fields;
}

export class Lines {
  readonly #source: string;
  #at = 0;
  #number = 0;
  #values = 0;
  #peeked: Line | null = null;
  #hasQuit = false;

  constructor(source: string) {
    this.#source = source;
  }

  /** The next line as it stands, past any `@!` comments. Null at the end of the file. */
  nextText(): string | null {
    while (this.#at < this.#source.length) {
      const found = this.#source.indexOf('\n', this.#at);
      const end = found < 0 ? this.#source.length : found;
      const text = this.#source.slice(this.#at, end);
      this.#at = end + 1;
      checkRowCount(++this.#number);
      if (text.length > LONGEST_LINE)
        throw atLine(this.#number, `The line exceeds ${LONGEST_LINE} characters.`);
      if (!text.trimStart().startsWith('@!')) return text;
    }
    return null;
  }

  peek(): Line | null {
    while (!this.#peeked) {
      const text = this.nextText();
      if (text === null) return null;
      const fields = splitFields(text, this.#number);
      this.#values += fields.length;
      if (this.#values > MAX_VALUES)
        throw atLine(this.#number, `The file exceeds the limit of ${formatNumber(MAX_VALUES)} values.`);
      if (fields.length) this.#peeked = { number: this.#number, text, fields };
    }
    return this.#peeked;
  }

  next(section: string): Line {
    const line = this.peek();
    if (!line) throw atLine(this.#number, `The file ends inside the ${section} data. It may be cut off.`);
    this.#peeked = null;
    return line;
  }

  /** The lines up to the `0` that ends a section. A `Q` ends this section and all later ones. */
  *section(name: string, isOptional = false): Generator<Line> {
    if (isOptional && !this.peek()) return;
    while (!this.#hasQuit) {
      const line = this.next(name);
      const [first, ...others] = line.fields;
      this.#hasQuit = first.toUpperCase() === 'Q' && !others.length;
      if (this.#hasQuit || (first === '0' && !(isOptional && others.some(Boolean)))) return;
      yield line;
    }
  }
}

/** A line seen through its layout. What is never asked for can be carried. */
export class DataRecord {
  readonly #line: Line;
  readonly #layout: Layout;
  readonly #given = new Map<string, string>();
  readonly #used = new Set<string>();

  constructor(line: Line, layout: Layout) {
    this.#line = line;
    this.#layout = layout;
    let k = 0;
    for (const name of layout.keys()) if (line.fields[k++]) this.#given.set(name, line.fields[k - 1]);
  }

  fault(cause: string): InputError {
    return atLine(this.#line.number, cause);
  }

  has(name: string): boolean {
    return this.#given.has(name);
  }

  text(name: string): string {
    this.#used.add(name);
    return this.#given.get(name) ?? String(this.#layout.get(name) ?? '');
  }

  /** Like `number`, but the field is still carried. */
  peek(name: string, usual = this.#layout.get(name)): number {
    const given = this.#given.get(name);
    if (given === undefined) {
      if (typeof usual === 'number') return usual;
      throw this.fault(`${name} is missing.`);
    }
    const value = NUMBER.test(given) ? Number(given.replace(/d/i, 'e')) : NaN;
    if (!(Math.abs(value) < 1e30)) throw this.fault(`${name} is ${quoted(given)}, but must be a number.`);
    return value;
  }

  number(name: string, usual?: number): number {
    this.#used.add(name);
    return this.peek(name, usual);
  }

  code(name: string, lowest: number, highest: number): number {
    const value = this.number(name);
    if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
    throw this.fault(`${name} is ${value}, but must be a whole number from ${lowest} to ${highest}.`);
  }

  /** The unused fields that differ from their defaults, as `psse.NAME`. */
  carried(): Bus['carried'] {
    const carried: Bus['carried'] = {};
    for (const [name, given] of this.#given) {
      if (this.#used.has(name)) continue;
      const usual = this.#layout.get(name);
      const value =
        typeof usual === 'number' && NUMBER.test(given) ? Number(given.replace(/d/i, 'e')) : given;
      if (value !== usual) carried[`psse.${name}`] = value;
    }
    return carried;
  }
}

/** RAW has no escapes, so a name takes the kind of quote that it does not hold. */
function quote(name: string): string {
  return name.includes("'") ? `"${name.replaceAll('"', "'")}"` : `'${name}'`;
}

/** A record of the given values, then the carried ones, then the defaults. */
export function printRecord(
  layout: Layout,
  values: Record<string, number | string>,
  carried: Bus['carried'] = {},
): string {
  const fields = [...layout].map(([name, usual]) => {
    const value = values[name] ?? carried[`psse.${name}`] ?? usual;
    if (typeof usual === 'string') return quote(String(value).replace(/\p{C}/gu, ' '));
    return String(typeof value === 'number' ? value : usual).toUpperCase();
  });
  return fields.join(', ');
}
