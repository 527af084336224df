import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { acEquations } from '../../../src-main/flow/equations.ts';
import { compileGrid } from '../../../src-main/flow/grid.ts';
import { logEquations } from '../../../src-main/formulations/log.ts';
import { lpacEquations } from '../../../src-main/formulations/lpac.ts';
import { chain } from '../../support/capacitors.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { runStudy, studyJson } from '../../support/studies.ts';

const NEW_MODELS = ['lpac-cold', 'lpac-warm', 'lpac-hot', 'log', 'log-ic'];
const worstVoltage = (a, b) => Math.max(...a.buses.map(({ vm }, i) => Math.abs(vm - b.buses[i].vm)));

test('log solves the paper’s equations (4) on two buses', async () => {
  // g = 0 and b = −5: Q·(1 − 2u) = 5u and P·(1 − u) = 5θ, with P = −0.4 and Q = −0.2.
  const net = chain(1, { load: { loadMw: 40, loadMvar: 20 }, line: { rPu: 0, xPu: 0.2 } });
  const u = -0.2 / 4.6;
  const angle = (-0.4 * (1 - u)) / 5;
  const { buses, branches } = await studyJson('flow', net, { model: 'log' });
  expect(buses[1].vm).toBeCloseTo(Math.exp(u), 10);
  expect(buses[1].vaDeg).toBeCloseTo((angle * 180) / Math.PI, 10);
  expect(branches[0].qFromMvar + branches[0].qToMvar).toBeCloseTo(500 * (u * u + angle * angle), 8);
});

test('every slope is the derivative of its flow', () => {
  const line = { bPu: 0.2, tap: 0.96, shiftDeg: 3 };
  const grid = compileGrid(chain(1, { line }));
  const targets = Float64Array.of(1.03, 0.98);
  for (const equations of [acEquations, lpacEquations(), lpacEquations(targets), logEquations('log')]) {
    const termsAt = ([from, to, angle]) => {
      const [terms, va] = [new Float64Array(16), Float64Array.of(angle, 0)];
      equations.branchTerms(
        grid,
        0,
        { vm: Float64Array.of(from, to), va, cos: va.map(Math.cos), sin: va.map(Math.sin) },
        terms,
      );
      return terms;
    };
    const state = [1.02, 0.95, 0.2];
    for (const by of [0, 1, 2]) {
      const [up, down] = [1e-6, -1e-6].map((step) => termsAt(state.with(by, state[by] + step)));
      for (const at of [0, 4, 8, 12])
        expect(termsAt(state)[at + 1 + by]).toBeCloseTo((up[at] - down[at]) / 2e-6, 5);
    }
  }
});

test.each(NEW_MODELS)('%s stays near AC with taps, shifts, charging and shunts', async (model) => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 2, max: 12 }), async (seed, size) => {
      const net = randomNetwork(seed, size);
      const [ac, linear] = [await studyJson('flow', net), await studyJson('flow', net, { model })];
      expect(worstVoltage(ac, linear)).toBeLessThan(model === 'lpac-hot' ? 1e-12 : 0.004);
      const largest = Math.max(...ac.branches.map((each) => Math.hypot(each.pFromMw, each.qFromMvar)));
      ac.branches.forEach(({ pFromMw }, k) =>
        expect(Math.abs(linear.branches[k].pFromMw - pFromMw)).toBeLessThan(0.12 * largest),
      );
    }),
    { seed: 2, numRuns: 30 },
  );
});

test.each(NEW_MODELS)('%s honours reactive limits, and solves islands apart', async (model) => {
  const net = network({
    buses: [
      { type: 'reference' },
      { type: 'voltage', loadMw: 20, loadMvar: 30 },
      { type: 'reference' },
      { loadMw: 5 },
      {},
    ],
    branches: [
      [1, 2],
      [3, 4],
    ],
    generators: [source(1), source(2, { qMaxMvar: 5 }), source(3)],
  });
  const [ac, linear] = [
    await studyJson('flow', net, { qLimits: true }),
    await studyJson('flow', net, { model, qLimits: true }),
  ];
  expect(ac.buses[1].vm).toBeLessThan(0.99);
  expect(linear.buses).toHaveLength(4);
  expect(worstVoltage(ac, linear)).toBeLessThan(0.001);
});

test('compare reports each model’s error as two flows give it', async () => {
  const net = randomNetwork(6, 20);
  const { details, charts } = await runStudy('compare', net);
  const ac = await studyJson('flow', net);
  expect(details.models.map(({ model }) => model)).toEqual(
    expect.arrayContaining(['dc', 'linear-ac', ...NEW_MODELS]),
  );
  for (const { model, errors, lossesMw } of details.models) {
    const linear = await studyJson('flow', net, { model });
    const flows = ac.branches.map(({ pFromMw }, k) => Math.abs(linear.branches[k].pFromMw - pFromMw));
    expect(errors.pMw.mean).toBeCloseTo(flows.reduce((a, b) => a + b) / flows.length, 9);
    expect(errors.vm?.max).toEqual(['dc', 'lpac-hot'].includes(model) ? undefined : worstVoltage(ac, linear));
    expect(lossesMw).toBe(linear.lossesMw);
  }
  expect(charts.map(({ series }) => series[0].points.length)).toEqual([
    20,
    20,
    ac.branches.length,
    ac.branches.length,
  ]);
});

test('compare trusts a simple model under light load, and not under heavy load', async () => {
  const at = (loadMw) => runStudy('compare', chain(3, { load: { loadMw, loadMvar: loadMw / 2 } }));
  expect((await at(2)).headline).toMatch(/^The linear AC model is good enough here/);
  expect((await at(38)).headline).toMatch(/^No model is good enough here from a cold start/);
  expect(await at(500)).toMatchObject({
    answered: false,
    headline: expect.stringMatching(/no AC solution.*collapses/),
  });
});

test('design with LPAC sees the losses that make one circuit too weak', async () => {
  // One circuit leaves 0.951 p.u. in linear AC, and less in AC.
  const candidate = { candidate: true, rPu: 0.02, xPu: 0.2, cost: 10 };
  const net = network({
    buses: [
      { type: 'reference', vmax: 1 },
      { loadMw: 95, loadMvar: 15 },
    ],
    branches: [
      [1, 2, candidate],
      [1, 2, candidate],
    ],
    generators: [source(1)],
  });
  const design = (model) => runStudy('design', net, { model, repair: false });
  expect(await design('linear-ac')).toMatchObject({ answered: false, optimization: { objective: 10 } });
  expect(await design('lpac')).toMatchObject({
    answered: true,
    optimization: { objective: 20, boundModel: 'lpac' },
  });
}, 30_000);
