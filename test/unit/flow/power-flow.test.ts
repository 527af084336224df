import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { acEquations, dcEquations } from '../../../src-main/flow/equations.ts';
import { compileGrid } from '../../../src-main/flow/grid.ts';
import { Newton } from '../../../src-main/flow/newton.ts';
import { scheduledPoint } from '../../../src-main/flow/point.ts';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { linearAcEquations } from '../../../src-main/formulations/linear-ac.ts';
import { judgeFlow, solveFlowSolution } from '../../../src-main/studies/flow/solution.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';

const solve = (grid, options = {}) => judgeFlow('', solveNetwork(grid, options), options.equations);
const networks = fc
  .tuple(fc.nat(), fc.integer({ min: 2, max: 25 }))
  .map(([seed, size]) => randomNetwork(seed, size));
const twoBuses = (load, line) =>
  network({ buses: [{ type: 'reference' }, load], branches: [[1, 2, line]], generators: [source(1)] });

describe('by hand', () => {
  test('a lossless line at unity power factor has V = cos δ and P·x = sin 2δ / 2', () => {
    const { ac } = solve(twoBuses({ loadMw: 100 }, { rPu: 0, xPu: 0.25 }));
    expect(ac.buses[1].vaDeg).toBeCloseTo(-15, 6);
    expect(ac.buses[1].vm).toBeCloseTo(Math.cos(Math.PI / 12), 8);
  });

  test('DC has δ = P·x·tap + shift', () => {
    const { linear } = solve(twoBuses({ loadMw: 50 }, { xPu: 0.2, tap: 1.1, shiftDeg: 3 }), {
      equations: dcEquations,
    });
    expect(linear.buses[1].vaDeg).toBeCloseTo(-(0.11 * 180) / Math.PI - 3, 8);
  });

  test('linear AC has ΔU = r·P + x·Q and δ = x·P − r·Q', () => {
    const { linear } = solve(twoBuses({ loadMw: 50, loadMvar: 20 }, { rPu: 0.04, xPu: 0.1 }), {
      equations: linearAcEquations,
    });
    expect(linear.buses[1].vm).toBeCloseTo(0.96, 10);
    expect(linear.buses[1].vaDeg).toBeCloseTo((-0.042 * 180) / Math.PI, 8);
    expect(linear.lossesMw).toBeCloseTo(0, 10);
  });
});

