// Switching against known optima, and its saving against dispatch. With MATPOWER, runpf checks each plan.
import { join } from 'node:path';
import { sharedPath } from '../support/cases.ts';
import { hasMatpower, matpowerFolder } from '../support/matpower.ts';
import { solvedByMatpower } from '../support/operation.ts';
import { readCase } from '../support/studies.ts';
import { printHeader, printRow, runCommand, scratchPath } from './measure.ts';

const pathOf = (name) => sharedPath('cases/matpower', `${name}.m`);
const RADIAL = ['--objective', 'losses', '--radial'];

async function run(path, ...flags) {
  const plan = scratchPath('plan.m');
  const { json, seconds } = runCommand('switch', path, ...flags, '--out', plan);
  const [solved] = hasMatpower ? await solvedByMatpower([[readCase(plan), { changes: [] }]]) : [];
  const excess = !solved ? 'not run' : solved.converged ? solved.excess.toExponential(0) : 'no solution';
  return {
    ...json,
    seconds,
    cells: [json.status, json.acValid ? 'yes' : 'no', excess, json.operations.length, seconds.toFixed(1)],
  };
}

const COLUMNS = ['Status', 'Valid in AC', 'Beyond a limit in runpf, p.u.', 'Operations', 'Seconds'];
const expect = (met) => met || (process.exitCode = 1);

printHeader('Radial, least losses', 'Before, kW', 'After, kW', 'Target', ...COLUMNS);
const kw = (mw) => (1000 * mw).toFixed(2);
const feeder = await run(pathOf('case33bw'), ...RADIAL);
printRow('case33bw', kw(feeder.objectiveBefore), kw(feeder.lossesMw), '139.55 in 30 s', ...feeder.cells);
expect(feeder.acValid && kw(feeder.lossesMw) === '139.55' && feeder.seconds < 30);
// The sources of the last two are limited to 10 MW, which is less than their loads, so no plan of theirs is valid.
for (const name of hasMatpower ? ['case70da', 'case118zh', 'case136ma'] : []) {
  const { objectiveBefore, lossesMw, cells } = await run(
    join(matpowerFolder, 'data', `${name}.m`),
    ...RADIAL,
    '--time-limit',
    '15',
  );
  printRow(name, kw(objectiveBefore), kw(lossesMw), '', ...cells);
}

printHeader('Least cost', 'Dispatch', 'Switched', 'Saving', 'Target', ...COLUMNS);
for (const [name, limit, target, isMet] of [
  ['case5', 60, 'within 0.5% of 15,143.70', ({ objective }) => objective < 1.005 * 15_143.7],
  ['case30', 20],
  ['case118', 20],
  ['case1354pegase', 140, 'valid in 150 s', ({ seconds }) => seconds < 150],
]) {
  const before = runCommand('dispatch', pathOf(name)).json.objective;
  const plan = await run(pathOf(name), '--time-limit', String(limit));
  const saving = `${(before - plan.objective).toFixed(2)} (${(100 * (1 - plan.objective / before)).toFixed(3)}%)`;
  printRow(name, before.toFixed(2), plan.objective?.toFixed(2), saving, target ?? '', ...plan.cells);
  expect(plan.acValid && (isMet?.(plan) ?? true));
}
