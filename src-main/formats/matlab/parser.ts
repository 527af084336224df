import { atLine, placed, quoted } from '../faults.ts';
import type { PlacedError } from '../faults.ts';
import { checkNesting } from '../limits.ts';
import type { Budget } from '../limits.ts';
import { Lexer } from './lexer.ts';
import type { Token } from './lexer.ts';
import type { Expression, List, Program, Reference, Statement, Step } from './syntax.ts';

/** From the loosest to the tightest. Signs and powers bind tighter still. */
const LEVELS = ['||', '&&', '|', '&', '== ~= < <= > >=', ':', '+ -', '* / .* ./'].map((l) => l.split(' '));
const LEVEL_OF = new Map(LEVELS.flatMap((symbols, level) => symbols.map((symbol) => [symbol, level])));
const BLOCK_ENDS = ['end', 'endif', 'endfunction', 'else', 'elseif', 'function'];
const UNSUPPORTED = ['for', 'parfor', 'while', 'do', 'switch', 'try', 'global', 'persistent', 'classdef'];
/** A chain such as `1 + 1 + …` nests as it grows, and is evaluated by recursion. */
const MAX_CHAIN = 500;

export function parse(source: string, budget: Budget): Program {
  const lexer = new Lexer(source, budget);
  try {
    return new Parser(lexer).program();
  } catch (error) {
    throw placed(error, `line ${lexer.line}`);
  }
}

class Parser {
  readonly #lexer: Lexer;
  #token: Token;
  #depth = 0;
  #chain = 0;

  constructor(lexer: Lexer) {
    this.#lexer = lexer;
    this.#token = lexer.next();
  }

