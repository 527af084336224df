// The linear models' errors against the published ones, and their times against Newton's method.
import { sharedPath } from '../support/cases.ts';
import { LOG_ERRORS, LPAC_ERRORS } from '../support/published-errors.ts';
import { readCase, runStudy } from '../support/studies.ts';
import { median, printHeader, printRow, repeat, runCommand } from './measure.ts';

const RUNS = 25;
const pathOf = (name) => sharedPath('cases/matpower', `${name}.m`);
const digits = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

function table(heads, rows) {
  printHeader(...heads);
  for (const row of rows) printRow(...row);
}

async function errorsOn(name) {
  const { details } = await runStudy('compare', readCase(pathOf(name)));
  return Object.fromEntries(details.models.map(({ model, errors }) => [model, errors]));
}

const solveMs = (model) => runCommand('flow', pathOf('case9241pegase'), '--model', model).json.solveMs;

const names = [
  ...Object.keys(LPAC_ERRORS),
  'case33bw',
  'case69',
  'case1354pegase',
  'case2869pegase',
  'case9241pegase',
];
const errors = {};
for (const name of names) errors[name] = await errorsOn(name);

table(
  ['Mean error (the paper)', 'Warm P, MW', 'Warm V, p.u.', 'Cold P, MW', 'Cold V, p.u.'],
  Object.entries(LPAC_ERRORS).map(([name, paper]) => [
    name,
    ...['warm', 'cold'].flatMap((start) =>
      ['pMw', 'vm'].map(
        (key, at) => `${digits(errors[name][`lpac-${start}`][key].mean)} (${paper[start][at]})`,
      ),
    ),
  ]),
);
const models = ['linear-ac', 'log', 'log-ic'];
table(
  ['RMS voltage error, p.u.', ...models, 'Trial of log'],
  names.map((name) => [
    name,
    ...models.map((model) => digits(errors[name][model].vm.rms)),
    LOG_ERRORS[name] ?? '',
  ]),
);

// The models take turns, so that a busy moment falls on all alike.
const timed = ['ac', 'log', 'log-ic'];
const runs = repeat(RUNS, () => timed.map(solveMs));
const medians = timed.map((_, at) => median(runs.map((each) => each[at])));
table(
  [`case9241pegase, median of ${RUNS} commands`, 'solveMs', 'Against Newton'],
  timed.map((model, at) => [model, medians[at].toFixed(0), (medians[at] / medians[0]).toFixed(2)]),
);
if (Math.max(...medians) > medians[0]) process.exitCode = 1;
