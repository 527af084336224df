// Capacitor placement against the best known plans and a greedy search. Times are of the whole command.
import { greedyLosses, TABLE_X } from '../support/capacitors.ts';
import { sharedPath } from '../support/cases.ts';
import { readCase } from '../support/studies.ts';
import { printHeader, printRow, runCommand } from './measure.ts';

function place(file, flags) {
  const { json, seconds } = runCommand('capacitors', sharedPath('cases', file), ...flags.split(' '));
  return { ...json, seconds };
}

function row(question, found, target, isMet, { acValid, status, seconds }, mostSeconds) {
  const met = isMet && acValid && seconds <= mostSeconds;
  if (!met) process.exitCode = 1;
  printRow(question, found, target, status, seconds.toFixed(1), mostSeconds, met ? 'yes' : 'NO');
}

const kw = (mw, decimals) => `${(1000 * mw).toFixed(decimals)} kW`;

printHeader('Question', 'Found', 'Target', 'Status', 'Seconds', 'Allowed', 'Met');
for (const { vmin, paper, known } of TABLE_X) {
  const result = place('capacitors/ieee57c.m', `--vmin ${vmin} --vmax 1.05 --max-mvar 30`);
  const { length } = result.capacitors;
  row(
    `IEEE57-C, fewest banks for ${vmin} p.u.`,
    length,
    `${known} (the paper: ${paper})`,
    length <= known,
    result,
    5,
  );
}
for (const [name, most] of [
  ['case33mg', 0.1392],
  ['case69', 0.1462],
]) {
  const result = place(
    `matpower/${name}.m`,
    '--objective losses --max-banks 3 --step-mvar 0.15 --max-mvar 2.1',
  );
  row(
    `${name}, losses with 3 banks`,
    kw(result.lossesMw, 1),
    kw(most, 1),
    result.lossesMw <= most,
    result,
    15,
  );
}
const file = 'matpower/case533mt_hi.m';
for (const [what, flags, step, count] of [
  ['any size', '', 0.01, 14],
  ['50 kVAr steps', ' --step-mvar 0.05 --max-mvar 0.5', 0.05, 10],
]) {
  const result = place(file, `--objective losses --max-banks 5${flags}`);
  const sizes = Array.from({ length: count }, (_, at) => step * (at + 1));
  const began = performance.now();
  const greedy = greedyLosses(readCase(sharedPath('cases', file)), 5, sizes);
  const target = `${kw(greedy, 4)} (greedy, ${((performance.now() - began) / 1000).toFixed(0)} s)`;
  row(
    `case533mt_hi, losses with 5 banks of ${what}`,
    kw(result.lossesMw, 4),
    target,
    result.lossesMw <= greedy + 1e-9,
    result,
    60,
  );
}