describe('on random networks', () => {
  test('power balances at every bus, with flows from complex currents', async () => {
    const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
    const polar = (size, degrees) =>
      [Math.cos, Math.sin].map((part) => size * part((degrees * Math.PI) / 180));
    await fc.assert(
      fc.property(networks, fc.boolean(), (grid, shareSlack) => {
        const { ac } = solve(grid, { shareSlack });
        const left = grid.buses.map((bus, i) => [
          -bus.loadMw - bus.shuntMw * ac.buses[i].vm ** 2,
          -bus.loadMvar + bus.shuntMvar * ac.buses[i].vm ** 2,
        ]);
        const add = (busId, p, q) => (left[busId - 1] = [left[busId - 1][0] + p, left[busId - 1][1] + q]);
        grid.generators.forEach((unit, at) =>
          add(unit.busId, ac.generators[at].pMw, ac.generators[at].qMvar),
        );
        for (const { fromBusId, toBusId, rPu, xPu, bPu, tap, shiftDeg } of grid.branches) {
          const [from, to] = [ac.buses[fromBusId - 1], ac.buses[toBusId - 1]];
          const ends = [polar(from.vm / (tap || 1), from.vaDeg - shiftDeg), polar(to.vm, to.vaDeg)];
          const admittance = [rPu, -xPu].map((part) => part / (rPu ** 2 + xPu ** 2));
          [fromBusId, toBusId].forEach((busId, end) => {
            const [near, far] = [ends[end], ends[1 - end]];
            const series = times(admittance, [near[0] - far[0], near[1] - far[1]]);
            const charging = times([0, bPu / 2], near);
            const [p, q] = times(near, [series[0] + charging[0], -series[1] - charging[1]]);
            add(busId, -100 * p, -100 * q);
          });
        }
        expect(Math.max(...left.flat().map(Math.abs))).toBeLessThan(1e-5);
      }),
      { seed: 1 },
    );
  });

  test('renumbering and reordering buses changes nothing', async () => {
    await fc.assert(
      fc.property(networks, (grid) => {
        const moved = (id) => 1000 - 7 * id;
        const other = {
          ...grid,
          buses: grid.buses.map((bus) => ({ ...bus, id: moved(bus.id), number: moved(bus.id) })).reverse(),
          branches: grid.branches.map((row) => ({
            ...row,
            fromBusId: moved(row.fromBusId),
            toBusId: moved(row.toBusId),
          })),
          generators: grid.generators.map((unit) => ({ ...unit, busId: moved(unit.busId) })),
        };
        const after = solve(other).ac.buses.reverse();
        solve(grid).ac.buses.forEach((bus, i) => {
          expect(after[i].vm).toBeCloseTo(bus.vm, 8);
          expect(after[i].vaDeg).toBeCloseTo(bus.vaDeg, 6);
        });
      }),
      { seed: 2 },
    );
  });

  test('the fast AC loop has the flows and the Jacobian of the AC equations', async () => {
    await fc.assert(
      fc.property(networks, (drawn) => {
        const grid = compileGrid(drawn);
        grid.shift[0] = 0.1;
        // A copy of the equations takes the general loop.
        const [fast, general] = [acEquations, { ...acEquations }].map((equations) => {
          const point = scheduledPoint(grid);
          point.vm.forEach((_, i) => {
            point.vm[i] = 1 + 0.05 * Math.sin(3 * i);
            point.va[i] = 0.1 * Math.cos(5 * i);
          });
          const newton = new Newton(grid);
          newton.evaluate(point, equations);
          return [...point.flows, ...newton.mismatch, ...newton.factorJacobian().values];
        });
        expect(fast).toEqual(general.map((value) => expect.closeTo(value, 9)));
      }),
      { seed: 3 },
    );
  });

  test.each([acEquations, dcEquations, linearAcEquations])(
    'the slopes of $name are those of its flows',
    (equations) => {
      const grid = compileGrid(
        network({ buses: [{}, {}], branches: [[1, 2, { bPu: 0.3, tap: 1.04, shiftDeg: 5 }]] }),
      );
      const termsAt = (from, to, angle) => {
        const va = Float64Array.of(angle, 0);
        const terms = new Float64Array(16);
        equations.branchTerms(
          grid,
          0,
          { vm: Float64Array.of(from, to), va, cos: va.map(Math.cos), sin: va.map(Math.sin) },
          terms,
        );
        return terms;
      };
      const at = [1.02, 0.97, 0.2];
      for (const by of [0, 1, 2]) {
        const moved = termsAt(...at.map((value, i) => value + (i === by ? 1e-7 : 0)));
        const terms = termsAt(...at);
        for (const flow of [0, 4, 8, 12])
          expect(terms[flow + 1 + by]).toBeCloseTo((moved[flow] - terms[flow]) / 1e-7, 4);
      }
    },
  );
});

