// The linear models' errors against the published ones, and their times against Newton's method.
import { spawnSync } from 'node:child_process';
import { hasShared, sharedPath } from '../support/cases.ts';
import { BIN } from '../support/platform/built.ts';
import { LOG_ERRORS, LPAC_ERRORS } from '../support/published-errors.ts';
import { readCase, runStudy } from '../support/studies.ts';

const RUNS = 7;
const pathOf = (name) => sharedPath('cases/matpower', `${name}.m`);
const digits = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

function table(heads, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(
    [line(heads), line(heads.map((_, at) => (at ? '--:' : '---'))), ...rows.map(line), ''].join('\n'),
  );
}

async function errorsOn(name) {
  const { details } = await runStudy('compare', readCase(pathOf(name)));
  return Object.fromEntries(details.models.map(({ model, errors }) => [model, errors]));
}

function solveMs(model) {
  const args = [BIN, 'flow', pathOf('case9241pegase'), '--json', '--model', model];
  return JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e8 }).stdout).solveMs;
}

async function run() {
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
  const runs = Array.from({ length: RUNS }, () => timed.map(solveMs));
  const medians = timed.map((_, at) => runs.map((each) => each[at]).sort((a, b) => a - b)[RUNS >> 1]);
  table(
    [`case9241pegase, median of ${RUNS} commands`, 'solveMs', 'Against Newton'],
    timed.map((model, at) => [model, medians[at].toFixed(0), (medians[at] / medians[0]).toFixed(2)]),
  );
  if (Math.max(...medians) > medians[0]) process.exitCode = 1;
}

if (hasShared) await run();
else console.log('Skipped: the folder of public cases is not here.');
