import { fileStem } from '../format.ts';
import type { Cell, Field, Fields } from './fields.ts';

const KEYWORDS =
  `break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endfor
  endfunction endif endswitch endwhile for function global if mpc otherwise parfor persistent return spmd switch
  try until unwind_protect unwind_protect_cleanup while`.split(/\s+/);
const LONGEST_NAME = 63;

/** A name that MATLAB takes for a function, as near to the file's as can be. */
export function functionName(fileName: string): string {
  const name = fileStem(fileName).normalize('NFD').replace(/\p{M}/gu, '').replace(/\W/g, '_');
  return (/^[A-Za-z]/.test(name) && !KEYWORDS.includes(name) ? name : `case_${name}`).slice(0, LONGEST_NAME);
}

/** Safe whatever the text holds: every kind of line break starts a new comment line. */
export function commentLines(text: string): string[] {
  const lines = text.toWellFormed().split(/\r\n|[\n\r\u2028\u2029]/);
  return lines.map((line) => `% ${line.replace(/[^\P{Cc}\t]/gu, ' ')}`.trimEnd());
}

function printNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', 'Inf');
}

/**
 * Control characters become `char(N)`. So does the dot of "mpc.", because many tools find a table by searching
 * the file for its name.
 */
function printText(text: string): string {
  const pieces = text.split(/(\p{Cc}|\p{Cs}|(?<=mpc)\.)/u);
  const printed = pieces.map((piece, k) =>
    k % 2 ? `char(${piece.charCodeAt(0)})` : `'${piece.replaceAll("'", "''")}'`,
  );
  return printed.length === 1 ? printed[0] : `[${printed.filter((piece) => piece !== "''").join(' ')}]`;
}

function printCell(cell: Cell): string {
  return typeof cell === 'number' ? printNumber(cell) : printText(cell);
}

function isSingle({ form, rows, columnNames }: Field): boolean {
  return form !== 'cells' && !columnNames && rows.length === 1 && rows[0].length === 1;
}

function printField(name: string, field: Field): string {
  const { form, rows, columnNames, heading } = field;
  if (isSingle(field)) return `mpc.${name} = ${printCell(rows[0][0])};`;
  const [open, close] = form === 'matrix' ? '[]' : '{}';
  return [
    ...(heading ? [`%\t${heading}`] : []),
    ...(columnNames
      ? [`%column_names% ${columnNames.map((each) => each.replace(/[\s,]/g, '_')).join(' ')}`]
      : []),
    `mpc.${name} = ${open}`,
    ...rows.map((row) => `\t${row.map(printCell).join('\t')};`),
    `${close};`,
  ].join('\n');
}

export function printCase(name: string, help: string[], comments: string[], fields: Fields): string {
  const entries = [...fields];
  const singles = entries.filter(([, field]) => isSingle(field)).map((entry) => printField(...entry));
  const paragraphs = [
    [`function mpc = ${name}`, ...help].join('\n'),
    comments.flatMap(commentLines).join('\n'),
    singles.join('\n'),
    ...entries.filter(([, field]) => !isSingle(field)).map((entry) => printField(...entry)),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
