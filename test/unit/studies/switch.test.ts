import { describe, expect, test } from 'vitest';
import { loadStudy } from '../../../src-main/studies/index.ts';
import { solveFlowSolution } from '../../../src-main/studies/flow/solution.ts';
import { FlowJudge } from '../../../src-main/studies/switch/flow-judge.ts';
import { switchProblem } from '../../../src-main/studies/switch/problem.ts';
import { Search } from '../../../src-main/studies/switch/search.ts';
import { Topologies } from '../../../src-main/studies/switch/topologies.ts';
import { Solver } from '../../../src-main/solver/highs.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import { network, source } from '../../support/networks.ts';
import { polynomial } from '../../support/operation.ts';
import { runStudy } from '../../support/studies.ts';
import { everyTopology, loopedNetwork } from '../../support/switching.ts';

const RADIAL = { objective: 'losses', radial: true };
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);
const statesOf = ({ branches }) => branches.map(({ inService }) => Number(inService)).join('');
const notes = ({ findings }) => findings.map(({ message }) => message).join(' ');
const leastLosses = (net, settings) =>
  Math.min(
    ...[...everyTopology(net, settings)]
      .map((each) => solveFlowSolution(each, null))
      .map(({ acValid, ac }) => (acValid ? ac.lossesMw : Infinity)),
  );

const SHAPES = [
  ['a mesh', {}, { objective: 'losses' }],
  ['a mesh, in one operation', {}, { objective: 'losses', maxOperations: 1 }],
  ['a mesh that is made radial', {}, RADIAL],
  ['a feeder', { feeder: true }, RADIAL],
  ['a feeder, in three operations', { feeder: true }, { ...RADIAL, maxOperations: 3 }],
  ['a feeder with two sources', { feeder: true, sources: 2 }, RADIAL],
];

describe.each(SHAPES)('least losses in %s', (_, shape, settings) => {
  test('are those of brute force', async () => {
    let valid = 0;
    for (const seed of seeds(8)) {
      const net = loopedNetwork(seed, 7, 3, shape);
      const least = leastLosses(net, settings);
      const { optimization, answered } = await runStudy('switch', net, settings);
      expect(optimization.status).toBe(least < Infinity ? 'optimal' : 'infeasible');
      expect(answered).toBe(least < Infinity);
      if (!answered) continue;
      expect(optimization.objective).toBeCloseTo(least, 5);
      valid++;
    }
    expect(valid).toBeGreaterThan(3);
  });

  test('are sought among exactly the topologies that are allowed', async () => {
    for (const seed of seeds(3)) {
      const net = loopedNetwork(seed, 7, 3, shape);
      const allowed = [...everyTopology(net, settings)].map(statesOf).sort();
      const topologies = new Topologies(switchProblem(net, STUDIES.switch.settings.parse(settings)));
      expect(
        topologies
          .all(1e4)
          .map((each) => each.join(''))
          .sort(),
      ).toEqual(allowed);
      const { solutions } = await runStudy('switch', net, { ...settings, repair: false });
      for (const { changes } of solutions) expect(allowed).toContain(statesOf(plannedNetwork(net, changes)));
    }
  }, 30_000);
});

test('the local search, which larger networks depend on, finds what solving every topology does', async () => {
  for (const seed of seeds(6)) {
    const net = loopedNetwork(seed, 12, 5, { feeder: true });
    const problem = switchProblem(net, STUDIES.switch.settings.parse(RADIAL));
    const [judge, clock] = [new FlowJudge(problem), { expired: false }];
    const setting = { problem, topologies: new Topologies(problem), clock };
    const search = new Search(setting, judge, judge.judge(problem.present, null), { leastGain: 1e-9 });
    search.explore(30, clock);
    const { optimization } = await runStudy('switch', net, RADIAL);
    expect(search.best.severity ? null : search.best.value).toEqual(
      optimization.objective && expect.closeTo(optimization.objective, 5),
    );
  }
});

test('least cost is that of dispatching every topology', async () => {
  let switched = 0;
  for (const seed of seeds(4)) {
    const net = loopedNetwork(seed, 5, 2, { congested: true });
    const costs = [];
    for (const each of everyTopology(net))
      costs.push((await runStudy('dispatch', each)).optimization.objective ?? Infinity);
    const { optimization, details } = await runStudy('switch', net);
    if (Math.min(...costs) === Infinity) expect(optimization.objective).toBeNull();
    else expect(optimization.objective / Math.min(...costs)).toBeCloseTo(1, 3);
    switched += Number(Math.min(...costs) < 0.99 * costs[0] && details.opened.length > 0);
  }
  expect(switched).toBeGreaterThan(0);
}, 60_000);

