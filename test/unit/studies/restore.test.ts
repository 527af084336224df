import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { judgeFlow } from '../../../src-main/studies/flow/solution.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { sampleBranches, tableOf, withDamage } from '../../support/operation.ts';
import { runStudy } from '../../support/studies.ts';

async function restore(grid, settings?) {
  const result = await runStudy('restore', grid, settings);
  const plan = plannedNetwork(grid, result.solutions[0]?.changes ?? []);
  const rows = (title) => tableOf(result, title)?.rows.map(({ cells }) => cells) ?? [];
  return { ...result, plan, rows, loads: plan.buses.map(({ loadMw }) => loadMw) };
}
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
const LOSSLESS = { rPu: 0, xPu: 0.01 };

/** A generator at bus 1, with a line to each of two loads. */
const star = (pMaxMw, second, third) =>
  network({
    buses: [{ type: 'reference' }, second, third],
    branches: [
      [1, 2, LOSSLESS],
      [1, 3, LOSSLESS],
    ],
    generators: [source(1, { pMaxMw })],
  });

it('serves the higher priority first, and sheds at a constant power factor', async () => {
  const result = await restore(star(50, { loadMw: 80, loadMvar: 20 }, { loadMw: 30, priority: 5 }));
  expect(result.loads).toEqual(near([0, 20, 30]));
  expect(result.plan.buses[1].loadMvar).toBeCloseTo(5, 2);
  expect(result.details).toEqual({ servedMw: expect.closeTo(50, 2), demandMw: 110 });
  expect(result.optimization).toMatchObject({ objective: expect.closeTo(170, 2), boundModel: 'lpac' });
  expect(result.rows('What limits the rest')).toEqual([
    ['Generator at bus 1', 'At its full output of 50 MW'],
  ]);
});

it('weighs loads by their MW, not by their number', async () => {
  // Serving the small load whole would cost more MW in losses than it gains.
  const grid = star(50, { loadMw: 100 }, { loadMw: 5 });
  grid.branches[1].rPu = 0.3;
  const { loads } = await restore(grid);
  expect(loads[1]).toBeGreaterThan(49);
});

it('finds the load at which the voltage reaches its limit', async () => {
  // At unity power factor over a reactance, P = V₂·√(V₁² − V₂²) / x.
  const grid = network({
    buses: [{ type: 'reference' }, { loadMw: 200 }],
    branches: [[1, 2, { rPu: 0, xPu: 0.5 }]],
    generators: [source(1)],
  });
  const result = await restore(grid);
  expect(result.details.servedMw).toBeCloseTo((100 * 0.95 * Math.sqrt(1.05 ** 2 - 0.95 ** 2)) / 0.5, 1);
  expect(result.rows('What limits the rest')).toContainEqual(['Bus 2', 'At its lowest voltage of 0.95 p.u.']);
  const linear = await restore(grid, { repair: false });
  expect(linear.solutions[0].linear.model).toBe('lpac-cold');
  expect(linear.headline).toContain('in the LPAC model');
});

it('runs each island from its own reference, and leaves the rest dark', async () => {
  const grid = network({
    buses: [{ type: 'reference' }, { loadMw: 10 }, { loadMw: 20 }, { type: 'voltage' }, { loadMw: 30 }],
    branches: [
      [1, 2],
      [2, 3],
      [3, 4],
      [4, 5, LOSSLESS],
    ],
    generators: [source(1), source(4, { pMaxMw: 12 })],
  });
  const result = await restore(grid, { outages: ['3-2', '3-4'] });
  expect(result.answered).toBe(true);
  expect(result.loads).toEqual(near([0, 10, 0, 0, 12]));
  expect(result.plan.buses.map(({ type }) => type)).toEqual([
    'reference',
    'load',
    'isolated',
    'reference',
    'load',
  ]);
  expect(result.plan.branches.map(({ inService }) => inService)).toEqual([true, false, false, true]);
  expect(result.rows('Load not served').map((cells) => [cells[0], cells[4]])).toEqual([
    ['3', 'Dark: no generator reaches it'],
    ['5', 'Shed, to keep the limits'],
  ]);
});

