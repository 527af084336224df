import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileGrid } from '../../../src-main/flow/grid.ts';
import { fitBranch } from '../../../src-main/formulations/fitted/fit.ts';
import { gridFits } from '../../../src-main/formulations/fitted/index.ts';
import { gaussLegendre, visitKnots } from '../../../src-main/numerics/quadrature.ts';
import { Random } from '../../../src-main/numerics/random.ts';
import { chain } from '../../support/capacitors.ts';
import { acFlows, fitErrors, fittedFlows } from '../../support/fitted.ts';
import { network, source } from '../../support/networks.ts';
import { runStudy, studyJson } from '../../support/studies.ts';

const BAND = [0.9, 1.1];
const line = (r, x, fields = {}) => ({
  g: r / (r * r + x * x),
  b: -x / (r * r + x * x),
  halfCharging: 0,
  capacity: 2,
  near: BAND,
  far: BAND,
  ...fields,
});

/** From bus ties to long lines, of any R/X, with series capacitors, taps, and limits that are equal. */
const anyBranch = fc.nat().map((seed) => {
  const random = new Random(seed);
  const size = 10 ** (-5 + 4.7 * random.next());
  const turn = (random.next() * Math.PI) / 2;
  const tap = random.pick([1, 1, 0.9, 1.08]);
  return line(size * Math.cos(turn), size * Math.sin(turn) * random.pick([1, 1, 1, -1]), {
    halfCharging: random.pick([0, 0.1 * random.next()]),
    capacity: 0.3 + 5 * random.next(),
    near: random.pick([BAND, [0.95, 1.05], [1, 1]]).map((limit) => limit / tap),
  });
});
const forAnyBranch = (check) => fc.assert(fc.property(anyBranch, check), { seed: 4, numRuns: 60 });
const largest = (data, ...at) => {
  const [pFrom, qFrom, pTo, qTo] = acFlows(data, ...at);
  return Math.max(Math.hypot(pFrom, qFrom), Math.hypot(pTo, qTo));
};

test.each([1, 2, 5, 8])('the Gauss–Legendre rule of %i knots is exact below twice that degree', (n) => {
  let integral = 0;
  visitKnots(gaussLegendre(n), 1, 3, (x, weight) => (integral += weight * x ** (2 * n - 1)));
  expect(integral / ((3 ** (2 * n) - 1) / (2 * n))).toBeCloseTo(1, 12);
});

test('the pieces of every flow meet, at any voltages', async () => {
  const voltage = fc.double({ min: 0.8, max: 1.2, noNaN: true });
  await fc.assert(
    fc.property(anyBranch, fc.integer({ min: 1, max: 6 }), voltage, voltage, (data, pieces, near, far) => {
      const fit = fitBranch(data, pieces);
      const step = 1e-9 / Math.hypot(data.g, data.b);
      for (const bend of [0, ...fit.bends]) {
        const [before, after] = [-step, step].map((by) => fittedFlows(fit, near, far, bend + by));
        before.forEach((flow, at) => expect(Math.abs(after[at] - flow)).toBeLessThan(1e-7));
      }
    }),
    { seed: 9, numRuns: 150 },
  );
});

test('the inner box is feasible, the outer holds all that is, and no knot lies outside', async () => {
  await forAnyBranch((data) => {
    const { domain } = fitBranch(data, 1);
    const { inner, outer, box } = domain;
    const most = data.capacity * (1 + 1e-6);
    for (const near of inner.near)
      for (const far of inner.far)
        for (const angle of inner.angle) expect(largest(data, near, far, angle)).toBeLessThan(most);
    let worst = 0;
    const rule = gaussLegendre(5);
    domain.integrate({ voltage: rule, angle: rule }, box.angle, (near, far, angle) => {
      worst = Math.max(worst, largest(data, near, far, angle));
    });
    expect(worst).toBeLessThan(most);
    expect(worst).toBeGreaterThan(0);
    for (const far of outer.far)
      for (const angle of outer.angle)
        if (Math.abs(angle) < 1 && far >= outer.near[0] && far <= outer.near[1])
          expect(largest(data, far, far, 1.02 * angle)).toBeGreaterThan(data.capacity);
  });
});