/** Two thirds of what the cheap unit sends take the weak line 1–3. Without that line it can serve all the load. */
function triangle(spurs = 0) {
  const lossless = (from, to, ratingMva = 0) => [from, to, { rPu: 0, xPu: 0.05, ratingMva }];
  const spur = Array.from({ length: spurs }, (_, at) => at + 4);
  return network({
    buses: [{ type: 'reference' }, {}, { type: 'voltage', loadMw: 90 }, ...spur.map(() => ({}))],
    branches: [
      lossless(1, 2),
      lossless(2, 3),
      lossless(1, 3, 30),
      ...spur.flatMap((bus) => [lossless(2, bus), lossless(2, bus)]),
    ],
    generators: [source(1, { activeCost: polynomial(10, 0) }), source(3, { activeCost: polynomial(50, 0) })],
  });
}

test.each([0, 6])(
  'the weak side of a triangle is opened, and none of %i idle pairs of lines',
  async (spurs) => {
    const { details, optimization, headline, ...result } = await runStudy('switch', triangle(spurs));
    expect(details.opened).toEqual([{ from: 1, to: 3, row: 3 }]);
    expect(optimization.objective).toBeCloseTo(900, 2);
    expect(details.objectiveBefore / (45 * 10 + 45 * 50)).toBeCloseTo(1, 3);
    expect(headline).toMatch(/^Open line 1–3: the cost goes from 2,70\d\.\d\d per h to 900\.00 per h/);
    expect(notes(result)).toMatch(/The loss of line 1–2 and line 2–3 would now split/);
  },
  30_000,
);

test.each(['fitted', 'lpac'])('without repair, %s gives its own optimum', async (model) => {
  const { details, optimization } = await runStudy('switch', triangle(), { model, repair: false });
  expect(details.opened).toMatchObject([{ from: 1, to: 3 }]);
  expect(optimization).toMatchObject({ status: 'optimal', boundModel: model });
  expect(optimization.objective / 900).toBeCloseTo(1, 1);
});

test('a bound that a valid plan beats is not reported, and LPAC gives one instead', async () => {
  // The line carries a fraction of its rating, so the fitted model overstates its losses.
  const net = network({
    buses: [{ type: 'reference', loadMw: 100 }, { loadMw: 10 }],
    branches: [[1, 2, { ratingMva: 200 }]],
    generators: [source(1, { activeCost: polynomial(10, 0) })],
  });
  const { optimization } = await runStudy('switch', net);
  const own = await runStudy('switch', net, { repair: false });
  expect(own.optimization.objective).toBeGreaterThan(optimization.objective + 5);
  expect(optimization).toMatchObject({ boundModel: 'lpac', bound: expect.closeTo(1100, 0) });
  expect(optimization.bound).toBeLessThanOrEqual(optimization.objective);
});

test('a branch that is not switchable stays closed, and so do all with no operation allowed', async () => {
  const net = triangle();
  const fixed = { ...net, branches: net.branches.with(2, { ...net.branches[2], switchable: false }) };
  expect((await runStudy('switch', fixed)).details.opened).toEqual([]);
  expect((await runStudy('switch', net, { maxOperations: 0 })).details.opened).toEqual([]);
});

test('another solver’s answer to the exported model is judged in AC', async () => {
  const whole = (await loadStudy('switch')).wholeModel(triangle(), STUDIES.switch.settings.parse({}));
  const { values } = (await Solver.load()).solve(whole.model, { seconds: 20 });
  const context = { startedAt: Date.now(), stopRequested: () => false, report() {} };
  const { optimization } = await whole.check(values, true, context);
  expect(optimization).toMatchObject({ status: 'feasible', objective: expect.closeTo(900, 2), bound: null });
  await expect(whole.check(values.fill(0), false, context)).rejects.toThrow(/cuts off a bus/);
});

