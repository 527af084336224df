import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { judgeFlow } from '../../../src-main/studies/flow/solution.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import { network, source } from '../../support/networks.ts';
import { polynomial, withStorage } from '../../support/operation.ts';
import { readCase, runStudy } from '../../support/studies.ts';

const storage = (grid, settings?) =>
  runStudy('storage', grid, { lifetime: 10, discountRate: 0, ...settings });
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

const SITE = {
  busId: 2,
  costPerMw: 100_000,
  costPerMwh: 50_000,
  chargeEfficiency: 0.9,
  dischargeEfficiency: 0.9,
};
const CHEAP_THEN_DEAR = [
  { hours: 4, price: 20 },
  { hours: 4, price: 100 },
];

/** 50 MW of load at bus 2, bought at the profile's price over a lossless line. Nothing can be sold. */
const twoBuses = ({ site = {}, steps = CHEAP_THEN_DEAR, line = {}, more = [] } = {}) =>
  withStorage(
    network({
      buses: [{ type: 'reference' }, { loadMw: 50 }],
      branches: [[1, 2, { rPu: 0, xPu: 0.001, ...line }]],
      generators: [source(1, { profile: 'price' }), ...more],
    }),
    [{ ...SITE, ...site }],
    steps,
  );

// The battery covers the dear step: 200 MWh out, 200 / 0.9 held, and 200 / 0.81 bought in 4 hours.
const [MW, MWH] = [50 / 0.81, 200 / 0.9];
const WITHOUT = 365 * 4 * 50 * (20 + 100);
const CONSTRUCTION = 100_000 * MW + 50_000 * MWH;
const WITH = 365 * 4 * 20 * (50 + MW) + CONSTRUCTION / 10;

describe.each([true, false])('two buses worked by hand, repair %s', (repair) => {
  it('sizes the battery and gives the saving', async () => {
    const result = await storage(twoBuses(), { repair });
    expect(result).toMatchObject({
      answered: true,
      optimization: { status: 'optimal', objective: expect.closeTo(WITH, -1) },
    });
    expect(result.details).toEqual({
      storage: [
        {
          bus: 2,
          mw: expect.closeTo(MW, 3),
          mwh: expect.closeTo(MWH, 3),
          outputMw: near([-MW, 50]),
          storedMwh: near([MWH, 0]),
        },
      ],
      constructionCost: expect.closeTo(CONSTRUCTION, -1),
      costWithoutStorage: expect.closeTo(WITHOUT, -1),
      saving: expect.closeTo(WITHOUT - WITH, -1),
    });
  });

  it('pays a fixed cost only while the saving covers it', async () => {
    const worth = 10 * (WITHOUT - WITH);
    const built = await storage(twoBuses({ site: { fixedCost: worth - 10_000 } }), { repair });
    expect(built.details.saving).toBeCloseTo(1000, -1);
    const none = await storage(twoBuses({ site: { fixedCost: worth + 10_000 } }), { repair });
    expect(none.details).toMatchObject({ storage: [], saving: 0 });
    expect(none.headline).toContain('No storage pays');
  });

  it('charges no faster than the line allows', async () => {
    const [battery] = (await storage(twoBuses({ line: { ratingMva: 80 } }), { repair })).details.storage;
    expect(battery.outputMw).toEqual(near([-30, 30 * 0.81], 1));
  });

  it('never charges and discharges at once, though a negative price would pay for it', async () => {
    // In turns, 10 MW in and 6.4 MW out waste 3.6 MWh a day. At once, they would waste 4.4.
    const site = { maxMw: 10, costPerMw: 0, costPerMwh: 0, chargeEfficiency: 0.8, dischargeEfficiency: 0.8 };
    const { details } = await storage(twoBuses({ site, steps: [{ price: -50 }, { price: -50 }] }), {
      repair,
    });
    expect(details.storage[0].outputMw.toSorted((a, b) => a - b)).toEqual(near([-10, 6.4]));
    expect(details.saving).toBeCloseTo(365 * 50 * 3.6, 0);
  });
});

it('spreads the cost as an annuity', async () => {
  const { optimization } = await storage(twoBuses(), { discountRate: 0.08 });
  // 14.903% a year repays a loan at 8% in 10 years.
  expect((optimization.objective - 365 * 4 * 20 * (50 + MW)) / CONSTRUCTION).toBeCloseTo(0.14903, 5);
});

