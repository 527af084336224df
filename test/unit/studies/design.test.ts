import { describe, expect, test } from 'vitest';
import { solveFlowSolution } from '../../../src-main/studies/flow/solution.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import { newCandidateUnit } from '../../../src-shared/defaults.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import { network, source } from '../../support/networks.ts';
import { randomRegion } from '../../support/regions.ts';
import { runStudy } from '../../support/studies.ts';

const candidate = (from, to, cost, fields = {}) => [from, to, { candidate: true, cost, ...fields }];
const units = (...rows) => rows.map((row, at) => newCandidateUnit({ id: at + 1, vg: 1, ...row }));
/** A source at bus 1 that cannot move its voltage, and these other buses. */
const fed = (buses, branches, rest = {}) =>
  network({
    buses: [{ type: 'reference', vmin: 1, vmax: 1 }, ...buses],
    branches,
    generators: [source(1)],
    ...rest,
  });
const design = (problem, settings, context) => runStudy('design', problem, settings, context);
const builtLines = ({ solutions: [plan] }) =>
  plan.built.filter(({ element }) => element.table === 'branches').map(({ element }) => element.id);
const said = (result) => [result.headline, ...result.findings.map(({ message }) => message)].join('\n');

describe('AC has the last word', () => {
  // One circuit drops x·Q = 0.048 p.u. in the linear model, and leaves 0.9435 p.u. in AC.
  const sagging = fed(
    [{ loadMw: 50, loadMvar: 24 }],
    [1, 2].map(() => candidate(1, 2, 10, { rPu: 0, xPu: 0.2 })),
  );

  test.each(['dc', 'linear-ac'])(
    'without repair, the %s optimum is returned with its verdict',
    async (model) => {
      const result = await design(sagging, { model, repair: false });
      expect(result).toMatchObject({
        answered: false,
        optimization: { status: 'optimal', objective: 10, bound: 10, boundModel: model },
      });
      expect(result.solutions[0]).toMatchObject({
        acValid: false,
        violations: [{ kind: 'voltage', value: expect.closeTo(0.9435, 3) }],
      });
      expect(result.solutions[0].linear.buses[1].vm).toBeCloseTo(model === 'dc' ? 1 : 0.952, 6);
    },
  );

  test('with repair, the rejected plan is cut off and the next holds', async () => {
    const result = await design(sagging);
    expect(result).toMatchObject({ answered: true, optimization: { status: 'optimal', objective: 20 } });
    expect(said(result)).toMatch(/apart from 1 plan .* no proof about AC/);
    expect(result.solutions[0].tables[0].rows[0].cells.at(-1)).toMatch(/Bus 2 is at 0.94\d p.u., below/);
  });

  test('a set-point is raised before a line is bought', async () => {
    const result = await design({
      ...sagging,
      buses: sagging.buses.with(0, { ...sagging.buses[0], vmax: 1.05 }),
    });
    expect(result.optimization.objective).toBe(10);
    expect(
      solveFlowSolution(plannedNetwork(sagging, result.solutions[0].changes), null).ac.buses[1].vm,
    ).toBeGreaterThan(0.95 - 1e-6);
  });

  test('a bank replaces a line that was needed only for voltage', async () => {
    const buses = sagging.buses.with(1, { ...sagging.buses[1], banksAllowed: true });
    const result = await design({
      ...sagging,
      buses,
      bankTypes: [{ id: 1, name: '', mvar: 10, cost: 3, switchedCost: 5 }],
    });
    expect(result.optimization.objective).toBe(13);
    expect(plannedNetwork(sagging, result.solutions[0].changes).banks).toMatchObject([
      { busId: 2, mvar: 10 },
    ]);
  });
});

test('generation is redispatched before a line is bought', async () => {
  const problem = network({
    buses: [{ type: 'reference' }, { type: 'voltage', loadMw: 100 }],
    branches: [[1, 2, { ratingMva: 30 }], candidate(1, 2, 10)],
    generators: [source(1, { pMw: 100 }), source(2, { pMaxMw: 75 })],
  });
  const { optimization, solutions } = await design(problem);
  expect(optimization.objective).toBe(0);
  expect(solutions[0].ac.generators[1].pMw).toBeGreaterThan(70);
});

