import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import { decodeText } from '../decode.ts';
import { inFile } from '../faults.ts';
import { baseName, fileStem, newSummary } from '../format.ts';
import type { Exported, ExportOptions, Imported } from '../format.ts';
import { Budget } from '../limits.ts';
import { evaluate } from '../matlab/evaluate.ts';
import { parse } from '../matlab/parser.ts';
import { text } from '../matlab/values.ts';
import type { Struct, Value } from '../matlab/values.ts';
import { MATPOWER_LIBRARY } from './constants.ts';
import { caseAmong, flatten } from './fields.ts';
import { fieldsOf } from './from-network.ts';
import { commentLines, functionName, printCase } from './print.ts';
import { networkOf } from './to-network.ts';

const LONGEST_HELP = 20_000;

export function readMatpower(fileName: string, bytes: Uint8Array): Imported {
  return inFile(fileName, () => {
    const summary = newSummary();
    const budget = new Budget();
    const source = decodeText(bytes, summary);
    const { header, body } = parse(source, budget);
    const variables = evaluate(body, MATPOWER_LIBRARY, budget);
    const struct = header?.outputs.length ? returnedCase(header.outputs, variables) : caseAmong(variables);
    const named = { name: header?.name ?? fileStem(fileName), description: helpText(source) };
    return { network: networkOf(flatten(struct, budget, summary), named, summary), summary };
  });
}

export function writeMatpower(
  fileName: string,
  network: Network,
  { plan, comments }: ExportOptions,
): Exported {
  const name = functionName(fileName);
  const { description } = network.properties;
  const help = description ? commentLines(description) : [];
  const implied = { name, description: helpText([`function mpc = ${name}`, ...help].join('\n')) };
  const { fields, notes, frozenNotes } = fieldsOf(network, plan, implied);
  if (name !== fileStem(fileName))
    notes.push(
      `MATLAB cannot call a file named ${baseName(fileName)}. Rename it to ${name}.m to load it there.`,
    );
  return {
    bytes: new TextEncoder().encode(printCase(name, help, [...comments, ...frozenNotes], fields)),
    notes,
  };
}

function returnedCase(outputs: string[], variables: Map<string, Value>): Struct {
  const [first] = outputs.map((name) => variables.get(name));
  if (outputs.length < 4) {
    if (first?.kind === 'struct') return first;
    const what = first ? 'is not a struct with bus, gen and branch tables' : 'is never set';
    throw new InputError(
      `This is not a MATPOWER case: ${outputs[0].slice(0, 63)}, which it returns, ${what}.`,
    );
  }
  // Version 1 returns the tables one by one.
  const names = ['baseMVA', 'bus', 'gen', 'branch', ...(outputs.length > 5 ? ['areas'] : []), 'gencost'];
  const fields = new Map([['version', text('1')]]);
  names.forEach((name, k) => {
    const value = variables.get(outputs[k]);
    if (value) fields.set(name, value);
  });
  return { kind: 'struct', fields };
}

/** The comment that stands right under the function line, or else at the very top. It often credits the data. */
function helpText(source: string): string {
  const lines = source.slice(0, LONGEST_HELP).trimStart().split('\n');
  const isHelp = (line: string | undefined): boolean => /^\s*%(?![{}]|column_names%)/.test(line ?? '');
  const blockAt = (start: number): string => {
    let end = start;
    while (isHelp(lines[end])) end++;
    const block = lines.slice(start, end).map((line) => line.replace(/^\s*%+ ?/, '').trimEnd());
    return block.join('\n').trim();
  };
  return blockAt(lines.findIndex((line) => /^\s*function\b/.test(line)) + 1) || blockAt(0);
}