it('weighs days, and carries no energy from one to the next', async () => {
  const day = (name, daysPerYear, prices) =>
    prices.map((price) => ({ day: name, daysPerYear, hours: 4, price }));
  const steps = [...day('Winter', 200, [20, 100]), ...day('Summer', 165, [5, 5])];
  const { details, charts } = await storage(twoBuses({ steps }));
  expect(details.storage[0].outputMw).toEqual(near([-MW, 50, 0, 0]));
  expect(details.saving).toBeCloseTo(200 * 4 * (100 * 50 - 20 * MW) - CONSTRUCTION / 10, -1);
  expect(charts.map(({ title }) => title)).toEqual(['Dispatch', 'State of charge', 'Generation']);
});

it('stores solar power that would be spilled', async () => {
  const more = [source(1, { profile: 'solar', pMaxMw: 100, activeCost: polynomial(0, 0) })];
  const steps = [0.7, 0].map((solar) => ({ hours: 4, price: 100, solar }));
  const { details } = await storage(twoBuses({ steps, more }));
  expect(details.storage[0].outputMw).toEqual(near([-20, 20 * 0.81]));
});

it('builds what a peak needs in AC, though the linear model sees no need', async () => {
  // The linear model passes 99.9 MW over a line of 100 MVA. In AC the line's reactive losses leave less.
  const grid = twoBuses({
    site: { fixedCost: 1e6 },
    line: { xPu: 0.15, ratingMva: 100 },
    steps: [1, 1.998].map((load) => ({ load, price: 30 })),
  });
  expect((await storage(grid, { repair: false })).answered).toBe(false);
  const result = await storage(grid);
  expect([result.answered, result.details.saving]).toEqual([true, null]);
  expect(result.details.storage[0].outputMw[1]).toBeGreaterThan(0.5);
  expect(result.findings[0].message).toContain('Without storage, no dispatch meets every limit (Hour 1)');
  expect(judgeFlow('', solveNetwork(plannedNetwork(grid, result.solutions[0].changes))).violations).toEqual(
    [],
  );
});

it('names the step and the limit that no storage can mend', async () => {
  // 1 MW in gives 0.81 MW out.
  const result = await storage(
    twoBuses({ site: { maxMw: 1 }, line: { ratingMva: 60 }, steps: [{}, { load: 2 }] }),
  );
  expect(result.answered).toBe(false);
  expect(result.headline).toMatch(/even with storage\. Hour 1: Line 1–2 carries 99\.2 MVA/);
});

it.each([
  [{ profileSteps: [] }, 'fill in the Profile table'],
  [{ storageSites: [] }, 'add a row to the Storage sites table'],
  [twoBuses({ steps: [{ daysPerYear: 5 }, { daysPerYear: 6 }] }), 'Profile row 2 stands for 6 days a year'],
])('refuses what it cannot be asked', (change, message) =>
  expect(storage({ ...twoBuses(), ...change })).rejects.toThrow(message),
);

it('says what in the input has no effect', async () => {
  const steps = [
    { hours: 4, price: 20, wind: 0.5 },
    { hours: 4, price: 100 },
  ];
  const { findings } = await storage(twoBuses({ site: { maxMw: 0 }, steps }));
  expect(findings.slice(0, 3).map(({ message }) => message)).toEqual([
    expect.stringContaining("2,920 of a year's 8,760 hours"),
    expect.stringContaining("follows the profile's wind."),
    expect.stringContaining('1 storage site'),
  ]);
});

it('matches a search over whole MWh, for any prices', async () => {
  const site = {
    maxMw: 3,
    maxMwh: 4,
    costPerMw: 0,
    costPerMwh: 0,
    chargeEfficiency: 1,
    dischargeEfficiency: 1,
  };
  const bestGain = (prices, level, last) => {
    if (!prices.length) return level === last ? 0 : -Infinity;
    const nexts = [0, 1, 2, 3, 4].filter((next) => Math.abs(next - level) <= 3);
    return Math.max(
      ...nexts.map((next) => prices[0] * (level - next) + bestGain(prices.slice(1), next, last)),
    );
  };
  const property = fc.asyncProperty(
    fc.array(fc.integer({ min: -20, max: 90 }), { minLength: 2, maxLength: 5 }),
    async (prices) => {
      const { details } = await storage(
        twoBuses({ site, steps: prices.map((price) => ({ price, daysPerYear: 1 })) }),
      );
      expect(details.saving).toBeCloseTo(
        Math.max(...[0, 1, 2, 3, 4].map((level) => bestGain(prices, level, level))),
        2,
      );
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 15 });
});

it('finds storage that pays in the example', async () => {
  const result = await runStudy('storage', readCase('resources/examples/coast.m'), { timeLimit: 600 });
  expect(result.answered).toBe(true);
  expect(result.details.saving).toBeGreaterThan(0.01 * result.details.costWithoutStorage);
});
