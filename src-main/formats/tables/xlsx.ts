import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import writeExcelFile from 'write-excel-file/node';
import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { capitalize } from '../../../src-shared/text.ts';
import { quoted } from '../faults.ts';
import { checkFileSize, checkNesting, checkRowCount, MAX_UNPACKED_BYTES, unpacksTooFar } from '../limits.ts';
import { checkCellCount, MAX_COLUMNS } from './sheet.ts';
import type { Cell, OutputTable, Sheet, SheetRow } from './sheet.ts';

type Attributes = Partial<Record<string, string>>;
type NumberStyle = 'date' | 'percent' | 'plain';

const MAX_SHEETS = 100;
const damaged = (): InputError => new InputError('The workbook is damaged or cut off.');
const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);
const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/**
 * Workbook libraries fill whole sheets into memory and hide a cell's format. This reads the parts as streams, within
 * limits, and sees the dates, percentages and errors that would otherwise pass for plain numbers or empty cells.
 */
class Workbook {
  readonly #parts: Map<string, Uint8Array>;
  #tags = 0;
  #cells = 0;

  constructor(bytes: Uint8Array) {
    let [unpacked, entries] = [0, 0];
    const filter = ({
      name,
      originalSize,
      size,
    }: {
      name: string;
      originalSize: number;
      size: number;
    }): boolean => {
      if (++entries > 100 * MAX_SHEETS) throw damaged();
      const isNeeded = /^xl\/((worksheets\/)?[^/]+\.xml|_rels\/workbook\.xml\.rels)$/i.test(name);
      if (isNeeded && (unpacked += Math.max(originalSize, size)) > MAX_UNPACKED_BYTES) throw unpacksTooFar();
      return isNeeded;
    };
    try {
      this.#parts = new Map(
        Object.entries(unzipSync(bytes, { filter })).map(([name, data]) => [name.toLowerCase(), data]),
      );
    } catch (error) {
      throw error instanceof InputError ? error : damaged();
    }
  }

  has(path: string): boolean {
    return this.#parts.has(path.toLowerCase());
  }

  /** Calls `visit` at the end of each element, with its own text and the names of the elements around it. */
  scan(
    path: string,
    visit: (name: string, attributes: Attributes, text: string, parents: string[]) => void,
  ): void {
    const part = this.#parts.get(path.toLowerCase());
    if (!part) return;
    const parser = new SaxesParser();
    const parents: string[] = [];
    let text = '';
    parser.on('error', () => {
      throw damaged();
    });
    parser.on('opentag', ({ name }) => {
      checkNesting(parents.push(withoutPrefix(name)));
      checkCellCount(++this.#tags / 2);
      text = '';
    });
    parser.on('attribute', () => checkCellCount((this.#tags += 0.25) / 2));
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('closetag', ({ attributes }) => visit(parents.pop() ?? '', attributes, text, parents));
    parser.write(new TextDecoder(part[0] === 0xff ? 'utf-16le' : 'utf-8').decode(part)).close();
  }

  sharedStrings(): string[] {
    const strings: string[] = [];
    let runs = '';
    this.scan('xl/sharedStrings.xml', (name, _, text, parents) => {
      if (name === 't' && !parents.includes('rPh')) runs += text;
      if (name !== 'si') return;
      strings.push(unescaped(runs).trim());
      runs = '';
    });
    return strings;
  }

  numberStyles(): NumberStyle[] {
    const custom = new Map<number, string>();
    const styles: NumberStyle[] = [];
    this.scan('xl/styles.xml', (name, { numFmtId, formatCode = '' }, _, parents) => {
      const id = Number(numFmtId);
      if (name === 'numFmt' && parents.at(-1) === 'numFmts')
        custom.set(id, formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*]|[\\_*]./g, ''));
      if (name !== 'xf' || parents.at(-1) !== 'cellXfs') return;
      const code =
        custom.get(id) ??
        (id === 9 || id === 10 ? '%' : (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? 'd' : '');
      styles.push(
        /[dmyh]/i.test(code) && !/[#?]|0\.0|general/i.test(code)
          ? 'date'
          : code.includes('%')
            ? 'percent'
            : 'plain',
      );
    });
    return styles;
  }

  rows(path: string, strings: string[], styles: NumberStyle[]): SheetRow[] {
    const rows: SheetRow[] = [];
    let cells: Cell[] = [];
    let [number, column, value, hasFormula] = [0, -1, null as string | null, false];
    this.scan(path, (name, { r, t, s }, text, parents) => {
      if (name === 'v' || (name === 't' && !parents.includes('rPh'))) value = (value ?? '') + text;
      else if (name === 'f') hasFormula = true;
      else if (name === 'c') {
        const letters = /^[A-Z]{1,3}/.exec(r ?? '')?.[0];
        column = letters
          ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
          : column + 1;
        const isUnsaved = hasFormula && !value && t !== 'str';
        const cell = isUnsaved ? UNSAVED : cellOf(value ?? '', t, strings, styles[Number(s ?? 0)]);
        [value, hasFormula] = [null, false];
        if (cell === '') return;
        if (column >= MAX_COLUMNS)
          throw new InputError(`A sheet exceeds the limit of ${MAX_COLUMNS} columns.`);
        checkCellCount((this.#cells += Math.max(1, column + 1 - cells.length)));
        while (cells.length < column) cells.push('');
        cells[column] = cell;
      } else if (name === 'row') {
        number = Number(r) || number + 1;
        if (cells.length) checkRowCount(rows.push({ number, cells }));
        [cells, column] = [[], -1];
      }
    });
    return rows;
  }
}

const UNSAVED: Cell = {
  shown: '=…',
  problem: 'The formula has no saved result. Open the workbook in a spreadsheet and save it.',
};
const DATE: Cell = {
  shown: '(date)',
  problem: 'The cell is a date. A spreadsheet may have made it from a number or a name such as 1-2.',
};

function cellOf(
  value: string,
  type: string | undefined,
  strings: string[],
  style: NumberStyle | undefined,
): Cell {
  if (!value) return '';
  if (type === 's') {
    const shared = strings[Number(value)] as string | undefined;
    if (shared === undefined) throw damaged();
    return shared;
  }
  if (type === 'str' || type === 'inlineStr') return unescaped(value).trim();
  if (type === 'b') return value === '1' ? 'true' : 'false';
  if (type === 'e') return { shown: value, problem: `The cell holds the error ${quoted(value)}.` };
  if (type === 'd' || style === 'date') return DATE;
  const number = Number(value);
  if (!Number.isFinite(number)) throw damaged();
  return style === 'percent' ? `${(number * 100).toExponential(14)}%` : number;
}

export function readXlsx(bytes: Uint8Array, summary: ImportSummary): Sheet[] {
  checkFileSize(bytes);
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new InputError(
      'The workbook has a password or is in the old .xls format. Save it as a plain .xlsx.',
    );
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b)
    throw new InputError('This is not an .xlsx workbook. If it is text, rename it to .csv.');
  const workbook = new Workbook(bytes);
  if (!workbook.has('xl/workbook.xml')) throw new InputError('This is not an .xlsx workbook.');
  const paths = new Map<string | undefined, string>();
  workbook.scan('xl/_rels/workbook.xml.rels', (_, { Id, Target = '' }) =>
    paths.set(Id, posix.resolve('/xl', Target).slice(1)),
  );
  const [strings, styles] = [workbook.sharedStrings(), workbook.numberStyles()];
  const sheets = new Map<string, string>();
  workbook.scan('xl/workbook.xml', (tag, attributes) => {
    if (tag !== 'sheet') return;
    const name = (attributes.name ?? '').slice(0, 100) || 'Sheet';
    const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
    if (!path || (path.includes('worksheets/') && !workbook.has(path))) throw damaged();
    if (attributes.state?.toLowerCase().includes('hidden'))
      summary.leftOut.push(`The hidden sheet ${quoted(name)}.`);
    else sheets.set(path, name);
    if (sheets.size + summary.leftOut.length > MAX_SHEETS)
      throw new InputError(`The workbook exceeds the limit of ${MAX_SHEETS} sheets.`);
  });
  return [...sheets].map(([path, name]) => ({
    name,
    rows: workbook.rows(path, strings, styles),
    usualDecimalMark: null,
  }));
}

/** Text is stored as text, so a spreadsheet never takes it for a formula. */
export async function writeXlsx(tables: OutputTable[]): Promise<Uint8Array> {
  const escape = (character: string): string =>
    character.replace(/[^]/g, (unit) => `_x${unit.charCodeAt(0).toString(16).padStart(4, '0')}_`);
  // The library keeps its strings as keys of an object, so it would lose one such as "constructor".
  const escaped = (text: string): string =>
    text.replace(text in {} ? /^./ : /_(?=x[\da-fA-F]{4})|[^\P{Cc}\n\t]|\p{Cs}|\p{NChar}|\ufffd/gu, escape);
  const sheets = tables.map(({ kind, headers, rows }) => ({
    sheet: capitalize(kind),
    stickyRowsCount: 1,
    columns: headers.map((header) => ({
      width: ['Name', 'Conductor'].includes(header) ? 26 : Math.max(10, header.length + 3),
    })),
    data: [
      headers.map((value) => ({ value, fontWeight: 'bold' as const })),
      ...rows.map((row) =>
        row.map((cell) => (typeof cell === 'string' ? { type: String, value: escaped(cell) } : cell)),
      ),
    ],
  }));
  return writeExcelFile(sheets).toBuffer();
}
