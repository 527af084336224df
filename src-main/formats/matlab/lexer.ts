import { formatNumber } from '../../../src-shared/text.ts';
import { atLine, quoted } from '../faults.ts';
import type { Budget } from '../limits.ts';
import { checkRowCount } from '../limits.ts';
import { scanNumericRow } from './numeric-row.ts';

export interface Token {
  /** A line break that ends a statement or a row is the symbol `;`. */
  kind: 'number' | 'string' | 'name' | 'symbol' | 'eof';
  text: string;
  line: number;
}

const MAX_TOKENS = 2_000_000;
const NUMBER = /(?:\d+(?:\.(?![*/^']|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?/y;
const NAME = /[A-Za-z_]\w*/y;
const SYMBOL = /\.[*/^']|[=~!<>]=|&&|\|\||[-+*/^<>=&|~!:,;.'()[\]{}]/y;
/** After a space inside brackets these begin a new element, so `[1 -2]` has two and `[1 - 2]` has one. */
const ELEMENT_START = /[\w'"([{]|\.\d|[~!](?!=)|[-+](?!\s)/y;
const BLOCK_COMMENT_MARK = /^[ \t]*[%#]([{}])[ \t]*$/gm;
const SPACES = ' \t\f\v\u00a0\ufeff';
const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', r: '\r', '\\': '\\', '"': '"' };

export class Lexer {
  line = 1;
  /** The names of the last `%column_names%` comment, until the parser takes them. */
  columnNames: string[] | undefined;
  readonly #source: string;
  readonly #budget: Budget;
  readonly #openBrackets: string[] = [];
  #at = 0;
  #afterValue = false;
  #tokenCount = 0;

  constructor(source: string, budget: Budget) {
    this.#source = source;
    this.#budget = budget;
  }

  next(): Token {
    if (++this.#tokenCount > MAX_TOKENS)
      throw atLine(this.line, `The file exceeds the limit of ${formatNumber(MAX_TOKENS)} words and signs.`);
    const before = this.#at;
    const bracket = this.#openBrackets.at(-1);
    this.#skipBlanks(bracket === '(');
    const inList = bracket === '[' || bracket === '{';
    if (inList && this.#afterValue && this.#at > before && this.#looksAt(ELEMENT_START))
      return this.#token('symbol', ',', 0);
    const character = this.#source.at(this.#at);
    if (character === undefined) return this.#token('eof', '', 0);
    if (character === '\n') return { ...this.#token('symbol', ';', 1), line: this.line++ };
    if (character === '"' || (character === "'" && !this.#afterValue)) return this.#string(character);
    const number = this.#looksAt(NUMBER);
    if (number) {
      const rest = /^[\w.]*/.exec(this.#source.slice(this.#at, this.#at + number.length + 20))?.[0] ?? '';
      if (/^(\w|\.\d)/.test(rest.slice(number.length)))
        throw atLine(this.line, `${quoted(rest)} is not a real number.`);
      return this.#token('number', number);
    }
    const name = this.#looksAt(NAME);
    if (name) return this.#token('name', name);
    const symbol = this.#looksAt(SYMBOL);
    if (!symbol) throw atLine(this.line, `The character ${quoted(character)} is not allowed here.`);
    if ('([{'.includes(symbol)) this.#openBrackets.push(symbol);
    else if (')]}'.includes(symbol)) this.#openBrackets.pop();
    return this.#token('symbol', symbol.replace('!', '~'));
  }

  /** Reads as many rows of plain numbers as follow. Call it only where a matrix row begins. */
  readNumericRows(rows: { length: number }[], lines: number[]): void {
    for (;;) {
      this.#skipBlanks(true);
      const end = scanNumericRow(this.#source, this.#at, rows);
      if (end < 0) return;
      checkRowCount(lines.push(this.line));
      this.#budget.spendOnTable(1, rows[rows.length - 1].length);
      this.#at = this.#source[end] === ';' ? end + 1 : end;
    }
  }

  #token(kind: Token['kind'], text: string, length = text.length): Token {
    this.#at += length;
    this.#afterValue = kind !== 'symbol' || [')', ']', '}', "'", ".'"].includes(text);
    return { kind, text, line: this.line };
  }

  #looksAt(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#source)?.[0];
  }

  #string(quote: string): Token {
    const source = this.#source;
    let content = '';
    let from = this.#at + 1;
    for (let at = from; at < source.length && source[at] !== '\n'; at++) {
      const escaped = quote === '"' && source[at] === '\\' ? ESCAPES[source[at + 1]] : undefined;
      if (source[at] !== quote && !escaped) continue;
      content += source.slice(from, at);
      if (!escaped && source[at + 1] !== quote) return this.#token('string', content, at + 1 - this.#at);
      this.#budget.spend(16);
      content += escaped ?? quote;
      from = ++at + 1;
    }
    throw atLine(this.line, 'The text has no closing quote.');
  }

  #skipBlanks(lineBreaksToo: boolean): void {
    const source = this.#source;
    while (this.#at < source.length) {
      const character = source[this.#at];
      if (character === '\n' && lineBreaksToo) {
        this.line++;
        this.#at++;
      } else if (character === '%' || character === '#') this.#skipComment();
      else if (character === '.' && source.startsWith('...', this.#at)) {
        this.#at = this.#endOfLine() + 1;
        this.line++;
      } else if (SPACES.includes(character)) this.#at++;
      else return;
    }
  }

  #endOfLine(): number {
    const end = this.#source.indexOf('\n', this.#at);
    return end < 0 ? this.#source.length : end;
  }

  #skipComment(): void {
    const source = this.#source;
    const start = this.#at;
    this.#at = this.#endOfLine();
    if (source.startsWith('%column_names%', start)) {
      const names = source.slice(start + '%column_names%'.length, this.#at);
      this.#budget.spend(8 * names.length);
      this.columnNames = names.match(/[^\s,]+/g) ?? undefined;
    }
    if (source[start + 1] !== '{') return;
    const lineStart = source.lastIndexOf('\n', start) + 1;
    if (source.slice(lineStart, this.#at).trim().length > 2) return;
    BLOCK_COMMENT_MARK.lastIndex = this.#at;
    for (let depth = 1; depth;) {
      const mark = BLOCK_COMMENT_MARK.exec(source);
      if (!mark) throw atLine(this.line, 'The block comment is never closed.');
      this.#budget.spend(8);
      depth += mark[1] === '{' ? 1 : -1;
    }
    for (; this.#at < BLOCK_COMMENT_MARK.lastIndex; this.#at++) if (source[this.#at] === '\n') this.line++;
  }
}