describe('starts and controls', () => {
  test.each([
    { vm: 0.26, vaDeg: -75 },
    { vm: 5, vaDeg: 170 },
    { vm: 0, vaDeg: 0 },
  ])('a stored state of %o still ends at the upper solution', (stored) => {
    const { ac } = solve(twoBuses({ loadMw: 100, ...stored }, { rPu: 0, xPu: 0.25 }));
    expect(ac.buses[1].vaDeg).toBeCloseTo(-15, 6);
  });

  test('a series capacitor that cancels its line, and a bus tie, are solved', () => {
    const grid = network({
      buses: [{ type: 'reference' }, {}, { loadMw: 30 }, { loadMw: 10 }, {}],
      branches: [
        [1, 3, {}],
        [3, 2, { rPu: 0, xPu: 0.1 }],
        [2, 4, { rPu: 0, xPu: -0.1 }],
        [1, 4, {}],
        [4, 5, { rPu: 0, xPu: 1e-9 }],
        [3, 5, {}],
      ],
      generators: [source(1)],
    });
    const { ac } = solve(grid);
    expect(ac.buses[3].vaDeg).toBeCloseTo(ac.buses[2].vaDeg, 5);
  });

  test('the slack is shared by size, up to each limit', () => {
    const grid = network({
      buses: [{ type: 'reference' }, { type: 'voltage' }, { type: 'voltage', loadMw: 100 }],
      branches: [
        [1, 2, { rPu: 0 }],
        [2, 3, { rPu: 0 }],
      ],
      generators: [
        source(1, { pMaxMw: 100 }),
        source(2, { pMaxMw: 300 }),
        source(3, { pMw: 19, pMaxMw: 20 }),
      ],
    });
    solve(grid, { shareSlack: true }).ac.generators.forEach((unit, at) =>
      expect(unit.pMw).toBeCloseTo([20, 60, 20][at], 4),
    );
  });

  test('a generator at its reactive limit lets its voltage go', () => {
    const grid = twoBuses({ type: 'voltage', loadMvar: 50 }, { rPu: 0, xPu: 0.1 });
    grid.generators.push({ ...grid.generators[0], id: 2, busId: 2, qMaxMvar: 10 });
    const { ac } = solve(grid, { qLimits: true });
    expect(ac.generators[1].qMvar).toBeCloseTo(10, 5);
    expect(ac.buses[1].vm).toBeCloseTo((1 + Math.sqrt(1 - 4 * 0.04)) / 2, 8);
  });
});

describe('a failure is explained', () => {
  const messages = (grid, options) =>
    solve(grid, options)
      .violations.map((violation) => violation.message)
      .join(' ');

  test('an island with no source', () => {
    const grid = network({
      buses: [{ type: 'reference' }, { loadMw: 5 }, { loadMw: 2, name: 'Mill' }],
      branches: [[2, 3]],
      generators: [source(1)],
    });
    expect(messages(grid)).toMatch(/No generator .* buses 2 and 3 \(Mill\), so 7 MW/);
    expect(solve(grid).ac.buses).toHaveLength(1);
  });

  test('a zero impedance', () => {
    expect(messages(twoBuses({}, { rPu: 0, xPu: 0 }))).toMatch(/Line 1–2 has zero impedance/);
    expect(messages(twoBuses({}, { xPu: 0 }), { equations: dcEquations })).toMatch(/zero reactance/);
  });

  test('voltage collapse, at the 1/(2x) that a lossless line can carry', () => {
    const [violation] = solve(twoBuses({ loadMw: 320 }, { rPu: 0, xPu: 0.25 })).violations;
    expect(violation.value).toBeCloseTo(200 / 320, 2);
    expect(violation.message).toMatch(/about 62% of the load .* lowest at buses 2/);
  });

  test('the worst mismatch, where less load does not help', () => {
    const grid = twoBuses({ type: 'voltage', shuntMw: 900 }, { rPu: 0, xPu: 0.25 });
    grid.generators.push({ ...grid.generators[0], id: 2, busId: 2 });
    expect(messages(grid)).toMatch(/balances worst at buses 2/);
  });

  test('one island that fails leaves the others solved', () => {
    const grid = network({
      buses: [{ type: 'reference' }, { loadMw: 900 }, { type: 'reference' }, { loadMw: 100 }],
      branches: [
        [1, 2, { xPu: 0.25 }],
        [3, 4, { rPu: 0, xPu: 0.25 }],
      ],
      generators: [source(1), source(3)],
    });
    expect(solveNetwork(grid).converged).toBe(false);
    const { ac, acValid } = solve(grid);
    expect(acValid).toBe(false);
    expect(ac.buses.map((bus) => bus.id)).toEqual([3, 4]);
    expect(ac.buses[1].vaDeg).toBeCloseTo(-15, 6);
  });
});

test('after an outage the emergency rating holds', () => {
  const circuit = [1, 2, { ratingMva: 50, emergencyRatingMva: 70 }];
  const after = (loadMw) =>
    solveFlowSolution(
      network({
        buses: [{ type: 'reference' }, { loadMw }],
        branches: [circuit, circuit],
        generators: [source(1)],
      }),
      { table: 'branches', id: 1 },
    );
  expect(after(60).violations).toEqual([]);
  expect(after(80).violations).toMatchObject([
    { kind: 'rating', limit: 70, elements: [{ table: 'branches', id: 2 }] },
  ]);
});
