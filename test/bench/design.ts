import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { writeMatpower } from '../../src-main/formats/matpower/index.ts';
import { sharedPath } from '../support/cases.ts';
import { checkPlan } from '../support/checker.ts';
import { randomRegion } from '../support/regions.ts';
import { readCase, runStudy } from '../support/studies.ts';
import { printHeader, printRow, runCommand, scratchPath } from './measure.ts';

const DC = ['--model', 'dc', '--no-repair'];
const LOOPS = ['--two-connected'];
const SECURE = ['--n-1'];

/** The case, its flags, the time limit and the best cost known from elsewhere. */
const TARGETS = [
  ['expansion/garver6_dc_fixed', DC, 60, 200],
  ['expansion/garver6_dc_redispatch', DC, 60, 110],
  ['expansion/ieee24_dc_redispatch', DC, 60, 152],
  ['expansion/ieee24_dc_fixed_g1', DC, 60, 390],
  ['expansion/ieee24_dc_fixed_g3', DC, 60, 218],
  ['expansion/colombia93_dc_fixed', DC, 120, 562.417],
  ['expansion/garver6_ac', [], 10, 160],
  ['regions/region12', LOOPS, 10, 118_550],
  ['regions/region28a', LOOPS, 2, 256_230],
  ['regions/region28a', LOOPS, 40, 256_230],
  ['regions/region28b', LOOPS, 2, 271_820],
  ['regions/region28b', LOOPS, 40, 271_820],
  ['regions/region60', LOOPS, 50, 536_020],
  ['regions/region12', SECURE, 50, 124_450],
  ['regions/region28a', SECURE, 50, 283_080],
  ['regions/region150', LOOPS, 10, null],
  ['regions/region150', LOOPS, 120, null],
];

const figure = (value) =>
  value?.toLocaleString('en-US', { maximumFractionDigits: value < 1e4 ? 3 : 0 }) ?? '';

function design(path, flags, seconds, seed = 1) {
  const planPath = scratchPath('plan.m');
  const run = runCommand(
    'design',
    path,
    ...flags,
    '--time-limit',
    seconds,
    '--seed',
    seed,
    '--out',
    planPath,
  );
  const { objective } = run.json;
  const verdict = objective !== null && checkPlan(path, planPath, flags === DC ? ['--dc'] : flags);
  return {
    ...run,
    accepted: Boolean(verdict?.valid) && Math.abs(verdict.cost - objective) < 1e-6 * objective,
  };
}

function targets() {
  printHeader(
    'Case',
    'Flags',
    'Limit (s)',
    'Took (s)',
    'Cost',
    'Best known',
    'Bound',
    'Status',
    'Holds in AC',
    'Checker accepts',
    'Peak (MB)',
  );
  for (const [name, flags, limit, bestKnown] of TARGETS) {
    const { json, seconds, peakMb, accepted } = design(sharedPath('cases', `${name}.m`), flags, limit);
    const said = (value) => (value ? 'yes' : 'no');
    printRow(
      basename(name),
      flags.join(' '),
      limit,
      seconds.toFixed(1),
      figure(json.objective),
      figure(bestKnown),
      figure(json.bound),
      json.status,
      said(json.acValid),
      said(accepted),
      peakMb.toFixed(0),
    );
  }
}

/** Short runs with other seeds, also on regions that no setting was tried on. */
function seeds() {
  const own = (seed, busCount, siteCount) => {
    const path = scratchPath(`generated${busCount}_${seed}.m`);
    const region = randomRegion(seed, { busCount, lineCount: Math.round(2.45 * busCount), siteCount });
    writeFileSync(path, writeMatpower(path, region, { plan: false, comments: [] }).bytes);
    return path;
  };
  const given = (name) => sharedPath('cases/regions', `${name}.m`);
  printHeader('Case', 'Flags', 'Limit (s)', 'Seed 2', 'Seed 3', 'Seed 4', 'Spread');
  for (const [path, flags, limit] of [
    [given('region28a'), LOOPS, 10],
    [given('region60'), LOOPS, 15],
    [own(101, 28, 6), LOOPS, 10],
    [own(102, 28, 6), SECURE, 10],
    [own(103, 60, 12), LOOPS, 15],
  ]) {
    const costs = [2, 3, 4]
      .map((seed) => design(path, flags, limit, seed))
      .map(({ json, accepted }) => (accepted ? json.objective : NaN));
    printRow(
      basename(path, '.m'),
      flags.join(' '),
      limit,
      ...costs.map(figure),
      `${(100 * (Math.max(...costs) / Math.min(...costs) - 1)).toFixed(2)}%`,
    );
  }
}

async function stopping() {
  printHeader('Case', 'Flags', 'From Stop to the result (s)');
  for (const [name, flags, settings] of [
    ['region150', LOOPS, { twoConnected: true }],
    ['region60', SECURE, { circuitOutages: true }],
  ]) {
    const stopAt = Date.now() + 4000;
    await runStudy('design', readCase(sharedPath('cases/regions', `${name}.m`)), settings, {
      stopRequested: () => Date.now() > stopAt,
    });
    printRow(name, flags.join(' '), ((Date.now() - stopAt) / 1000).toFixed(2));
  }
}

const parts = { targets, seeds, stopping };
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[part]();
