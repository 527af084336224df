import Papa from 'papaparse';
import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { capitalize } from '../../../src-shared/text.ts';
import { decodeText } from '../decode.ts';
import { PlacedError } from '../faults.ts';
import { checkRowCount } from '../limits.ts';
import { headerScore } from './match.ts';
import { checkCellCount, MAX_COLUMNS } from './sheet.ts';
import type { OutputTable, Sheet, SheetRow } from './sheet.ts';

const DELIMITERS = [',', ';', '\t', '|'];
/** A spreadsheet would take text that begins so for a formula. An apostrophe in front keeps it text. */
const FORMULA = /^'*[=+\-@]/;

/** The one under which a header shows, or else the one that parts the most cells. */
function guessDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(text.slice(0, 20_000), { delimiter, newline: '\n', preview: 50 });
    const cells = data.reduce((sum, row) => sum + row.length, 0);
    return Math.max(...data.map((row) => headerScore(row.map(cleaned)))) * 1e6 + cells;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

function cleaned(cell: string): string {
  // A space before its opening quote, or an equals sign, keeps a cell from being unquoted by the parser.
  const text = cell.replace(/^(?: +|=)"([^"]*)" *$/, '$1').trim();
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Nothing marks the end of a CSV file, but a last row that stops short of the full ones above it shows a cut. */
function checkLastRow(rows: SheetRow[]): void {
  const last = rows.at(-1);
  const above = rows.slice(-4, -1);
  if (!last || above.length < 3 || !/^\d+$/.test(String(last.cells[0]))) return;
  const width = above[0].cells.length;
  if (last.cells.length < width && above.every(({ cells }) => cells.length === width))
    throw new PlacedError(
      `row ${last.number}`,
      'The file ends inside this row, and may be cut off. If it is whole, end it with a line break.',
    );
}

export function readCsv(bytes: Uint8Array, summary: ImportSummary): Sheet[] {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new InputError('This is a workbook. Rename it to .xlsx.');
  const text = decodeText(bytes, summary);
  const delimiter = /^"?sep=([,;\t|])"?\n/i.exec(text)?.[1] ?? guessDelimiter(text);
  // Counted first, since the parser would hold every line and cell at once.
  const occurrences = (mark: string, check: (count: number) => void): void => {
    for (let count = 0, at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) check(++count);
  };
  occurrences('\n', checkRowCount);
  occurrences(delimiter, checkCellCount);
  occurrences('"', (count) => checkCellCount(count / 2));
  const rows: SheetRow[] = [];
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors }) {
      const place = `row ${++number}`;
      if (errors.length)
        throw new PlacedError(place, 'A quote is not closed, or text follows a closing quote.');
      if (data.length > MAX_COLUMNS)
        throw new PlacedError(place, `The row exceeds the limit of ${MAX_COLUMNS} columns.`);
      const cells = data.map(cleaned);
      if (cells.some(Boolean)) rows.push({ number, cells });
    },
  });
  if (!text.endsWith('\n')) checkLastRow(rows);
  return [{ name: '', rows, usualDecimalMark: delimiter === ',' ? '.' : null }];
}

/** The tables one under another, each with its title. The byte-order mark tells Excel that it is UTF-8. */
export function writeCsv(tables: OutputTable[]): Uint8Array {
  const blocks = tables.map(({ kind, headers, rows }) => {
    const guarded = rows.map((row) =>
      row.map((cell) => (typeof cell === 'string' && FORMULA.test(cell) ? `'${cell}` : cell)),
    );
    // Text is always quoted, so that no other separator in it can start a cell.
    return Papa.unparse([[capitalize(kind)], headers, ...guarded], {
      quotes: (cell) => typeof cell === 'string',
    });
  });
  return new TextEncoder().encode(`\ufeff${blocks.join('\r\n\r\n')}\r\n`);
}
