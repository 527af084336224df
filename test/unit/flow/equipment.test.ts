import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deviceSlopes } from '../../../src-main/flow/device-slopes.ts';
import { automaticDevices, heldValue, settingChanges } from '../../../src-main/flow/devices.ts';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { regulate } from '../../../src-main/flow/regulation.ts';
import { solveFlowSolution } from '../../../src-main/studies/flow/solution.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import { addThreeWinding, setPairImpedance } from '../../../src-shared/editing/devices.ts';
import {
  everyDevice,
  phaseShifter,
  response,
  shunts,
  tapChanger,
  transformer,
} from '../../support/equipment.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { runStudy, studyJson } from '../../support/studies.ts';

const DEGREES = 180 / Math.PI;
const line = { rPu: 0, xPu: 0.1 };
const fed = (bus, branches, rest = {}) =>
  network({
    buses: [{ type: 'reference' }, bus],
    branches: branches.map((each) => [1, 2, each]),
    generators: [source(1)],
    ...rest,
  });
/** Behind a reactance x, a load of Q alone and a shunt B stand at the root of (1 − x·B)·V² − U·V + x·Q. */
const voltage = (u, x, q, b = 0) => (u + Math.sqrt(u * u - 4 * (1 - x * b) * x * q)) / (2 * (1 - x * b));
const messages = ({ findings }) => findings.map(({ message }) => message).join(' ');

describe('a tap changer', () => {
  const regulated = (fields = {}, tap = 1) =>
    fed({ loadMvar: 50 }, [transformer(0.1, { tap, tapChanger: tapChanger(fields) })]);

  test('stops at the first position that is inside its band', async () => {
    expect(voltage(1 / 0.9625, 0.1, 0.5)).toBeLessThan(0.99);
    const { buses, devices } = await studyJson('flow', regulated());
    expect(devices).toEqual([{ kind: 'tap-changer', from: 1, to: 2, setting: 0.95, position: 5 }]);
    expect(buses[1].vm).toBeCloseTo(voltage(1 / 0.95, 0.1, 0.5), 8);
  });

  test('stays where it is when it is locked, or controls are off', async () => {
    for (const [locked, controls] of [
      [true, true],
      [false, false],
    ]) {
      const { buses } = await studyJson('flow', regulated({ automatic: !locked }, 0.993), { controls });
      expect(buses[1].vm).toBeCloseTo(voltage(1 / 0.993, 0.1, 0.5), 8);
    }
  });

  test('goes to a real position even inside its band', async () => {
    expect((await studyJson('flow', regulated({ bandLow: 0.9 }, 0.99))).devices[0].setting).toBe(0.9875);
  });

  test('says that its range is too short', async () => {
    const result = await runStudy('flow', regulated({ bandLow: 1.1, bandHigh: 1.2 }));
    expect(messages(result)).toContain(
      `end of its range, and leaves ${voltage(1 / 0.9, 0.1, 0.5).toFixed(4)} p.u.`,
    );
  });

  test('does not hunt where its band lies between two positions', async () => {
    const result = await runStudy('flow', regulated({ bandLow: 0.998, bandHigh: 0.999 }));
    expect(result.details.devices[0].setting).toBe(0.95);
    expect(messages(result)).toContain('has no setting that does better');
  });

  test('moves with a transformer in parallel', async () => {
    const twin = transformer(0.2, { tapChanger: tapChanger() });
    const { devices } = await studyJson('flow', fed({ loadMvar: 50 }, [twin, twin]));
    expect(devices.map(({ setting }) => setting)).toEqual([0.95, 0.95]);
  });

  test('does not move for a bus that a generator holds, until that is at its limit', async () => {
    const held = {
      ...regulated(),
      generators: network({ buses: [], generators: [source(1), source(2, { vg: 0.97, qMaxMvar: 0 })] })
        .generators,
    };
    held.buses[1].type = 'voltage';
    expect((await studyJson('flow', held)).devices[0].setting).toBe(1);
    expect((await studyJson('flow', held, { qLimits: true })).devices[0].setting).toBeLessThan(1);
  });

  test('holds a reactive flow', async () => {
    const holder = transformer(0.1, {
      tapChanger: tapChanger({ holds: 'reactive', bandLow: 20, bandHigh: 35 }),
    });
    const { branches } = await studyJson(
      'flow',
      fed({ type: 'voltage' }, [holder], {
        generators: network({ buses: [], generators: [source(1), source(2)] }).generators,
      }),
    );
    const u = 1 / 0.975;
    expect(branches[0].qFromMvar).toBeCloseTo((100 * u * (u - 1)) / 0.1, 5);
  });
});

