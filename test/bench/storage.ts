// How the time of a storage study grows with its steps: case118, ten sites, and days of 24 steps.
import { writeFileSync } from 'node:fs';
import { exportNetwork } from '../../src-main/formats/index.ts';
import { publicCase, withDays } from '../support/operation.ts';
import { printHeader, printRow, runCommand, scratchPath } from './measure.ts';

const ONE_DAY_SECONDS = 60;

printHeader(
  'Steps',
  'Seconds',
  'Peak MB',
  'Storage (MW)',
  'Saving a year',
  'Valid in AC',
  'Ran to its end',
  'Target',
);
for (const steps of [24, 48, 96, 240]) {
  const path = scratchPath('days.m');
  const network = withDays(publicCase('case118'), steps);
  writeFileSync(path, (await exportNetwork('days.m', network, { plan: false, comments: [] })).bytes);
  const { json, seconds, peakMb } = runCommand('storage', path, '--time-limit', '3000');
  const finished = !JSON.stringify(json.findings).includes('cut short');
  const met = json.acValid && finished && seconds < ONE_DAY_SECONDS;
  if (steps === 24 && !met) process.exitCode = 1;
  printRow(
    steps,
    seconds.toFixed(1),
    peakMb.toFixed(0),
    json.storage.reduce((total, { mw }) => total + mw, 0).toFixed(0),
    json.saving?.toFixed(0),
    json.acValid ? 'yes' : 'NO',
    finished ? 'yes' : 'NO',
    steps === 24 ? `${ONE_DAY_SECONDS} s: ${met ? 'met' : 'NOT MET'}` : '',
  );
}