  program(): Program {
    while (this.#accept(';'));
    const header = this.#accept('function') ? this.#header() : null;
    const body = this.#block();
    if (header && (this.#accept('end') || this.#accept('endfunction'))) while (this.#accept(';'));
    if (this.#sees('function')) throw atLine(this.#token.line, 'A case file may hold only one function.');
    if (this.#token.kind !== 'eof') throw this.#unexpected('a statement');
    return { header, body };
  }

  #header(): Program['header'] {
    let outputs = this.#accept('[') ? this.#names(']').map((name) => name ?? '') : [this.#name()];
    let [name] = outputs;
    if (this.#accept('=')) name = this.#name();
    else outputs = [];
    if (this.#accept('(')) this.#names(')');
    return { name, outputs };
  }

  #names(closer: string): (string | null)[] {
    const names: (string | null)[] = [];
    while (!this.#accept(closer)) if (!this.#accept(',')) names.push(this.#accept('~') ? null : this.#name());
    return names;
  }

  #block(): Statement[] {
    checkNesting(++this.#depth);
    const body: Statement[] = [];
    const atEnd = (): boolean => this.#token.kind === 'eof' || BLOCK_ENDS.some((word) => this.#sees(word));
    while (!atEnd()) {
      if (this.#accept(';') || this.#accept(',')) continue;
      body.push(this.#statement());
      if (!atEnd() && !this.#sees(';') && !this.#sees(','))
        throw this.#unexpected('the end of the statement');
    }
    this.#depth--;
    return body;
  }

  #statement(): Statement {
    const { line, text } = this.#token;
    const { columnNames } = this.#lexer;
    this.#lexer.columnNames = undefined;
    this.#chain = 0;
    if (UNSUPPORTED.some((word) => this.#sees(word)))
      throw atLine(line, `"${text}" is not supported. Load the case in MATPOWER and save it with savecase.`);
    if (this.#accept('return')) return { kind: 'return', line };
    if (this.#accept('if')) return this.#conditional(line);
    if (this.#accept('[')) {
      const names = this.#names(']');
      this.#expect('=');
      return { kind: 'assign-many', line, names, value: this.#expression() };
    }
    if (this.#token.kind !== 'name') throw this.#unexpected('a statement');
    const target = this.#reference();
    if (this.#accept('=')) return { kind: 'assign', line, target, value: this.#expression(), columnNames };
    const isBare = target.steps.every((step) => 'subscripts' in step && !step.subscripts.length);
    if (isBare && (this.#sees(';') || this.#sees(',') || this.#sees('')))
      return { kind: 'call', line, name: text };
    throw atLine(line, `The statement that begins with ${quoted(text)} is not an assignment.`);
  }

  #conditional(line: number): Statement {
    const arms: { condition: Expression | null; body: Statement[] }[] = [];
    do arms.push({ condition: this.#expression(), body: this.#block() });
    while (this.#accept('elseif'));
    if (this.#accept('else')) arms.push({ condition: null, body: this.#block() });
    if (!this.#accept('end') && !this.#accept('endif')) throw atLine(line, 'This "if" has no "end".');
    return { kind: 'if', line, arms };
  }

  #expression(loosest = 0): Expression {
    let left = this.#signed(() => this.#power());
    for (;;) {
      const operator = this.#token.text;
      const level = this.#token.kind === 'symbol' ? LEVEL_OF.get(operator) : undefined;
      if (level === undefined || level < loosest) return left;
      this.#takeOperator();
      const right = this.#expression(level + 1);
      if (operator !== ':') left = { kind: 'binary', operator, left, right };
      else if (!this.#accept(':')) left = { kind: 'range', from: left, step: null, to: right };
      else left = { kind: 'range', from: left, step: right, to: this.#expression(level + 1) };
    }
  }

  #signed(operand: () => Expression): Expression {
    checkNesting(++this.#depth);
    const isSigned = this.#sees('-') || this.#sees('+') || this.#sees('~');
    const result: Expression = isSigned
      ? { kind: 'unary', operator: this.#advance().text, operand: this.#signed(operand) }
      : operand();
    this.#depth--;
    return result;
  }

  #power(): Expression {
    let left = this.#primary();
    for (;;) {
      if (this.#sees("'") || this.#sees(".'")) {
        this.#takeOperator();
        left = { kind: 'unary', operator: "'", operand: left };
      } else if (this.#sees('^') || this.#sees('.^')) {
        const operator = this.#takeOperator();
        left = { kind: 'binary', operator, left, right: this.#signed(() => this.#primary()) };
      } else return left;
    }
  }

  #takeOperator(): string {
    if (++this.#chain > MAX_CHAIN)
      throw atLine(this.#token.line, `The expression exceeds the limit of ${MAX_CHAIN} operators.`);
    return this.#advance().text;
  }

  #primary(): Expression {
    const { kind } = this.#token;
    if (kind === 'number') return { kind, value: Number(this.#advance().text.replace(/d/i, 'e')) };
    if (kind === 'string') return { kind, text: this.#advance().text };
    if (this.#accept('end')) return { kind: 'last' };
    if (kind === 'name') return this.#reference();
    if (this.#sees('[')) return this.#list('[', ']');
    if (this.#sees('{')) return this.#list('{', '}');
    if (!this.#accept('(')) throw this.#unexpected('a value');
    const inner = this.#expression();
    this.#expect(')');
    return inner;
  }

  #reference(): Reference {
    const name = this.#name();
    const steps: Step[] = [];
    for (; ; checkNesting(steps.length)) {
      if (this.#accept('.')) steps.push({ field: this.#name() });
      else if (this.#accept('(')) steps.push({ bracket: '(', subscripts: this.#subscripts(')') });
      else if (this.#accept('{')) steps.push({ bracket: '{', subscripts: this.#subscripts('}') });
      else return { kind: 'reference', name, steps };
    }
  }

  #subscripts(closer: string): Expression[] {
    const subscripts: Expression[] = [];
    if (this.#accept(closer)) return subscripts;
    do subscripts.push(this.#accept(':') ? { kind: 'all' } : this.#expression());
    while (this.#accept(','));
    this.#expect(closer);
    return subscripts;
  }

  #list(bracket: List['bracket'], closer: string): List {
    const opened = this.#token.line;
    const chain = this.#chain;
    const list: List = { kind: 'list', bracket, rows: [], lines: [] };
    do {
      if (bracket === '[') this.#lexer.readNumericRows(list.rows, list.lines);
      this.#advance();
      const row: Expression[] = [];
      const { line } = this.#token;
      while (!this.#sees(';') && !this.#sees(closer)) {
        if (this.#sees('') || this.#sees('='))
          throw atLine(opened, `This "${bracket}" is never closed. The file may be cut off.`);
        this.#chain = chain;
        row.push(this.#expression());
        if (!this.#accept(',') && ![';', closer, '', '='].some((text) => this.#sees(text)))
          throw this.#unexpected(`"${closer}"`);
      }
      if (row.length) {
        list.rows.push(row);
        list.lines.push(line);
      }
    } while (!this.#accept(closer));
    return list;
  }

  /** The end of the file is seen as the empty text. */
  #sees(text: string): boolean {
    return this.#token.text === text && this.#token.kind !== 'string';
  }

  #advance(): Token {
    const token = this.#token;
    this.#token = this.#lexer.next();
    return token;
  }

  #accept(text: string): boolean {
    const seen = this.#sees(text);
    if (seen) this.#advance();
    return seen;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) throw this.#unexpected(`"${text}"`);
  }

  #name(): string {
    if (this.#token.kind !== 'name') throw this.#unexpected('a name');
    return this.#advance().text;
  }

  #unexpected(wanted: string): PlacedError {
    const { text, line } = this.#token;
    const found = this.#sees('')
      ? 'the file ends'
      : this.#sees(';')
        ? 'the line ends'
        : `found ${quoted(text)}`;
    return atLine(line, `Expected ${wanted}, but ${found}.`);
  }
}
