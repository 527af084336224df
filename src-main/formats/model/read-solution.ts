import { SaxesParser } from 'saxes';
import { InputError } from '../../../src-shared/errors.ts';
import { formatNumber } from '../../../src-shared/text.ts';
import { decodeText } from '../decode.ts';
import { atLine, quoted } from '../faults.ts';
import { newSummary } from '../format.ts';
import { checkNesting } from '../limits.ts';

export interface SolverAnswer {
  /** In the solver's own words, where its file has them. */
  status: string | null;
  values: Map<string, number>;
}

const CBC_HEAD = /^(.+?) - objective value/;
const NO_SOLUTION = /infeasible|unbounded|no integer solution/i;
const MOST_LINES = 1_000_000;
const LONGEST_LINE = 4000;
const MOST_ATTRIBUTES = 100;

function checkLineCount(lines: number): void {
  if (lines > MOST_LINES)
    throw new InputError(`The file exceeds the limit of ${formatNumber(MOST_LINES)} lines.`);
}

function numberAt(line: number, text: string | undefined): number {
  if (text && Number.isFinite(Number(text))) return Number(text);
  throw atLine(line, `Expected a variable's name and its value, but the value is ${quoted(text ?? '')}.`);
}

/** Reads the lines from `from` up to `to`. `pick` takes the name and the value from a line's words. */
function valuesIn(
  lines: string[],
  from: number,
  to: number,
  pick: (words: string[]) => (string | undefined)[],
): Map<string, number> {
  const values = new Map<string, number>();
  for (let at = from; at < to; at++) {
    if (!lines[at] || lines[at].startsWith('#')) continue;
    if (lines[at].length > LONGEST_LINE)
      throw atLine(at + 1, `The line exceeds the limit of ${LONGEST_LINE} characters.`);
    const [name = '', value] = pick(lines[at].split(/\s+/));
    values.set(name, numberAt(at + 1, value));
  }
  return values;
}

/** The first solution of the file, which in a pool is the incumbent. */
function readCplex(text: string): SolverAnswer {
  const answer: SolverAnswer = { status: null, values: new Map() };
  const parser = new SaxesParser();
  let [solutions, tags, depth, attributeCount] = [0, 0, 0, 0];
  parser.on('error', () => {
    throw atLine(parser.line, 'The XML is damaged or cut short.');
  });
  parser.on('attribute', () => {
    if (++attributeCount > MOST_ATTRIBUTES)
      throw atLine(parser.line, `A tag exceeds the limit of ${MOST_ATTRIBUTES} attributes.`);
  });
  parser.on('closetag', () => depth--);
  parser.on('opentag', ({ name, attributes }) => {
    attributeCount = 0;
    checkNesting(++depth);
    checkLineCount(++tags);
    if (name === 'CPLEXSolution') solutions++;
    if (solutions !== 1) return;
    if (name === 'header') answer.status = attributes.solutionStatusString ?? null;
    if (name === 'variable')
      answer.values.set(attributes.name ?? '', numberAt(parser.line, attributes.value));
  });
  parser.write(text).close();
  return answer;
}

function readHighs(lines: string[]): SolverAnswer {
  const head = lines.findIndex((line) => line.startsWith('# Columns'));
  const end = lines.findIndex((line, at) => at > head && line.startsWith('#'));
  const values =
    head < 0 ? new Map() : valuesIn(lines, head + 1, end < 0 ? lines.length : end, (words) => words);
  // A sparse file gives its count as a negative number.
  const promised = Math.abs(Number(lines[head]?.split(' ')[2]));
  if (values.size < promised)
    throw atLine(head + 1, `The file lists ${values.size} of its ${promised} values. It may be cut off.`);
  return { status: lines[1] ?? null, values };
}

function readAny(text: string): SolverAnswer {
  if (text.trimStart().startsWith('<')) return readCplex(text.trimStart());
  const lines = text.split('\n', MOST_LINES + 1).map((line) => line.trim());
  checkLineCount(lines.length);
  if (lines[0] === 'Model status') return readHighs(lines);
  const status = CBC_HEAD.exec(lines[0])?.[1];
  if (!status) return { status: null, values: valuesIn(lines, 0, lines.length, (words) => words) };
  // CBC writes an index, the name, the value and a cost, after stars where a bound is broken.
  return { status, values: valuesIn(lines, 1, lines.length, (words) => words.slice(-3)) };
}

/** A solution file of Gurobi, CPLEX, HiGHS or CBC, told apart by what it holds. */
export function readSolution(bytes: Uint8Array): SolverAnswer {
  const answer = readAny(decodeText(bytes, newSummary()));
  const { status, values } = answer;
  if (status && (NO_SOLUTION.test(status) || !values.size))
    throw new InputError(`It holds no solution. The solver says ${quoted(status)}.`);
  if (!values.size) throw new InputError('It holds no solution of Gurobi, CPLEX, HiGHS or CBC.');
  return answer;
}
