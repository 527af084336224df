import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { appPath } from '../../src-main/service/paths.ts';
import { checkSolution, exportModel } from '../../src-main/service/solver-exchange.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { hasCbc, solveWithCbc } from '../support/cbc.ts';
import { network, source } from '../support/networks.ts';
import { scratch } from '../support/platform/scratch.ts';
import { randomRegion } from '../support/regions.ts';
import { readCase, runStudy } from '../support/studies.ts';

async function throughCbc(study, grid, given, format = 'mps') {
  const inFolder = scratch();
  const question = { study, network: grid, settings: STUDIES[study].settings.parse(given) };
  writeFileSync(inFolder(`a.${format}`), (await exportModel(format, question, 'a.m')).bytes);
  const objective = solveWithCbc(inFolder(`a.${format}`), inFolder('a.sol'));
  const file = { name: 'a.sol', bytes: readFileSync(inFolder('a.sol')) };
  return {
    objective,
    result: await checkSolution(question, file, {
      startedAt: Date.now(),
      stopRequested: () => false,
      report() {},
      keep() {},
    }),
  };
}

function region() {
  const grid = randomRegion(3, { busCount: 5, lineCount: 8, siteCount: 1 });
  grid.branches.at(-1).pin = 'required';
  for (const unit of grid.candidateUnits) unit.costPerMwh = 1e-4;
  return grid;
}

if (!hasCbc) console.log('Skipping the checks of exported models: they need the cbc program on PATH.');

describe.skipIf(!hasCbc)('a model solved by CBC (needs the cbc program)', () => {
  test.for([
    ['mps', {}],
    ['lp', {}],
    ['mps', { twoConnected: true }],
    ['mps', { circuitOutages: true }],
    ['lp', { model: 'dc', circuitOutages: true, lifetime: 20 }],
  ])('as %s with %j has our objective and reads back as a plan', async ([format, settings]) => {
    const { objective, result } = await throughCbc('design', region(), settings, format);
    const { optimization } = await runStudy('design', region(), { ...settings, repair: false, gap: 0 });
    expect(optimization.status).toBe('optimal');
    expect(objective).toBeCloseTo(optimization.objective, 2);
    expect(result.details.modelObjective).toBeCloseTo(objective, 2);
    expect(result.solutions[0].built.length).toBeGreaterThan(4);
    expect(result.solutions[0].ac.buses).toHaveLength(5);
  });

  test.skipIf(!hasShared)("has Garver's published optimum, which is then found to fail in AC", async () => {
    const garver = readCase(sharedPath('cases/expansion/garver6_dc_redispatch.m'));
    const { objective, result } = await throughCbc('design', garver, { model: 'dc', repair: false });
    expect(objective).toBeCloseTo(110, 6);
    expect(result).toMatchObject({ answered: false, details: { constructionCost: 110 } });
    expect(result.solutions[0].violations).not.toEqual([]);
  });

  test.for(['mps', 'lp'])('as %s counts a cost that no decision changes', async (format) => {
    // 10 MW at 2 a MWh and 5 an hour, for the 8,760 hours of one year, and the line at 7.
    const activeCost = { model: 'polynomial', startup: 0, shutdown: 0, values: [2, 5] };
    const grid = network({
      buses: [{ type: 'reference' }, { loadMw: 10 }],
      branches: [[1, 2, { candidate: true, cost: 7 }]],
      generators: [source(1, { activeCost })],
    });
    const settings = { model: 'dc', lifetime: 1, discountRate: 0 };
    const { objective, result } = await throughCbc('design', grid, settings, format);
    expect(objective).toBeCloseTo(25 * 8760 + 7, 3);
    expect(result.details.modelObjective).toBeCloseTo(objective, 3);
    expect(result.solutions[0].acValid).toBe(true);
  });

  test.for([
    ['dispatch', { model: 'dc' }, 'lp'],
    ['dispatch', { model: 'lolin' }, 'mps'],
    ['dispatch', { model: 'mip' }, 'mps'],
    ['storage', {}, 'mps'],
  ])('of %s with %j has our objective, and leads to a plan that holds', async ([study, settings, format]) => {
    const grid = readCase(appPath('resources/examples/coast.m'));
    grid.profileSteps = grid.profileSteps.slice(0, 4);
    const { objective, result } = await throughCbc(study, grid, settings, format);
    const own = await runStudy(study, grid, { ...settings, repair: false, gap: 0 });
    // The model has a cost on losses of 1e-5 of the price, which the study does not report.
    expect(objective / own.optimization.objective).toBeCloseTo(1, 4);
    expect(result.details.modelObjective / objective).toBeCloseTo(1, 5);
    expect(result).toMatchObject({ answered: true, optimization: { status: 'feasible', bound: null } });

    const unrepaired = await throughCbc(study, grid, { ...settings, repair: false }, format);
    expect(unrepaired.result.optimization.objective / objective).toBeCloseTo(1, 4);
  });

  test('places the capacitor banks that our own solve of the model does', async () => {
    const load = { loadMw: 20, loadMvar: 25 };
    const feeder = network({
      buses: [{ type: 'reference' }, load, load, load],
      branches: [
        [1, 2],
        [2, 3],
        [3, 4],
      ],
      generators: [source(1)],
    });
    const settings = { objective: 'cost', stepMvar: 5, maxBanks: 1, vmin: 0.97 };
    const { objective, result } = await throughCbc('capacitors', feeder, settings);
    const own = await runStudy('capacitors', feeder, { ...settings, repair: false, gap: 0 });
    expect(own.optimization.objective).toBeGreaterThan(0);
    expect(objective).toBeCloseTo(own.optimization.objective, 2);
    expect(result.details.capacitors).toEqual(own.details.capacitors);
  });
});