test.each([
  [true, 'bypass'],
  [false, 'insert'],
])(
  'a series compensator that is in service (%s) is switched by a %s, and never opened',
  async (inService, action) => {
    // Two equal resistances lose least where they share the flow, so where the reactances are equal too.
    const net = network({
      buses: [{ type: 'reference' }, {}, { loadMw: 60 }],
      branches: [
        [1, 3, { rPu: 0.02, xPu: 0.1 }],
        [1, 2, { rPu: 0.02, xPu: inService ? 0.1 : 0.17 }],
        [2, 3, { kind: 'series', rPu: 0, xPu: -0.07, inService }],
      ],
      generators: [source(1)],
    });
    for (const repair of [true, false]) {
      const { details, answered } = await runStudy('switch', net, { objective: 'losses', repair });
      expect(answered).toBe(true);
      expect(details).toMatchObject({ opened: [], operations: [{ row: 3, action }] });
      expect(details.lossesMw).toBeCloseTo(100 * 0.01 * 0.6 ** 2, 1);
    }
  },
);

describe('a feeder in a ring', () => {
  const ring = (tie = {}, line = {}, unit = {}) =>
    network({
      buses: [{ type: 'reference' }, { loadMw: 10 }, { loadMw: 10 }],
      branches: [
        [1, 2, line],
        [2, 3, line],
        [1, 3, { inService: false, ...tie }],
      ],
      generators: [source(1, unit)],
    });

  test('closes its tie before it opens a line, and moves no set-point', async () => {
    const net = ring({}, {}, { vg: 1.02 });
    const { details, solutions } = await runStudy('switch', net, RADIAL);
    expect(details.operations.map(({ action, row }) => `${action} ${row}`)).toEqual(['close 3', 'open 2']);
    expect(details.lossesMw).toBeCloseTo((100 * 2 * 0.01 * 0.1 ** 2) / 1.02 ** 2, 3);
    expect(plannedNetwork(net, solutions[0].changes).generators[0].vg).toBe(1.02);
  });

  test('accepts more losses to relieve a line, and says why', async () => {
    const { headline, details } = await runStudy('switch', ring({ rPu: 0.1 }, { ratingMva: 15 }), RADIAL);
    expect(headline).toMatch(/^To meet the limits that are broken today, close line 1–3/);
    expect(details.lossesMw).toBeGreaterThan(details.objectiveBefore);
  });

  test('leaves a damaged tie open, and any tie unless the study is radial', async () => {
    expect((await runStudy('switch', ring({ damaged: true }), RADIAL)).details.operations).toEqual([]);
    expect(notes(await runStudy('switch', ring(), { objective: 'losses' }))).toMatch(/Choose Radial/);
  });

  test('still gets its least losses where the source is over its limit, but not called valid', async () => {
    const result = await runStudy('switch', ring({}, {}, { pMaxMw: 10 }), RADIAL);
    expect(result).toMatchObject({
      answered: false,
      optimization: { status: 'infeasible', objective: null },
    });
    expect(result.details.opened).toMatchObject([{ row: 2 }]);
    expect(result.headline).toMatch(/Generation at bus 1 is 20\.0 MW, above its limit of 10 MW/);
  });

  test.each([
    [ring({ inService: true }), { ...RADIAL, maxOperations: 0 }, /is 1 operation away, and the limit is 0/],
    [
      ring({ inService: true, switchable: false }, { switchable: false }),
      RADIAL,
      /Line 1–2, .* cannot be opened/,
    ],
    [ring({}, { inService: false }), {}, /20 MW of load is not supplied|Only a radial study closes/],
  ])('explains why it has no plan: %#', async (net, settings, cause) => {
    const result = await runStudy('switch', net, settings);
    expect(result).toMatchObject({
      answered: false,
      optimization: { status: 'infeasible' },
      details: { opened: [] },
    });
    expect(result.headline).toMatch(cause);
    expect(result.findings[0].elements.length).toBeGreaterThan(0);
  });

  test('claims no optimum when it is stopped, and goes on from an earlier plan', async () => {
    const stopped = await runStudy('switch', ring(), RADIAL, { stopRequested: () => true });
    expect(stopped.optimization).toMatchObject({ status: 'feasible', bound: null });
    expect(stopped.details.operations).toEqual([]);
    expect(notes(stopped)).toMatch(/cut short/);
    const [startFrom] = (await runStudy('switch', ring(), RADIAL)).solutions;
    const again = await runStudy('switch', ring(), RADIAL, { startFrom, stopRequested: () => true });
    expect(again.details.opened).toMatchObject([{ row: 2 }]);
  });
});
