import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { judgeFlow } from '../../../src-main/studies/flow/solution.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { outputsMw, polynomial, tableOf } from '../../support/operation.ts';
import { runStudy } from '../../support/studies.ts';

const dispatch = (grid, settings?, context?) => runStudy('dispatch', grid, settings, context);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const pricesOf = ({ solutions: [plan] }) => (plan.linear ?? plan.ac).buses.map(({ price }) => price);

/** 100 MW of load at bus 2, and a generator at each end of one line. */
const twoBuses = (line, far, near, loadMw = 100) =>
  network({
    buses: [{ type: 'reference' }, { type: 'voltage', loadMw }],
    branches: [[1, 2, { rPu: 0, xPu: 0.01, ...line }]],
    generators: [source(1, far), source(2, near)],
  });
const at = (perMwh, fields = {}) => ({ activeCost: polynomial(perMwh, 0), ...fields });

describe.each([
  ['dc', false],
  ['lin', false],
  ['lolin', false],
  ['mip', false],
  ['dc', true],
  ['lolin', true],
])('%s, repair %s, on a lossless line', (model, repair) => {
  it('prices both ends of a congested line, and the line', async () => {
    const result = await dispatch(twoBuses({ ratingMva: 60 }, at(20), at(50)), { model, repair });
    expect(outputsMw(result)).toEqual(near([60, 40], 1));
    expect(result.optimization.objective).toBeCloseTo(60 * 20 + 40 * 50, 0);
    expect(pricesOf(result)).toEqual(near([20, 50], 1));
    const [row, ...others] = tableOf(result, 'Congested lines').rows;
    expect([row.cells[0], row.cells[4], others]).toEqual(['Line 1–2', expect.closeTo(30, 1), []]);
  });

  it('brings quadratic costs to one marginal price', async () => {
    // 10 + 0.2·a = 16 + 0.1·b with a + b = 100.
    const costs = [polynomial(0.1, 10, 5), polynomial(0.05, 16, 7)].map((activeCost) => ({
      activeCost,
      pMaxMw: 150,
    }));
    const result = await dispatch(twoBuses({}, ...costs), { model, repair });
    const [a, b] = [160 / 3, 140 / 3];
    expect(result.optimization.objective).toBeCloseTo(0.1 * a * a + 10 * a + 0.05 * b * b + 16 * b + 12, 1);
    expect(pricesOf(result)).toEqual(near([10 + 0.2 * a, 10 + 0.2 * a], 1));
  });

  it('stops at the bend of a piecewise cost', async () => {
    const activeCost = { ...polynomial(0, 0, 30, 300, 200, 10_500), model: 'piecewise' };
    const result = await dispatch(twoBuses({}, { activeCost }, at(40)), { model, repair });
    expect(outputsMw(result)).toEqual(near([30, 70], 3));
  });
});