test('more pieces never fit worse', async () => {
  await forAnyBranch((data) => {
    const [one, two, four] = [1, 2, 4].map((pieces) => fitErrors(data, fitBranch(data, pieces)));
    for (const flow of ['p', 'q']) {
      expect(two[flow]).toBeLessThan(1.001 * one[flow]);
      expect(four[flow]).toBeLessThan(1.001 * two[flow]);
    }
  });
});

test('the fit is that of a hand calculation where the voltages hardly move', () => {
  // With x = 0.1 and V = 1, Q is 5·δ². Over ±d its mean is 5·d²/3, and two pieces give 5·(d·|δ| − d²/6).
  const data = line(0, 0.1, { near: [1, 1], far: [1, 1] });
  const byDrop = (10 * 0.02 ** 2) / 3;
  const [one, two] = [1, 2].map((pieces) => fitBranch(data, pieces));
  const d = one.domain.box.angle[1];
  expect(d).toBeCloseTo(0.2, 2);
  expect(fittedFlows(one, 1, 1, 0)[1] / ((5 * d * d) / 3 + byDrop)).toBeCloseTo(1, 1);
  expect(fittedFlows(two, 1, 1, 0)[1] / ((-5 * d * d) / 6 + byDrop)).toBeCloseTo(1, 1);
  expect(two.flows[1].slopes[1] / (5 * d)).toBeCloseTo(1, 1);
  expect(one.flows[0].slopes[0]).toBeCloseTo(10, 0);
});

test.each([
  [0.25, [false, true]],
  [1, [false, false]],
  [4, [true, false]],
])('at an R/X of %f, whether P and Q are in pieces is %j', (ratio, expected) => {
  const { flows } = fitBranch(line(0.05 * ratio, 0.05), 4);
  expect(flows.map(({ slopes }) => new Set(slopes).size > 1)).toEqual([...expected, ...expected]);
});

test('pieces have equal curvature, so they are narrowest where the cosine is largest', () => {
  const { bends, domain } = fitBranch(line(0, 0.5), 4);
  expect(bends[1]).toBeCloseTo(0, 9);
  expect(Math.sin(bends[2]) / Math.sin(domain.box.angle[1])).toBeCloseTo(0.5, 3);
});

test('alike branches share one fit', () => {
  const rated = (xPu) => [1, 2, { xPu, ratingMva: 50 }];
  const net = network({ buses: [{}, { loadMw: 60 }], branches: [rated(0.05), rated(0.06), rated(0.05)] });
  const fitOf = gridFits(compileGrid(net), 2);
  expect(fitOf(2)).toBe(fitOf(0));
  expect(fitOf(1)).not.toBe(fitOf(0));
});

test.each([0, 9900])(
  'a feeder rated %i is fitted over what it carries, and keeps its losses',
  async (ratingMva) => {
    const net = chain(8, { load: { loadMw: 2, loadMvar: 1 }, line: { rPu: 0.03, xPu: 0.03, ratingMva } });
    const [ac, linear] = [await studyJson('flow', net), await studyJson('flow', net, { model: 'fitted' })];
    expect(Math.abs(linear.lossesMw / ac.lossesMw - 1)).toBeLessThan(0.2);
    expect(linear.buses[8].vm).toBeCloseTo(ac.buses[8].vm, 2);
  },
);

test('design in the fitted model sees that a cable needs two more units to absorb its charging', async () => {
  const unit = { id: 1, name: '', busId: 1, pMinMw: 0, pMaxMw: 100, qMinMvar: -30, qMaxMvar: 30 };
  const net = network({
    buses: [{ type: 'reference' }, { loadMw: 20 }],
    branches: [[1, 2, { candidate: true, cost: 10, rPu: 0.002, xPu: 0.02, bPu: 0.8, ratingMva: 150 }]],
    generators: [source(1, { qMinMvar: -30 })],
    candidateUnits: [
      { ...unit, cost: 5, costPerMwh: 0, vg: 1, maxUnits: 3, pin: 'free', typeId: null, carried: {} },
    ],
  });
  // The cable gives 80 MVAr at 1 p.u., and each unit takes 30.
  expect(await runStudy('design', net, { model: 'fitted', repair: false })).toMatchObject({
    answered: true,
    optimization: { objective: 20, boundModel: 'fitted' },
  });
}, 30_000);