test('a phase shifter brings its flow into its band', async () => {
  const grid = network({
    buses: [{ type: 'reference' }, { type: 'voltage', loadMw: 100 }],
    branches: [
      [1, 2, transformer(0.1, { tapChanger: phaseShifter(15, 26) })],
      [1, 2, line],
    ],
    generators: [source(1), source(2)],
  });
  const { devices, branches } = await studyJson('flow', grid);
  // sin δ + sin(δ − φ) = 0.1, so δ − φ/2 = asin(0.05 / cos(φ/2)).
  const half = 1.5 / DEGREES;
  expect(devices).toMatchObject([{ kind: 'phase-shifter', setting: 3, position: 14 }]);
  expect(branches[0].pFromMw).toBeCloseTo(1000 * Math.sin(Math.asin(0.05 / Math.cos(half)) - half), 5);
});

test.each([
  ['capacitors come in', 50, { stepsMvar: [20, 20, 20] }, 40],
  ['reactors come in', -50, { stepsMvar: [30, -20, -20, -20] }, -40],
  [
    'a static compensator holds its set-point',
    37,
    { stepsMvar: [-60, 60], continuous: true, bandLow: 1, bandHigh: 1 },
    37,
  ],
  ['a static compensator stops at its limit', 80, { stepsMvar: [-60, 25], continuous: true }, 25],
  ['a locked shunt stays', 50, { stepsMvar: [20, 20], mvar: 20, automatic: false }, 20],
  ['capacitors save a flow that has no solution without them', 255, { stepsMvar: [100, 150] }, 250],
])('%s', async (_, loadMvar, shunt, mvar) => {
  const { buses } = await studyJson(
    'flow',
    fed({ loadMvar }, [line], { shunts: shunts({ busId: 2, ...shunt }) }),
  );
  expect(buses[1].vm).toBeCloseTo(voltage(1, 0.1, loadMvar / 100, mvar / 100), 6);
});

describe('a series capacitor', () => {
  const compensated = (inService) =>
    network({
      buses: [{ type: 'reference' }, {}, { type: 'voltage', loadMw: 100 }],
      branches: [
        [1, 2, { rPu: 0, xPu: 0.3, ratingMva: 100.4 }],
        [2, 3, { kind: 'series', rPu: 0, xPu: -0.2, inService }],
      ],
      generators: [source(1), source(3)],
    });

  test.each([
    [true, 0.1],
    [false, 0.3],
  ])('in service %s leaves a reactance of %d', async (inService, x) => {
    const { buses } = await studyJson('flow', compensated(inService));
    expect(buses[2].vaDeg).toBeCloseTo(-Math.asin(x) * DEGREES, 3);
  });

  test('is bypassed by its outage', async () => {
    const { outages } = await studyJson('outages', compensated(true));
    expect(outages[1]).toMatchObject({ from: 2, to: 3, converged: true, splits: false });
    // The current is 2·sin(δ/2)/x.
    expect(outages[1].violations[0].value).toBeCloseTo((200 * Math.sin(Math.asin(0.3) / 2)) / 0.3, 3);
    expect(solveFlowSolution(compensated(true), { table: 'branches', id: 2 }).ac.buses[2].vaDeg).toBeCloseTo(
      -Math.asin(0.3) * DEGREES,
      3,
    );
  });

  test('its outage ends at the upper solution, however much it compensated', async () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true });
    await fc.assert(
      fc.asyncProperty(number(0.1, 0.7), number(20, 110), async (share, loadMw) => {
        const feeder = network({
          buses: [{ type: 'reference' }, {}, { loadMw, vmin: 1 }],
          branches: [
            [1, 2, { rPu: 0, xPu: 0.4 }],
            [2, 3, { kind: 'series', rPu: 0, xPu: -0.4 * share }],
          ],
          generators: [source(1)],
        });
        const { outages } = await studyJson('outages', feeder);
        const { violations } = outages.find(({ from }) => from === 2);
        const low = violations.find(({ message }) => message.startsWith('Bus 3 '));
        // A lossless line at unity power factor has V = cos δ and P·x = sin 2δ / 2.
        expect(low.value).toBeCloseTo(Math.cos(Math.asin((2 * 0.4 * loadMw) / 100) / 2), 5);
      }),
      { seed: 1 },
    );
  });
});