describe('what planners ask', () => {
  const triangle = fed(
    [{ loadMw: 40 }, { loadMw: 40 }],
    [
      candidate(1, 2, 10, { ratingMva: 60 }),
      candidate(1, 3, 12, { ratingMva: 60 }),
      candidate(2, 3, 1, { ratingMva: 60 }),
      candidate(1, 2, 30, { ratingMva: 100 }),
    ],
  );
  const pinned = (id, pin) => ({
    ...triangle,
    branches: triangle.branches.map((row) => (row.id === id ? { ...row, pin } : row)),
  });

  test('two-connected closes the loop, and N-1 needs the capacity too', async () => {
    expect(builtLines(await design(triangle))).toEqual([1, 2]);
    expect(builtLines(await design(triangle, { twoConnected: true }))).toEqual([1, 2, 3]);
    expect(builtLines(await design(triangle, { circuitOutages: true }))).toEqual([1, 2, 3, 4]);
  });

  test('alternatives are distinct, cheapest first, and none is a cheaper one with more added', async () => {
    const { solutions } = await design(triangle);
    expect(solutions.map((plan) => plan.figures[0].value)).toEqual([22, 31, 42]);
  });

  test('pins are kept, also when going on from an earlier plan', async () => {
    const [startFrom] = (await design(triangle)).solutions;
    expect(builtLines(await design(pinned(2, 'forbidden'), {}, { startFrom }))).toEqual([3, 4]);
    const required = await design(pinned(3, 'required'));
    expect(builtLines(required)).toEqual([1, 2, 3]);
    expect(required.solutions[0].tables[0].rows[2].cells.at(-1)).toMatch(/Nothing breaks.*pinned/);
  });

  test('an adopted plan needs nothing more', async () => {
    const { network: adopted } = applyChanges(triangle, (await design(triangle)).solutions[0].changes);
    expect((await design(adopted)).optimization).toMatchObject({ status: 'optimal', objective: 0, bound: 0 });
  });

  test('a wider band after an outage saves a circuit', async () => {
    const problem = fed(
      [{ loadMvar: 35 }],
      [1, 2, 3].map(() => candidate(1, 2, 10, { rPu: 0, xPu: 0.2 })),
    );
    expect((await design(problem, { circuitOutages: true })).optimization.objective).toBe(30);
    expect((await design(problem, { circuitOutages: true, outageBand: 0.05 })).optimization.objective).toBe(
      20,
    );
  });

  test('the loss of a unit asks for a spare, and small units make it cheaper', async () => {
    const problem = network({
      buses: [{}, { loadMw: 90 }],
      branches: [[1, 2]],
      candidateUnits: units(
        { busId: 1, pMaxMw: 100, cost: 70, maxUnits: 2 },
        { busId: 1, pMaxMw: 50, cost: 40, maxUnits: 1e9 },
      ),
    });
    expect((await design(problem)).optimization.objective).toBe(70);
    expect((await design(problem, { unitOutages: true })).optimization.objective).toBe(120);
  });

  test('one plan holds at peak, at light load and after growth', async () => {
    const cable = candidate(1, 2, 10, { rPu: 0, xPu: 0.2, bPu: 0.6, ratingMva: 200 });
    const lines = [cable, candidate(1, 2, 15, { ratingMva: 60 }), candidate(1, 2, 25, { ratingMva: 200 })];
    const problem = fed([{ loadMw: 50, loadMvar: 20 }], lines);
    expect(builtLines(await design(problem))).toEqual([1]);
    const scenarios = [{ id: 1, name: 'Night', loadFactor: 0.1, hoursPerYear: 3000 }];
    expect(builtLines(await design({ ...problem, scenarios }))).toEqual([2]);
    const grown = await design({ ...problem, scenarios }, { growth: 0.05, horizon: 15 });
    expect(builtLines(grown)).toEqual([3]);
    expect(grown.solutions[0].tables[1].rows.map((row) => row.cells[0])).toEqual([
      'Loads as drawn',
      'Night',
      'Loads as drawn, year 15',
      'Night, year 15',
    ]);
  });
});

describe('over a lifetime', () => {
  const hours = 8760 * (1 / 1.1 + 1 / 1.1 ** 2);
  const settings = { lifetime: 2, discountRate: 0.1 };

  test('a dearer unit that runs cheaply wins', async () => {
    const problem = network({
      buses: [{}, { loadMw: 10 }],
      branches: [[1, 2, { rPu: 0 }]],
      candidateUnits: units({ busId: 1, cost: 1e6, costPerMwh: 50 }, { busId: 1, cost: 2e6, costPerMwh: 20 }),
    });
    expect((await design(problem)).details).toMatchObject({ constructionCost: 1e6, operatingCost: 0 });
    const { details, optimization } = await design(problem, settings);
    expect(details).toMatchObject({ constructionCost: 2e6, operatingCost: expect.closeTo(200 * hours, -1) });
    expect(optimization).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(2e6 + 200 * hours, -1),
    });
  });

  test('the price of losses buys a thicker conductor', async () => {
    const problem = fed(
      [{ loadMw: 50 }],
      [candidate(1, 2, 1e6, { rPu: 0.04, xPu: 1e-3 }), candidate(1, 2, 1.2e6, { rPu: 0.01, xPu: 1e-3 })],
    );
    const result = await design(problem, { ...settings, lossPrice: 60 });
    // With no reactance to speak of, V = (1 + √(1 − 4rP)) / 2 and the losses are r·(P/V)².
    const lossesMw = 100 * 0.01 * (0.5 / ((1 + Math.sqrt(0.98)) / 2)) ** 2;
    expect(builtLines(result)).toEqual([2]);
    expect(result.details.lossCost / (60 * hours)).toBeCloseTo(lossesMw, 4);
  });
});

