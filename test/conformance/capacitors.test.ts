import { describe, expect, test } from 'vitest';
import { checkExported, TABLE_X } from '../support/capacitors.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { readCase, runStudy } from '../support/studies.ts';

describe.skipIf(!hasShared)('capacitors on the public cases', { timeout: 60_000 }, () => {
  const ieee57c = () => readCase(sharedPath('cases/capacitors/ieee57c.m'));

  test.each(TABLE_X)('IEEE57-C down to $vmin p.u. needs $known banks', async ({ vmin, known }) => {
    const net = ieee57c();
    // The search's patience is a share of the time limit, so a long one keeps a busy machine from mattering.
    const settings = { vmin, vmax: 1.05, maxMvar: 30, timeLimit: 600 };
    const { solutions, optimization } = await runStudy('capacitors', net, settings);
    const report = await checkExported(net, solutions[0], ['--vmin', vmin, '--vmax', 1.05, '--max-mvar', 30]);
    expect(Object.keys(report.capacitorsMvar)).toHaveLength(optimization.objective);
    expect(optimization.objective).toBeLessThanOrEqual(known);
  });

  test.each([
    ['case33mg', 0.1392],
    ['case69', 0.1462],
  ])('three banks on %s leave at most %f MW of losses', async (name, most) => {
    const net = readCase(sharedPath('cases/matpower', `${name}.m`));
    const settings = { objective: 'losses', maxBanks: 3, stepMvar: 0.15, maxMvar: 2.1 };
    const { solutions, details } = await runStudy('capacitors', net, settings);
    const report = await checkExported(net, solutions[0], ['--max-mvar', 2.1]);
    expect(report.lossesMw).toBeLessThanOrEqual(most);
    expect(details.lossesMw).toBeCloseTo(report.lossesMw, 5);
    expect(details.capacitors).toHaveLength(3);
    for (const { mvar } of details.capacitors) expect(mvar / 0.15).toBeCloseTo(Math.round(mvar / 0.15), 9);
  });

  test('without repair, Model 5’s own plan comes back with its AC verdict', async () => {
    const settings = { vmin: 0.935, vmax: 1.05, maxMvar: 30, repair: false };
    const { answered, optimization, solutions, headline } = await runStudy('capacitors', ieee57c(), settings);
    expect(optimization).toMatchObject({ status: 'optimal', boundModel: 'lpac' });
    expect(optimization.objective).toBe(solutions[0].changes.filter(({ table }) => table === 'banks').length);
    expect([answered, solutions[0].acValid]).toEqual([false, false]);
    expect(headline).toMatch(/LPAC model.*fails in AC/);
  });
});