it("keeps the network's own set-points where they serve all", async () => {
  const grid = star(100, { loadMw: 10 }, { loadMw: 30 });
  grid.generators[0].vg = 1.02;
  const { plan, loads } = await restore(grid, { outages: ['1-2'] });
  expect([plan.generators[0].vg, loads]).toEqual([expect.closeTo(1.02, 6), [0, 0, 30]]);
});

it('takes marked buses and generators as lost', async () => {
  const grid = star(100, { loadMw: 10, damaged: true }, { loadMw: 30 });
  const result = await restore(grid);
  expect(result.loads).toEqual([0, 0, 30]);
  expect(result.rows('Load not served')[0][4]).toBe('Dark: the bus is damaged');
  grid.generators[0].damaged = true;
  expect(await restore(grid)).toMatchObject({
    answered: false,
    headline: expect.stringContaining('no generator that still runs'),
    details: { servedMw: 0, demandMw: 40 },
  });
});

it('stops a generator whose least output is more than its island can take', async () => {
  const grid = network({
    buses: [{ type: 'reference' }, { type: 'voltage', loadMw: 30 }],
    branches: [[1, 2]],
    generators: [source(1, { pMinMw: 100 }), source(2, { pMinMw: 5, pMaxMw: 25 })],
  });
  const result = await restore(grid);
  expect([result.answered, result.details.servedMw]).toEqual([true, expect.closeTo(25, 2)]);
  expect(result.plan.generators.map(({ inService }) => inService)).toEqual([false, true]);
  expect(result.findings.map(({ message }) => message).join()).toContain(
    'Generator at bus 1 is switched off',
  );
});

it('opens a line whose charging no generator can absorb, sooner than leave its island dark', async () => {
  const grid = star(100, { loadMw: 40 }, {});
  grid.branches[1].bPu = 0.5;
  grid.generators[0].qMinMvar = -10;
  const result = await restore(grid);
  expect([result.answered, result.details.servedMw]).toEqual([true, 40]);
  expect(result.plan.branches.map(({ inService }) => inService)).toEqual([true, false]);
});

describe('named outages', () => {
  const parallel = network({
    buses: [{ type: 'reference' }, { loadMw: 100 }, { loadMw: 1 }],
    branches: [
      [1, 2, { ...LOSSLESS, ratingMva: 60 }],
      [2, 1, { ...LOSSLESS, ratingMva: 60 }],
      [1, 3],
    ],
    generators: [source(1)],
  });

  it('take one circuit for each mention', async () => {
    const one = await restore(parallel, { outages: ['1-2'] });
    expect(one.loads[1]).toBeCloseTo(60, 1);
    expect(one.findings[0].message).toContain('leaves 1 parallel circuit in service');
    expect(one.rows('What limits the rest')).toContainEqual(['Line 2–1', 'At its rating of 60.0 MVA']);
    expect((await restore(parallel, { outages: ['1-2', '1-2'] })).loads).toEqual([0, 0, 1]);
  });

  it.each([
    ['1-9', 'Outage 1-9: there is no bus 9.'],
    ['2-3', 'Outage 2-3: no branch joins buses 2 and 3.'],
  ])('refuse %s', (outage, message) =>
    expect(restore(parallel, { outages: [outage] })).rejects.toThrow(message),
  );
});

it('exports a plan that holds in AC and serves what it says, whatever is lost', async () => {
  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 0, max: 5 }), async (seed, lost) => {
    const whole = randomNetwork(seed, 10);
    const generators = whole.generators.map((unit) => ({ ...unit, pMaxMw: 14, qMinMvar: -6, qMaxMvar: 6 }));
    const grid = withDamage({ ...whole, generators }, sampleBranches(whole, lost, seed));
    const { plan, loads, details, answered } = await restore(grid);
    expect(answered).toBe(true);
    expect(judgeFlow('', solveNetwork(plan)).violations).toEqual([]);
    expect(loads.reduce((a, b) => a + b)).toBeCloseTo(details.servedMw, 6);
    plan.buses.forEach(({ loadMw, loadMvar }, i) => {
      expect(loadMw).toBeLessThanOrEqual(grid.buses[i].loadMw);
      expect(loadMvar * grid.buses[i].loadMw).toBeCloseTo(loadMw * grid.buses[i].loadMvar, 6);
    });
    expect(plan.branches.filter(({ damaged, inService }) => damaged && inService)).toEqual([]);
  });
  await fc.assert(property, { seed: 8, numRuns: 30 });
});
