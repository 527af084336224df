import { expect, test } from 'vitest';
import { regulate } from '../../../src-main/flow/regulation.ts';
import { capacitorProblem } from '../../../src-main/studies/capacitors/problem.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import {
  everyDevice,
  phaseShifter,
  priced,
  QUESTIONS,
  response,
  shunts,
  tapChanger,
  transformer,
} from '../../support/equipment.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { runStudy } from '../../support/studies.ts';
import { read, write } from '../formats/files.ts';

test('every study that makes plans is asked about devices', () => {
  const planning = Object.keys(STUDIES).filter((id) => STUDIES[id].plans);
  expect(planning.filter((id) => !QUESTIONS.some(([asked]) => asked === id))).toEqual([]);
});

test.each([['flow', {}], ['outages', {}], ...QUESTIONS])(
  'the verdict of %s %j is about the plain case that is exported',
  async (id, settings) => {
    const grid = everyDevice();
    const {
      solutions: [plan],
    } = await runStudy(id, grid, settings);
    expect(plan.violations).toEqual([]);
    const planned = plannedNetwork(grid, plan.changes);
    expect(planned.branches.map(({ tap }) => tap)).not.toEqual(
      grid.branches.slice(0, planned.branches.length).map(({ tap }) => tap),
    );

    const exported = await read('plan.m', await write('plan.m', planned, { plan: true }));
    expect([
      exported.shunts,
      exported.branches.filter((branch) => branch.tapChanger),
      exported.buses.filter((bus) => bus.activeResponse),
    ]).toEqual([[], [], []]);
    const flat = {
      ...exported,
      buses: exported.buses.map((bus) => ({
        ...bus,
        vm: 1,
        vaDeg: bus.type === 'reference' ? bus.vaDeg : 0,
      })),
    };
    const {
      solutions: [again],
    } = await runStudy('flow', flat);
    expect(again.ac.buses.map(({ vm, vaDeg }) => [vm, vaDeg])).toEqual(
      plan.ac.buses.map(({ vm, vaDeg }) => [expect.closeTo(vm, 7), expect.closeTo(vaDeg, 5)]),
    );
  },
  60_000,
);

test('no bank stands at a star point, and no band of the study holds there', () => {
  const grid = network({
    buses: [
      { type: 'reference' },
      { loadMvar: 30 },
      { loadMvar: 30 },
      { starPoint: true, vmin: 0.7, vmax: 1.3 },
    ],
    branches: [0.2, 0.01, 0.01].map((xPu, k) => [k + 1, 4, transformer(xPu)]),
    generators: [source(1)],
  });
  const problem = capacitorProblem(grid, STUDIES.capacitors.settings.parse({ vmin: 0.99 }));
  expect(problem.sites).toEqual([1, 2]);
  expect([...problem.grid.vmin]).toEqual([0.99, 0.99, 0.99, 0.7]);
});

test('a plan says what its controls would undo', async () => {
  const grid = network({
    buses: [{ type: 'reference' }, { vmin: 0.9 }, { loadMw: 20, loadMvar: 40, vmin: 0.97 }],
    branches: [
      [1, 2, transformer(0.2, { tapChanger: tapChanger({ bandLow: 0.96, bandHigh: 0.98 }) })],
      [2, 3],
    ],
    generators: [source(1)],
  });
  const { findings, solutions } = await runStudy('capacitors', grid, { vmin: 0.995 });
  expect(solutions[0].acValid).toBe(true);
  expect(findings.at(-1).message).toMatch(
    /Left to their controls, 1 device would move and break a limit: Bus 3/,
  );
});

/** The least cost of any position of the first branch's tap changer, each dispatched by itself. */
async function bruteForce(grid, field, settings) {
  let best = Infinity;
  for (const setting of settings) {
    const branches = grid.branches.with(0, { ...grid.branches[0], [field]: setting });
    const { optimization } = await runStudy('dispatch', { ...grid, branches }, { controls: false });
    best = Math.min(best, optimization.objective ?? Infinity);
  }
  return best;
}

const congested = () =>
  network({
    buses: [{ type: 'reference' }, { type: 'voltage', loadMw: 200 }],
    branches: [
      [1, 2, transformer(0.2, { ratingMva: 100, tapChanger: phaseShifter(-999, 999) })],
      [1, 2, { xPu: 0.1, ratingMva: 80 }],
    ],
    generators: [source(1, priced(10)), source(2, priced(50))],
  });

