import { describe, expect, test } from 'vitest';
import { automaticDevices } from '../../../src-main/flow/devices.ts';
import { compileGrid } from '../../../src-main/flow/grid.ts';
import { INTACT } from '../../../src-main/flow/limits.ts';
import { PQ, scheduledPoint, SLACK } from '../../../src-main/flow/point.ts';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { dc } from '../../../src-main/formulations/dc.ts';
import { linearAc } from '../../../src-main/formulations/linear-ac.ts';
import { mcCormick } from '../../../src-main/formulations/loads.ts';
import { NetworkModel } from '../../../src-main/formulations/network-model.ts';
import { decideSetting } from '../../../src-main/formulations/settings.ts';
import { tangent } from '../../../src-main/formulations/tangent.ts';
import { Solver } from '../../../src-main/solver/highs.ts';
import { Model, sum, valueOf } from '../../../src-main/solver/model.ts';
import { everyDevice, response, shunts, tapChanger, transformer } from '../../support/equipment.ts';
import { network, source } from '../../support/networks.ts';

const solver = await Solver.load();
const solve = (model) => solver.solve(model, { gap: 0, seconds: 60, stopRequested: () => false }).values;

/** A network's flow as a program. `more` gives its switches and moves, and `finish` adds to it. */
function program(grid, formulation, more = () => ({}), finish = () => {}) {
  const compiled = compileGrid(grid);
  const point = scheduledPoint(compiled);
  const model = new Model();
  const state = {
    suffix: '',
    point,
    rules: { ...INTACT, band: 0 },
    switches: new Map(),
    ...more(model, compiled, point),
  };
  const flows = new NetworkModel(model, compiled, formulation, state);
  point.role.forEach((role, i) => {
    if (role === PQ) return;
    if (role === SLACK) flows.fixAngle(i);
    if (formulation.equations.reactive) model.equal(`held${i}`, [flows.voltages[i].vm], point.vm[i]);
    flows.inject(i, role === SLACK ? model.variable('p') : point.scheduledP[i], model.variable(`q${i}`));
  });
  finish(model, flows, state);
  flows.limitRatings([0]);
  flows.balancePower();
  const values = solve(model);
  const read = (part) => flows.voltages.map((each) => valueOf(each[part], values));
  return { vm: read('vm'), va: read('va'), model, value: (linear) => valueOf(linear, values), state };
}

function expectFlow({ vm, va }, grid, { equations }) {
  const { point } = solveNetwork(grid, { equations });
  va.forEach((angle, i) => expect(angle).toBeCloseTo(point.va[i], 6));
  if (equations.reactive) vm.forEach((each, i) => expect(each).toBeCloseTo(point.vm[i], 6));
}

const unlimited = () => {
  const grid = everyDevice();
  return { ...grid, buses: grid.buses.map((bus) => ({ ...bus, vmin: 0.7, vmax: 1.3 })) };
};

test('the tangent at an AC solution has that solution, with factors of a modest size', () => {
  const grid = unlimited();
  const answer = program(grid, tangent(solveNetwork(grid).point));
  const { point } = solveNetwork(grid);
  answer.vm.forEach((vm, i) => expect(vm).toBeCloseTo(point.vm[i], 6));
  expect(Math.max(...answer.model.matrix.values.map(Math.abs))).toBeLessThan(1e3);
});

describe.each([dc, linearAc])('$title', (formulation) => {
  test.each([1, 0])('a series compensator switched to %i is inserted or bypassed', (on) => {
    const grid = unlimited();
    grid.branches[1].ratingMva = 200;
    const answer = program(grid, formulation, (model) => ({
      switches: new Map([[1, model.integer('on', on, on)]]),
    }));
    grid.branches[1].inService = on === 1;
    expectFlow(answer, grid, formulation);
  });

  test('a decided shift is that of the branch', () => {
    const grid = unlimited();
    const answer = program(grid, formulation, (model, compiled, point) => {
      const [device] = automaticDevices(compiled, point);
      return { moves: [{ device, setting: decideSetting(model, device, [-2, -2], true) }] };
    });
    grid.branches[4].shiftDeg = -2;
    expectFlow(answer, grid, formulation);
  });
});

// In linear AC, V₂ = 1/tap − x·Q, and the model takes 1/tap as 2 − tap.
test.each([
  ['ratio', [transformer(0.1, { tapChanger: tapChanger() })], [], -1, 0.9625, 0.9875],
  ['shunt', [{ rPu: 0, xPu: 0.1 }], shunts({ busId: 2, stepsMvar: [25, 10, 30, -5] }), 1, 35, 0.985],
])(
  'the least %s that lifts a voltage to its limit is a real position',
  (_, [branch], rows, sign, setting, vm) => {
    const grid = network({
      buses: [{ type: 'reference' }, { loadMvar: 50, vmin: 0.98 }],
      branches: [[1, 2, branch]],
      generators: [source(1)],
      shunts: rows,
    });
    const answer = program(grid, linearAc, (model, compiled, point) => {
      const [device] = automaticDevices(compiled, point);
      const decided = decideSetting(model, device, [device.positions[0], device.positions.at(-1)], true);
      model.addCost([[sign, decided]]);
      return { moves: [{ device, setting: decided }] };
    });
    expect(answer.value(answer.state.moves[0].setting)).toBeCloseTo(setting, 9);
    expect(answer.vm[1]).toBeCloseTo(vm, 9);
  },
);

test("McCormick's envelope is exact on the edges of its box, and a quarter of its area off in the middle", () => {
  const reach = (x, y) =>
    [1, -1].map((sign) => {
      const model = new Model();
      const product = mcCormick(
        model,
        'w',
        { value: sum([x]), low: 0, high: 2 },
        { value: sum([y]), low: 0.9, high: 1.1 },
      );
      model.addCost([[sign, product]]);
      return valueOf(product, solve(model));
    });
  for (const [x, y] of [
    [0, 0.97],
    [2, 0.97],
    [0.7, 0.9],
    [0.7, 1.1],
  ])
    expect(reach(x, y)).toEqual([expect.closeTo(x * y, 9), expect.closeTo(x * y, 9)]);
  expect(reach(1, 1)).toEqual([expect.closeTo(0.9, 9), expect.closeTo(1.1, 9)]);
});

test('shedding takes active and reactive power off a load as each follows the voltage', () => {
  const load = { loadMw: 100, loadMvar: 50, activeResponse: response(1), reactiveResponse: response(3) };
  const grid = network({
    buses: [{ type: 'reference' }, load],
    branches: [[1, 2, { rPu: 0.05, xPu: 0.1 }]],
    generators: [source(1)],
  });
  let shed;
  const answer = program(grid, linearAc, undefined, (model, flows) => {
    shed = model.variable('shed', 0, 1);
    model.addCost([shed]);
    flows.shedLoad(1, { value: shed, low: 0, high: 1 }, 0.5);
  });
  // At 0.95 p.u. a whole load draws 0.95 and 0.5 × 0.85, which drop 0.09 where 0.05 is allowed.
  expect(answer.value(shed)).toBeCloseTo(1 - 0.05 / 0.09, 8);
});