describe('losses', () => {
  const lossy = { rPu: 0.02, xPu: 0.1 };
  /** Both voltages at 1 p.u., and only the far generator able to give active power. */
  const held = (price) => {
    const grid = twoBuses(lossy, at(price), { pMaxMw: 0 });
    return { ...grid, buses: grid.buses.map((bus) => ({ ...bus, vmin: 1, vmax: 1 })) };
  };
  // With no drop, 1 p.u. = −b·δ − k₁·g·δ arrives, and 2·k₁·g·δ is lost.
  const [g, b] = [0.02 / 0.0104, -0.1 / 0.0104];
  const lossesMw = (100 * 2 * 0.04 * g) / (-b - 0.04 * g);

  it.each([
    ['lin', 0],
    ['lolin', lossesMw],
    ['mip', lossesMw],
  ])('are those of the paper in %s', async (model, expected) => {
    const result = await dispatch(held(10), { model, repair: false });
    expect(outputsMw(result)[0]).toBeCloseTo(100 + expected, 5);
    expect(result.details).toEqual({ lossesMw: expect.closeTo(expected, 5), fictitiousLossesMw: 0 });
  });

  it('are invented under a negative price in lolin, and not in mip', async () => {
    const lolin = await dispatch(held(-10), { model: 'lolin', repair: false });
    expect(lolin.details.fictitiousLossesMw).toBeGreaterThan(10);
    expect(outputsMw(lolin)[0]).toBeCloseTo(
      100 + lolin.details.lossesMw + lolin.details.fictitiousLossesMw,
      5,
    );
    expect(lolin.findings[0]).toEqual({
      message: expect.stringMatching(/fictitious losses on line 1–2, since power has a negative price/),
      elements: [{ table: 'branches', id: 1 }],
    });

    const mip = await dispatch(held(-10), { model: 'mip', repair: false });
    expect(mip.details.fictitiousLossesMw).toBe(0);
    expect(outputsMw(mip)[0]).toBeCloseTo(100 + lossesMw, 4);
    expect(pricesOf(mip)[0]).toBeCloseTo(-10, 4);
  });

  it('get binaries only on the branches that invent them', async () => {
    // The second line feeds a bus behind a full transformer, where the price is positive.
    const grid = network({
      buses: [{ type: 'reference' }, { loadMw: 10 }, { type: 'voltage' }, { loadMw: 80 }],
      branches: [
        [1, 2],
        [1, 3, { rPu: 0, xPu: 0.01, ratingMva: 20 }],
        [3, 4],
      ],
      generators: [source(1, at(-10)), source(3, at(30))],
    });
    const lolin = await dispatch(grid, { repair: false });
    expect(lolin.findings[0].elements).toEqual([{ table: 'branches', id: 1 }]);
    const mip = await dispatch(grid, { model: 'mip', repair: false });
    expect(mip.details.fictitiousLossesMw).toBe(0);
    expect(mip.figures.find(({ label }) => label === 'Binaries').value).toBeLessThanOrEqual(2);
  });

  it('give no bound, and no claim of optimality, to a plan that costs less in AC', async () => {
    const grid = twoBuses(lossy, at(10), { pMaxMw: 0 }, 20);
    const [linear, repaired] = [await dispatch(grid, { repair: false }), await dispatch(grid)];
    expect(repaired.optimization.objective).toBeLessThan(0.999 * linear.optimization.objective);
    expect(repaired.optimization).toMatchObject({ status: 'feasible', bound: null });
  });

  it('are real after repair', async () => {
    const result = await dispatch(held(-10));
    expect(result.answered).toBe(true);
    expect(outputsMw(result)[0]).toBeCloseTo(100 + result.solutions[0].ac.lossesMw, 4);
    expect(result.solutions[0].ac.lossesMw).toBeLessThan(3);
  });
});

it('holds a rating to its octagon in the linear model, and to its circle in AC', async () => {
  // The load's 30 MVAr must cross the line, which leaves 40 MW of its 50 MVA, or 50 − 30·(√2 − 1) in the octagon.
  const grid = twoBuses({ ratingMva: 50, xPu: 1e-4 }, at(20), at(50, { qMinMvar: 0, qMaxMvar: 0 }));
  grid.buses[1].loadMvar = 30;
  expect(outputsMw(await dispatch(grid, { repair: false }))[0]).toBeCloseTo(50 - 30 * (Math.SQRT2 - 1), 3);
  expect(outputsMw(await dispatch(grid))[0]).toBeCloseTo(40, 1);
});

it('keeps an angle limit', async () => {
  const result = await dispatch(twoBuses({ xPu: 0.2, angleMinDeg: -5, angleMaxDeg: 5 }, at(20), at(50)));
  expect(outputsMw(result)[0]).toBeCloseTo((100 * 1.05 ** 2 * Math.sin(Math.PI / 36)) / 0.2, 1);
});

it('keeps the power factor of a dispatchable load', async () => {
  const buyer = at(30, { pMinMw: -40, pMaxMw: 0, qMinMvar: -10, qMaxMvar: 0 });
  const grid = twoBuses({ ratingMva: 20, xPu: 1e-3 }, at(20), buyer, 0);
  grid.buses[1].type = 'load';
  const { pMw, qMvar } = (await dispatch(grid)).solutions[0].ac.generators[1];
  expect([pMw, qMvar]).toEqual(near([-20 * (4 / Math.sqrt(17)), -20 / Math.sqrt(17)], 1));
});