test('dispatch finds the best position of a phase shifter', async () => {
  const best = await bruteForce(
    congested(),
    'shiftDeg',
    Array.from({ length: 21 }, (_, at) => at - 10),
  );
  const { optimization, details } = await runStudy('dispatch', congested());
  expect(best).toBeLessThan(0.7 * (await bruteForce(congested(), 'shiftDeg', [0])));
  expect(optimization.objective / best).toBeCloseTo(1, 3);
  expect(Number.isInteger(details.devices[0].setting)).toBe(true);
});

test('the DC model decides a phase shifter by itself', async () => {
  const { optimization, details } = await runStudy('dispatch', congested(), { model: 'dc', repair: false });
  // The line's 80 MW take 0.08 rad, and the shifter then carries (0.08 − φ)/0.2: 92.4 MW at −6°, and 101.1 at −7°.
  // At −7° its own 100 MW leave the line 1000 × (0.2 − 7π/180) MW.
  const cheapMw = 100 + 1000 * (0.2 - (7 * Math.PI) / 180);
  expect(details.devices[0].setting).toBe(-7);
  expect(optimization.objective).toBeCloseTo(10 * cheapMw + 50 * (200 - cheapMw), 2);
});

test('dispatch moves a tap and a shunt to meet a limit, and their bands follow', async () => {
  const grid = network({
    buses: [
      { type: 'reference', vmin: 1, vmax: 1 },
      { loadMw: 50, loadMvar: 90, vmin: 0.99 },
    ],
    branches: [
      [1, 2, transformer(0.15, { rPu: 0.01, tapChanger: tapChanger({ bandLow: 0.8, bandHigh: 0.9 }) })],
    ],
    generators: [source(1, priced(10))],
    shunts: shunts({ busId: 2, stepsMvar: [20, 20], bandLow: 0.8, bandHigh: 0.9 }),
  });
  expect((await runStudy('dispatch', grid, { controls: false })).answered).toBe(false);
  const { answered, solutions } = await runStudy('dispatch', grid);
  const adopted = applyChanges(grid, solutions[0].changes).network;
  expect(answered).toBe(true);
  expect(adopted.shunts[0].mvar).toBe(40);
  expect(regulate(adopted).changes).toEqual([]);
});

// In network 0, phase shifts overload a loop that the ties have shortened, and its programs are badly scaled.
test.each([
  [0, /^No dispatch .* over its rating/],
  [2, /holds in AC/],
  [5, /holds in AC/],
])('dispatch comes to a verdict with many ties, in network %i', async (seed, verdict) => {
  const plain = randomNetwork(seed, 14);
  const follows = { activeResponse: response(1), reactiveResponse: response(3) };
  const tie = { kind: 'tie', rPu: 0, xPu: 0, bPu: 0 };
  const regulated = { kind: 'transformer', tapChanger: tapChanger() };
  const limits = (i) => ({ pMaxMw: i ? 20 : 200, qMinMvar: -15, qMaxMvar: 25 });
  const { headline } = await runStudy('dispatch', {
    ...plain,
    buses: plain.buses.map((bus, i) => ({ ...bus, ...(i % 2 && follows) })),
    branches: plain.branches.map((branch, k) => ({
      ...branch,
      ...(branch.tap ? regulated : k % 4 === 1 && tie),
    })),
    generators: plain.generators.map((unit, i) => ({ ...unit, ...limits(i), ...priced(30 - 3 * i) })),
    shunts: shunts({ busId: 14, stepsMvar: [3, 3, -3] }),
  });
  expect(headline).toMatch(verdict);
});

test('restoration serves more of a load that falls with the voltage', async () => {
  const fed = (bus) =>
    network({
      buses: [
        { type: 'reference', vmax: 1 },
        { loadMw: 100, ...bus },
      ],
      branches: [[1, 2, { rPu: 0.1, xPu: 1e-4 }]],
      generators: [source(1)],
    });
  // The line carries 0.5 p.u. of current at 0.95 p.u., which is 0.475 p.u. of power.
  expect((await runStudy('restore', fed({}))).details.servedMw).toBeCloseTo(47.5, 1);
  expect((await runStudy('restore', fed({ activeResponse: response(2) }))).details.servedMw).toBeCloseTo(
    47.5 / 0.95 ** 2,
    1,
  );
});