describe('when nothing works, it says why', () => {
  const failure = async (problem, settings) => {
    const result = await design(problem, settings);
    expect(result).toMatchObject({
      answered: false,
      optimization: { status: 'infeasible', objective: null },
    });
    return result;
  };

  test('too little generation', async () => {
    const problem = network({
      buses: [{}, { loadMw: 250 }],
      branches: [candidate(1, 2, 1)],
      candidateUnits: units({ busId: 1, maxUnits: 2 }),
    });
    expect(said(await failure(problem))).toMatch(
      /too little generation: the load is 250 MW.* bus 1 can give 200 MW/,
    );
    expect(said(await failure({ ...problem, candidateUnits: [] }))).toMatch(/Nothing can supply the load/);
  });

  test('a bus that no candidate reaches', async () => {
    const result = await failure(
      fed(
        [{ loadMw: 5 }, { loadMw: 5, name: 'Mill' }],
        [candidate(1, 2, 1), candidate(2, 3, 1, { pin: 'forbidden' })],
      ),
    );
    expect(result.findings[0]).toEqual({
      message: expect.stringContaining('No line or candidate joins bus 3 (Mill)'),
      elements: [{ table: 'buses', id: 3 }],
    });
  });

  test('a bridge that defeats two-connectivity', async () => {
    const problem = fed([{ loadMw: 5 }, { loadMw: 5 }], [[1, 2], candidate(1, 2, 1), candidate(2, 3, 1)]);
    expect(said(await failure(problem, { twoConnected: true }))).toMatch(/Line 2–3 is the only way to bus 3/);
  });

  test('a load beyond all its lines', async () => {
    expect(said(await failure(fed([{ loadMw: 90 }], [candidate(1, 2, 1, { ratingMva: 50 })])))).toMatch(
      /bus 2 is 90.0 MW.* only 50.0/,
    );
  });

  test('a unit that would hold its bus out of band', async () => {
    const problem = network({
      buses: [{}, { loadMw: 5 }],
      branches: [[1, 2]],
      candidateUnits: units({ busId: 1, vg: 1.1 }),
    });
    expect(said(await failure(problem))).toMatch(/unit at bus 1 would hold 1.1 p.u./);
  });

  test('a voltage that fails even with everything built, with the nearest plan', async () => {
    const result = await failure(
      fed(
        [{ loadMvar: 70 }],
        [1, 2].map(() => candidate(1, 2, 10, { rPu: 0, xPu: 0.2 })),
      ),
    );
    expect(said(result)).toMatch(/Even with every line and unit built: Bus 2 is at 0.924 p.u./);
    expect(result.solutions[0]).toMatchObject({
      label: 'Nearest plan',
      acValid: false,
      built: [{}, {}],
      violations: [{ kind: 'voltage' }],
    });
  });
});

test('a junction that is not needed stays out as an isolated bus', async () => {
  const problem = fed(
    [{ loadMw: 5 }, { shuntMvar: -5 }],
    [candidate(1, 2, 1), candidate(1, 3, 1), candidate(2, 3, 1)],
  );
  const { optimization, solutions } = await design(problem);
  expect(optimization).toMatchObject({ objective: 1, bound: 1 });
  expect(plannedNetwork(problem, solutions[0].changes).buses.map((bus) => bus.type)).toEqual([
    'reference',
    'load',
    'isolated',
  ]);
});

test('Stop keeps the best plan so far, which was handed over beforehand', async () => {
  const kept = [];
  const region = randomRegion(2, { busCount: 40, lineCount: 95, siteCount: 6 });
  const result = await design(
    region,
    { twoConnected: true },
    { keep: (each) => kept.push(each), stopRequested: () => kept.length > 0 },
  );
  expect(result).toMatchObject({ answered: true, optimization: { status: 'feasible' } });
  expect(result.optimization.objective).toBeLessThanOrEqual(kept[0].optimization.objective);
  expect(solveFlowSolution(plannedNetwork(region, result.solutions[0].changes), null).acValid).toBe(true);
});