it('seeks the least losses where nothing has a cost', async () => {
  const result = await dispatch(twoBuses({ rPu: 0.02 }, {}, {}));
  expect(outputsMw(result)[0]).toBeLessThan(5);
  expect(result.findings.map(({ message }) => message).join()).toContain('No generator has a cost curve');
});

describe('failures', () => {
  it('says that there is too little generation', async () => {
    const result = await dispatch(twoBuses({}, at(1, { pMaxMw: 30 }), at(1, { pMaxMw: 40 })));
    expect(result).toMatchObject({ answered: false, optimization: { status: 'infeasible' } });
    expect(result.headline).toContain('The load is 100.0 MW, and all that runs can give only 70.0 MW');
  });

  it('names the limit that cannot be met', async () => {
    const grid = network({
      buses: [{ type: 'reference' }, { loadMw: 100 }],
      branches: [[1, 2, { ratingMva: 60 }]],
      generators: [source(1, at(1))],
    });
    const result = await dispatch(grid);
    expect(result).toMatchObject({
      answered: false,
      optimization: { status: 'infeasible', objective: null },
    });
    expect(result.headline).toMatch(/Line 1–2 carries 10\d\.\d MVA/);
    expect(result.solutions[0].violations).toMatchObject([{ kind: 'rating', limit: 60 }]);
  });

  it('names load that no generator reaches', async () => {
    const grid = network({ buses: [{ type: 'reference' }, { loadMw: 5 }], generators: [source(1, at(1))] });
    expect((await dispatch(grid)).headline).toContain('connected to bus 2, so 5 MW');
  });

  it('refuses limits that cross', async () => {
    await expect(dispatch(twoBuses({}, at(1, { pMinMw: 50, pMaxMw: 20 }), at(1)))).rejects.toThrow(
      'Generator at bus 1 has a lowest active power of 50, above its highest of 20.',
    );
  });

  it('returns a DC optimum that fails in AC as such', async () => {
    const result = await dispatch(twoBuses({ rPu: 0.01, ratingMva: 60 }, at(20), at(50)), {
      model: 'dc',
      repair: false,
    });
    expect(result).toMatchObject({ answered: false, optimization: { status: 'optimal', boundModel: 'dc' } });
    const plan = plannedNetwork(twoBuses({}, {}, {}), result.solutions[0].changes);
    expect(plan.generators.map(({ pMw }) => pMw)).toEqual(near([60, 40], 6));
  });
});

function costedNetwork(seed, size) {
  const grid = randomNetwork(seed, size);
  const generators = grid.generators.map((unit, at) => ({
    ...unit,
    pMaxMw: 150,
    activeCost: polynomial(0.05 + 0.02 * at, 10 + ((seed + 7 * at) % 13), 0),
  }));
  return { ...grid, generators };
}

it('holds in AC, and costs no more than a schedule that is known to hold', async () => {
  let compared = 0;
  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 3, max: 12 }), async (seed, size) => {
    const grid = costedNetwork(seed, size);
    const stored = judgeFlow('', solveNetwork(grid));
    if (!stored.acValid) return;
    compared++;
    const result = await dispatch(grid);
    expect(judgeFlow('', solveNetwork(plannedNetwork(grid, result.solutions[0].changes))).violations).toEqual(
      [],
    );
    const storedCost = stored.ac.generators.reduce((total, { pMw }, at) => {
      const [quadratic, linear] = grid.generators[at].activeCost.values;
      return total + quadratic * pMw ** 2 + linear * pMw;
    }, 0);
    expect(result.optimization.objective).toBeLessThan(storedCost * 1.0001);
  });
  await fc.assert(property, { seed: 8, numRuns: 40 });
  expect(compared).toBeGreaterThan(8);
});

it('hands over a valid dispatch early, and returns it when stopped', async () => {
  const kept = [];
  const context = { keep: (result) => kept.push(result), stopRequested: () => kept.length > 0 };
  const result = await dispatch(
    twoBuses({ rPu: 0.03, xPu: 0.1, ratingMva: 60 }, at(20), at(50)),
    {},
    context,
  );
  expect([kept.length, kept[0].answered, result.answered]).toEqual([1, true, true]);
  expect(result.optimization.objective).toBe(kept[0].optimization.objective);
  expect(result.findings.map(({ message }) => message).join()).toContain('cut short');
});
