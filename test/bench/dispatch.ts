// Dispatch against MATPOWER's optimal power flow. Our time is the study's own, and runopf's is that of its call.
import { sharedPath } from '../support/cases.ts';
import { askMatpower, hasMatpower } from '../support/matpower.ts';
import { referenceCosts } from '../support/operation.ts';
import { printHeader, printRow, runCommand } from './measure.ts';

const cases = referenceCosts().map((each) => ({
  ...each,
  path: sharedPath('cases/matpower', `${each.name}.m`),
}));
const percentOver = ({ objective }, cost) => (objective === null ? Infinity : 100 * (objective / cost - 1));
const runopfSeconds = hasMatpower
  ? askMatpower(`answer = []; runopf('case9', quiet);
      for path = {${cases.map(({ path }) => `'${path}'`).join()}}
        c = loadcase(path{1}); began = tic; runopf(c, quiet); answer(end + 1) = toc(began);
      end`)
  : [];

printHeader(
  'Case',
  'DC over its DC cost (0.1%)',
  'LOLIN over its AC cost (5%)',
  'Repaired over its AC cost (0.5%)',
  'Valid in AC',
  'Seconds',
  'runopf seconds',
  'Met',
);
const lolinErrors = [];
for (const [at, { name, path, ac, dc }] of cases.entries()) {
  const repaired = runCommand('dispatch', path).json;
  const errors = [
    percentOver(runCommand('dispatch', path, '--model', 'dc', '--no-repair').json, dc),
    percentOver(runCommand('dispatch', path, '--no-repair').json, ac),
    percentOver(repaired, ac),
  ];
  if (name !== 'case1354pegase') lolinErrors.push(Math.abs(errors[1]));
  const met = repaired.acValid && [0.1, 5, 0.5].every((most, which) => Math.abs(errors[which]) <= most);
  if (!met) process.exitCode = 1;
  printRow(
    name,
    ...errors.map((error, which) => `${error.toFixed(which === 1 ? 2 : 4)}%`),
    repaired.acValid ? 'yes' : 'NO',
    repaired.seconds.toFixed(2),
    runopfSeconds[at]?.toFixed(2) ?? '–',
    met ? 'yes' : 'NO',
  );
}
const mean = lolinErrors.reduce((a, b) => a + b) / lolinErrors.length;
if (mean > 2) process.exitCode = 1;
console.log(`\nUp to case300, LOLIN is off by ${mean.toFixed(2)}% on average (target: 2%).`);
