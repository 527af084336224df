import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { acEquations } from '../../../src-main/flow/equations.ts';
import { compileGrid } from '../../../src-main/flow/grid.ts';
import { INTACT } from '../../../src-main/flow/limits.ts';
import { Newton } from '../../../src-main/flow/newton.ts';
import { PQ, scheduledPoint, SLACK } from '../../../src-main/flow/point.ts';
import { solveNetwork, solvePoint } from '../../../src-main/flow/power-flow.ts';
import { fitted } from '../../../src-main/formulations/fitted/index.ts';
import { lolin } from '../../../src-main/formulations/lolin.ts';
import { lpac, lpacEquations } from '../../../src-main/formulations/lpac.ts';
import { NetworkModel } from '../../../src-main/formulations/network-model.ts';
import { tangent } from '../../../src-main/formulations/tangent.ts';
import { Solver } from '../../../src-main/solver/highs.ts';
import { Model, valueOf } from '../../../src-main/solver/model.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';

const solver = await Solver.load();
const worst = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
const unlimited = (net) => ({
  ...net,
  buses: net.buses.map((bus) => ({ ...bus, vmin: 0.7, vmax: 1.3, shuntMw: 0, shuntMvar: 0 })),
  branches: net.branches.map((branch) => ({ ...branch, ratingMva: 500 })),
});

/** The power flow as a linear program. `states` fixes switches, by branch. */
function programFlow(net, formulation, states = new Map()) {
  const { grid, point } = solveNetwork(net);
  const model = new Model();
  const switches = new Map([...states].map(([k, on]) => [k, model.variable(`on${k}`, on, on)]));
  const inModel = new NetworkModel(model, grid, formulation, { suffix: '', point, rules: INTACT, switches });
  point.role.forEach((role, i) => {
    if (role === PQ) return;
    inModel.inject(
      i,
      role === SLACK ? model.variable(`p${i}`) : point.scheduledP[i],
      model.variable(`q${i}`),
    );
    model.equal(`set_point${i}`, [inModel.voltages[i].vm], point.vm[i]);
  });
  inModel.fixAngle(0);
  inModel.balancePower();
  model.addCost([inModel.looseLosses()]);
  let values;
  do ({ values } = solver.solve(model, { seconds: 10 }));
  while (inModel.tightenLosses(values, 2e-7));
  const flows = new Float64Array(4 * grid.branchCount);
  for (const { k, pFrom, qFrom, pTo, qTo } of inModel.branches.values())
    flows.set(
      [pFrom, qFrom, pTo, qTo].map((flow) => valueOf(flow, values)),
      4 * k,
    );
  return { flows, vm: inModel.voltages.map(({ vm }) => valueOf(vm, values)) };
}

describe.each([
  ['cold LPAC', () => lpac()],
  ['warm LPAC', (point) => lpac(point)],
  ['the tangent', tangent],
  ['LOLIN', () => lolin],
  ['the fitted model', () => fitted()],
  ['the fitted model of one piece', () => fitted(1)],
])('%s', (_, formulationAt) => {
  it('is the same as a linear program and under Newton, with any branch switched on or off', async () => {
    await fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 3, max: 10 }), (seed, size) => {
        const tree = unlimited(randomNetwork(seed, size));
        const spare = { ...tree.branches[0], id: 99, fromBusId: size, toBusId: 1, tap: 0.98, shiftDeg: 1 };
        const net = { ...tree, branches: [...tree.branches, spare] };
        const formulation = formulationAt(solveNetwork(net).point);
        const opened = { ...tree, branches: [...tree.branches, { ...spare, inService: false }] };
        const last = tree.branches.length;
        for (const [actual, states] of [
          [net, []],
          [net, [[last, 1]]],
          [opened, [[last, 0]]],
        ]) {
          // An unrated branch's fit follows the network that it was made for, so both sides take the whole one.
          const grid = compileGrid(net);
          const asked = { ...scheduledPoint(grid), branchOn: solveNetwork(actual).point.branchOn };
          const expected = solvePoint(new Newton(grid), asked, { equations: formulation.equations }).point;
          const found = programFlow(net, formulation, new Map(states));
          expect(worst(found.flows, expected.flows)).toBeLessThan(1e-5);
          expect(worst(found.vm, expected.vm)).toBeLessThan(1e-5);
        }
      }),
      { seed: 5, numRuns: 12 },
    );
  });
});

it('the tangent is exact at its point, shunts included, and errs in second order beside it', () => {
  const net = randomNetwork(3, 12);
  const { point } = solveNetwork(net);
  const wide = (factor) => ({
    ...net,
    buses: net.buses.map((bus) => ({ ...bus, vmin: 0.7, vmax: 1.3, loadMw: factor * bus.loadMw })),
  });
  const error = (factor) =>
    worst(programFlow(wide(factor), tangent(point)).flows, solveNetwork(wide(factor)).point.flows);
  expect(error(1)).toBeLessThan(1e-7);
  expect(error(1.4) / error(1.2)).toBeCloseTo(4, 0);
});

it('LPAC gives the flows of the paper’s equations (10), (11) and (16) at its targets', () => {
  const { grid } = solveNetwork(
    network({
      buses: [{ type: 'reference' }, {}],
      branches: [[1, 2, { rPu: 0.03, xPu: 0.04 }]],
      generators: [source(1)],
    }),
  );
  const [g, b, n, m, angle] = [12, -16, 1.04, 0.97, 0.2];
  const terms = new Float64Array(16);
  const at = (vm) => ({ vm: Float64Array.from(vm), va: Float64Array.of(angle, 0) });
  const equations = lpacEquations(Float64Array.of(n, m));
  equations.branchTerms(grid, 0, at([n, m]), terms);
  expect(terms[0]).toBeCloseTo(n * n * g - n * m * (g * Math.cos(angle) + b * angle), 10);
  equations.branchTerms(grid, 0, at([n + 0.01, m - 0.02]), terms);
  const atTargets = -n * n * b - n * m * (g * angle - b * Math.cos(angle));
  expect(terms[4]).toBeCloseTo(atTargets - n * b * 0.03 - (n - m) * b * 0.01, 10);
});

it('warm LPAC about the AC voltages is nearer to AC than cold LPAC', () => {
  const net = randomNetwork(8, 20);
  const { point } = solveNetwork(net, { equations: acEquations });
  const error = (equations) => worst(solveNetwork(net, { equations }).point.flows, point.flows);
  expect(error(lpacEquations(point.vm))).toBeLessThan(error(lpacEquations()) / 5);
});