describe('a load that follows the voltage', () => {
  const reactive = (law) => fed({ loadMvar: 50, reactiveResponse: law }, [line]);

  test.each([
    ['constant current', response(1), 0.95],
    ['constant impedance', response(2), 1 / 1.05],
    ['a cube', response(3), (Math.sqrt(1.2) - 1) / 0.1],
    ['half power, half impedance', response(0, { impedanceShare: 0.5 }), voltage(1, 0.1, 0.25, -0.25)],
  ])('%s', async (_, law, vm) => {
    expect((await studyJson('flow', reactive(law))).buses[1].vm).toBeCloseTo(vm, 8);
  });

  test('active power divides across a resistance, in few steps', () => {
    const { point, newton } = solveNetwork(
      fed({ loadMw: 300, activeResponse: response(2) }, [{ rPu: 0.1, xPu: 0 }]),
    );
    expect(point.vm[1]).toBeCloseTo(1 / 1.3, 8);
    expect(newton.iterations).toBeLessThan(6);
  });

  test.each(['linear-ac', 'lpac-cold', 'lpac-warm', 'log', 'log-ic'])(
    'in %s, constant impedance is a shunt',
    async (model) => {
      const [load, shunt] = await Promise.all(
        [
          { loadMw: 10, loadMvar: 20, activeResponse: response(2), reactiveResponse: response(2) },
          { shuntMw: 10, shuntMvar: -20 },
        ].map(
          async (bus) => (await studyJson('flow', fed(bus, [{ rPu: 0.05, xPu: 0.1 }]), { model })).buses[1],
        ),
      );
      // As constant power it would be 1e-3 lower. The logarithmic models differ in the second order.
      expect(Math.abs(load.vm - shunt.vm)).toBeLessThan(model.startsWith('log') ? 1e-4 : 1e-9);
    },
  );
});

test('a three-winding transformer has its measured reactances, and fails as one', async () => {
  const buses = [{ type: 'reference' }, { loadMvar: 50, baseKv: 20 }, { baseKv: 10 }];
  let grid = network({ buses, generators: [source(1)] });
  grid = applyChanges(grid, addThreeWinding(grid, [1, 2, 3]).changes).network;
  for (const [part, values] of [
    ['xPu', [0.1, 0.2, 0.24]],
    ['rPu', [0, 0, 0]],
  ])
    values.forEach(
      (value, k) =>
        (grid = applyChanges(grid, setPairImpedance(grid.branches, k, part, value).changes).network),
    );
  const solved = (await studyJson('flow', grid)).buses;
  const vm = voltage(1, 0.1, 0.5);
  expect(solved[1].vm).toBeCloseTo(vm, 8);
  // The idle tertiary stands at the star point, 0.07 of the 0.1 from the source.
  expect(solved[2].vm).toBeCloseTo(1 - 0.7 * (1 - vm), 8);

  const result = await runStudy('outages', grid);
  expect(result.details.outages).toMatchObject([{ from: 1, to: 2, third: 3, splits: true }]);
  const [{ cells, without }] = result.tables[0].rows;
  expect(cells).toContain('Transformer 1–2–3');
  expect(cells.at(-1)).toContain('cutting off buses 2 and 3');
  expect(solveFlowSolution(grid, without).ac.buses).toHaveLength(1);
});

