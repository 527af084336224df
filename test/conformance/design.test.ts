import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeMatpower } from '../../src-main/formats/matpower/index.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { checkPlan } from '../support/checker.ts';
import { askMatpower, hasMatpower } from '../support/matpower.ts';
import { scratch } from '../support/platform/scratch.ts';
import { readCase, runStudy } from '../support/studies.ts';

const example = (name) => resolve(import.meta.dirname, '../../resources/examples', name);

/** Stops as soon as the cost is reached, so that a slow machine only takes longer. */
async function designAndExport(path, settings, goodEnough = -Infinity) {
  const problem = readCase(path);
  let cost = Infinity;
  const context = {
    report: ({ objective }) => (cost = objective ?? cost),
    stopRequested: () => cost <= goodEnough,
  };
  const result = await runStudy('design', problem, { timeLimit: 110, ...settings }, context);
  const planPath = scratch()('plan.m');
  writeFileSync(
    planPath,
    writeMatpower(planPath, plannedNetwork(problem, result.solutions[0].changes), {
      plan: true,
      comments: [],
    }).bytes,
  );
  return { result, planPath };
}

describe.skipIf(!hasShared)('the independent checker', () => {
  test.each([
    ['garver6_dc_fixed', 200],
    ['garver6_dc_redispatch', 110],
    ['ieee24_dc_redispatch', 152],
  ])('accepts the published DC optimum of %s, %i, and agrees on AC', async (name, cost) => {
    const path = sharedPath('cases/expansion', `${name}.m`);
    const { result, planPath } = await designAndExport(path, { model: 'dc', repair: false });
    expect(result.optimization).toMatchObject({ status: 'optimal', objective: cost });
    expect(checkPlan(path, planPath, ['--dc'])).toMatchObject({ valid: true, cost });
    expect(result.solutions[0].acValid).toBe(checkPlan(path, planPath).valid);
  });

  test.each([
    ['regions/region12.m', { twoConnected: true }, ['--two-connected'], 118_550],
    ['regions/region12.m', { circuitOutages: true }, ['--n-1'], 124_450],
    ['expansion/garver6_ac.m', {}, [], 160],
  ])('accepts the plan for %s with %o at the best known cost', async (file, settings, flags, bestKnown) => {
    const { result, planPath } = await designAndExport(sharedPath('cases', file), settings, bestKnown);
    expect(result.optimization.objective).toBeLessThanOrEqual(bestKnown);
    expect(checkPlan(sharedPath('cases', file), planPath, flags)).toMatchObject({
      valid: true,
      cost: result.optimization.objective,
    });
  });

  test('accepts the plan for case5_tnep, whose DC line is spoken of', async () => {
    const path = sharedPath('cases/expansion/case5_tnep.m');
    const { result, planPath } = await designAndExport(path, {});
    expect(checkPlan(path, planPath)).toMatchObject({ valid: true, cost: result.optimization.objective });
    expect(JSON.stringify(result.findings)).toContain('DC line is kept for export and not solved');
  });

  test('finds the DC design of the example region out of band in AC, as we do', async () => {
    const { result, planPath } = await designAndExport(example('region.m'), {
      model: 'dc',
      repair: false,
      twoConnected: true,
      gap: 0.01,
    });
    expect(checkPlan(example('region.m'), planPath, ['--dc', '--two-connected']).valid).toBe(true);
    expect(checkPlan(example('region.m'), planPath).minVm).toBeLessThan(0.95);
    expect(result.solutions[0].acValid).toBe(false);
  });
});

test.skipIf(!hasMatpower)("MATPOWER's runpf gets our voltages from an exported plan", async () => {
  const { result, planPath } = await designAndExport(example('valley.m'), { twoConnected: true });
  const buses = askMatpower(
    `mpc = loadcase('${planPath}'); mpc.bus(:, 8) = 1; mpc.bus(:, 9) = 0; answer = runpf(mpc, quiet).bus(:, [8 9]);`,
  );
  expect(result.solutions[0].ac.buses.map(({ vm, vaDeg }) => [vm, vaDeg])).toEqual(
    buses.map((row) => row.map((value) => expect.closeTo(value, 6))),
  );
});