test('a tie between generators carries only the balance, unless their set-points differ', async () => {
  const tied = (vg) =>
    network({
      buses: [{ type: 'reference' }, { type: 'voltage', loadMw: 30, loadMvar: 10 }],
      branches: [[1, 2, { kind: 'tie', rPu: 0, xPu: 0 }]],
      generators: [source(1), source(2, { vg })],
    });
  const { findings, solutions } = await runStudy('flow', tied(1));
  expect(findings).toEqual([]);
  expect(solutions[0].ac.branches[0]).toMatchObject({
    pFromMw: expect.closeTo(30, 5),
    qFromMvar: expect.closeTo(0, 4),
  });
  expect(messages(await runStudy('flow', tied(1.01)))).toContain(
    'Bus tie 1–2 has no impedance and joins generators',
  );
});

test('buses joined by ties and very short lines solve as one bus', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.constantFrom(0, 1e-15, 1e-12, 1e-9),
      fc.constantFrom('ac', 'dc', 'linear-ac', 'lpac-cold'),
      async (seed, size, model) => {
        const whole = randomNetwork(seed, 12);
        // Each bus gets a twin, which takes the far ends of its branches, and two ties in parallel lead to it.
        const twins = whole.buses.map(({ id }) => ({ id: id + 12 }));
        const short = { kind: size ? 'line' : 'tie', rPu: size, xPu: size };
        const split = network({
          buses: [...whole.buses, ...twins],
          branches: [
            ...whole.branches.map(({ id: _id, ...branch }) => [
              0,
              0,
              { ...branch, toBusId: branch.toBusId + 12 },
            ]),
            ...[...twins, ...twins].map(({ id }) => [id - 12, id, short]),
          ],
          generators: whole.generators,
        });
        const [one, two] = [
          await studyJson('flow', whole, { model }),
          await studyJson('flow', split, { model }),
        ];
        expect(two.buses).toHaveLength(24);
        two.buses.forEach(({ vm, vaDeg }, i) => {
          expect(vm).toBeCloseTo(one.buses[i % 12].vm, 5);
          expect(vaDeg).toBeCloseTo(one.buses[i % 12].vaDeg, 3);
        });
      },
    ),
    { seed: 9, numRuns: 40 },
  ));

test("each device's slopes are those of finite differences", () => {
  const grid = everyDevice();
  const flow = solveNetwork(grid);
  const devices = automaticDevices(flow.grid, flow.point);
  const slopes = deviceSlopes(flow);
  expect(devices).toHaveLength(5);
  for (const device of devices) {
    const step = device.moves === 'tap' ? 1e-3 : 0.05;
    const [low, high] = [-step, step].map((by) => {
      const moved = solveNetwork(
        applyChanges(grid, settingChanges(grid, [device], [device.setting + by])).network,
      );
      return devices.map((held) => heldValue(moved.grid, moved.point, held));
    });
    slopes(device, devices).forEach((slope, d) =>
      expect(Math.abs(slope - (high[d] - low[d]) / (2 * step))).toBeLessThan(1e-3 * Math.abs(slope) + 1e-6),
    );
  }
});

test('controls end on real positions, where they stay', () =>
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const plain = randomNetwork(seed, 20);
      const grid = {
        ...plain,
        branches: plain.branches.map((branch) =>
          branch.tap ? { ...branch, kind: 'transformer', tapChanger: tapChanger() } : branch,
        ),
        shunts: shunts(
          { busId: 20, stepsMvar: [3, 3, -3], bandLow: 1 },
          { busId: 15, stepsMvar: [-9, 9], continuous: true, bandLow: 1, bandHigh: 1 },
        ),
      };
      const { changes, end } = regulate(grid);
      const settled = applyChanges(grid, changes).network;
      expect(end).toBe('settled');
      for (const { tap } of settled.branches.filter((branch) => branch.tapChanger)) {
        expect((tap - 0.9) / 0.0125).toBeCloseTo(Math.round((tap - 0.9) / 0.0125), 9);
        expect(Math.abs(tap - 1)).toBeLessThan(0.100001);
      }
      expect([-3, 0, 3, 6]).toContain(settled.shunts[0].mvar);
      expect(regulate(settled).changes).toEqual([]);
    }),
    { seed: 3, numRuns: 60 },
  ));
