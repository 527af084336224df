import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { solveSoftProgram } from '../../../src-main/studies/capacitors/soft-program.ts';
import { scaleLoads } from '../../../src-main/studies/load-cases.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import { newGenerator } from '../../../src-shared/defaults.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { chain, freeBuses, lossesWithBanks } from '../../support/capacitors.ts';
import { randomNetwork, source } from '../../support/networks.ts';
import { readCase, runStudy } from '../../support/studies.ts';

const place = (net, settings, context?) => runStudy('capacitors', net, settings, context);
const withBuses = (net, fields) => ({ ...net, buses: net.buses.map((bus) => ({ ...bus, ...fields(bus) })) });
const feeder = readCase(join(import.meta.dirname, '../../../resources/examples/feeder.m'));
const type = (id, mvar, cost) => ({ id, name: `${mvar} MVAr`, mvar, cost, switchedCost: 2 * cost });
const figure = ({ solutions }, label) => solutions[0].figures.find((each) => each.label === label).value;

/** Every way to give each bus one of the sizes, or none. */
const placements = (buses, sizes) =>
  buses.reduce(
    (all, bus) => all.flatMap((banks) => [banks, ...sizes.map((mvar) => [...banks, [bus, mvar]])]),
    [[]],
  );

describe('against a hand calculation or brute force', { timeout: 60_000 }, () => {
  test('one bank is just large enough for its bus', async () => {
    // With no resistance and no active load, V·(1 − V)/x = Q − B·V².
    const net = chain(1, { load: { loadMw: 0, loadMvar: 50 }, line: { rPu: 0, xPu: 0.2 } });
    const { details, optimization } = await place(net, {});
    const needed = (100 * (0.5 - (0.95 * 0.05) / 0.2)) / 0.95 ** 2;
    expect(details.capacitors).toEqual([{ bus: 2, mvar: Math.ceil(10 * needed) / 10 }]);
    expect(optimization).toEqual({ status: 'optimal', objective: 1, bound: 1, boundModel: 'linearized-ac' });
  });

  test('count, cost and losses are the least of all placements', async () => {
    const bankTypes = [type(1, 4, 50), type(2, 8, 80), type(3, 12, 130)];
    const prices = { 4: 50, 8: 80, 12: 130 };
    let needingBanks = 0;
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const drawn = withBuses(randomNetwork(seed, 6), (bus) => ({ loadMvar: 6 + 2 * bus.loadMvar }));
        const vmin = Math.min(...solveNetwork(drawn).point.vm) + 0.005;
        const net = { ...withBuses(drawn, (bus) => (bus.type === 'load' ? { vmin } : {})), bankTypes };
        const losses = lossesWithBanks(net);
        const valid = placements(freeBuses(net), [4, 8, 12]).filter((banks) => losses(banks) < Infinity);
        if (valid.length) needingBanks++;
        for (const [settings, valueOf] of [
          [{ objective: 'count' }, (banks) => banks.length],
          [{ objective: 'cost' }, (banks) => banks.reduce((total, [, mvar]) => total + prices[mvar], 0)],
          [{ objective: 'losses', maxBanks: 2 }, (banks) => (banks.length > 2 ? Infinity : losses(banks))],
        ]) {
          const { optimization } = await place(net, { ...settings, sizes: 'catalogue', maxMvar: 12 });
          expect(optimization.objective ?? Infinity).toBeCloseTo(Math.min(...valid.map(valueOf)), 5);
        }
      }),
      { seed: 11, numRuns: 12 },
    );
    expect(needingBanks).toBeGreaterThan(3);
  });

  test('over a lifetime, a bank is bought only where its savings pay for it', async () => {
    const net = chain(1, { bankTypes: [type(1, 8, 100_000)] });
    const losses = lossesWithBanks(net);
    const savedEachYear = (losses([]) - losses([[1, 8]])) * 8760 * 100;
    const years = Math.ceil(100_000 / savedEachYear);
    const over = (lifetime) => place(net, { objective: 'cost', lifetime, discountRate: 0, lossPrice: 100 });
    expect((await over(years - 1)).details.capacitors).toEqual([]);
    const result = await over(years);
    expect(result.details.capacitors).toEqual([{ bus: 2, mvar: 8 }]);
    expect(figure(result, 'Value of losses saved')).toBeCloseTo(years * savedEachYear, 0);
    expect(result.optimization.objective).toBeCloseTo(100_000 + losses([[1, 8]]) * 8760 * 100 * years, 0);
  });

  test('without repair, the model’s losses are near those of AC', async () => {
    const net = chain(4, { line: { rPu: 0.02, xPu: 0.02 } });
    const { optimization, details } = await place(net, {
      objective: 'losses',
      maxBanks: 2,
      maxMvar: 300,
      repair: false,
    });
    const sizes = [8, 10, 12, 14, 16, 18];
    const least = Math.min(
      ...placements(freeBuses(net), sizes)
        .filter((banks) => banks.length === 2)
        .map(lossesWithBanks(net)),
    );
    expect(details.lossesMw / least).toBeCloseTo(1, 1);
    expect(optimization.objective / details.lossesMw).toBeCloseTo(1, 1);
  });

  test('the sizing program finds no worse a point than a grid does', async () => {
    const number = fc.integer({ min: -20, max: 20 }).map((value) => value / 10);
    const row = fc.tuple(number, number, number);
    await fc.assert(
      fc.property(number, number, fc.array(row, { maxLength: 5 }), (a, b, rows) => {
        const valueAt = ([x, y]) =>
          rows.reduce(
            (total, [p, q, most]) => total + 5e6 * Math.max(0, p * x + q * y - most) ** 2,
            a * x + b * y + x * x + x * y + y * y,
          );
        const program = {
          gradient: [a, b],
          hessian: [
            [2, 1],
            [1, 2],
          ],
          columns: [0, 1].map((j) => Float64Array.from(rows, (each) => each[j])),
          low: Float64Array.from(rows, () => -Infinity),
          high: Float64Array.from(rows, (each) => each[2]),
        };
        const { step } = solveSoftProgram(program, [-1, 0], [1, 1]);
        const grid = Array.from({ length: 41 * 21 }, (_, at) =>
          valueAt([(at % 41) / 20 - 1, Math.floor(at / 41) / 20]),
        );
        const least = Math.min(...grid);
        expect(Math.abs(step[0]) <= 1 && step[1] >= 0 && step[1] <= 1).toBe(true);
        expect(valueAt(step)).toBeLessThanOrEqual(least + 1e-6 * (1 + Math.abs(least)));
      }),
      { seed: 3, numRuns: 500 },
    );
  });
});

describe('what the engineer decides', { timeout: 60_000 }, () => {
  test('banks stand only where they are allowed, and the prices are in the cost unit', async () => {
    const net = withBuses(chain(4, { bankTypes: [type(1, 15, 9000)] }), ({ id }) => ({
      banksAllowed: id === 3 || id === 4,
    }));
    const result = await place(
      { ...net, properties: { ...net.properties, costUnit: 1000 } },
      { objective: 'cost' },
    );
    expect(result.details.capacitors.map(({ bus }) => bus)).toEqual([3, 4]);
    expect(result.optimization.objective).toBe(18);
  });

  test('a bank at a generator’s own bus relieves it', async () => {
    const net = withBuses(chain(1, { unit: { qMaxMvar: 3 } }), ({ id }) => ({ banksAllowed: id === 1 }));
    const { answered, details } = await place(net, {});
    const excess = 100 * solveNetwork(net).point.generatedQ[0] - 3;
    expect(answered).toBe(true);
    expect(details.capacitors).toEqual([{ bus: 1, mvar: expect.closeTo(excess, 1) }]);
  });

  test('the cure for the feeder’s peak is switched, since fixed banks would break the night', async () => {
    const highestAtNight = (net) => Math.max(...solveNetwork(scaleLoads(net, 0.2)).point.vm);
    const adopt = (net, { solutions }) => applyChanges(net, solutions[0].changes).network;
    const peakAlone = await place({ ...feeder, scenarios: [] }, { objective: 'cost' });
    expect(highestAtNight(adopt(feeder, peakAlone))).toBeGreaterThan(1.05);

    const result = await place(feeder, { objective: 'cost' });
    const adopted = adopt(feeder, result);
    expect(Math.min(...solveNetwork(adopted).point.vm)).toBeGreaterThan(0.95 - 1e-6);
    expect(
      highestAtNight({ ...adopted, banks: adopted.banks.filter((bank) => !bank.switched) }),
    ).toBeLessThan(1.05 + 1e-6);
    expect(result.details.capacitors.flatMap(({ onIn }) => onIn ?? [])).toContain('Winter peak');
    expect(result.charts.map(({ title }) => title)).toEqual([
      'Voltage profile: Winter peak',
      'Voltage profile: Night',
    ]);

    const again = await place(adopted, { objective: 'cost' });
    expect([again.answered, again.details.capacitors]).toEqual([true, []]);
  });

  test('a plan moves no schedule, set-point or limit', async () => {
    const net = randomNetwork(4, 15);
    const { solutions } = await place(net, {
      objective: 'losses',
      maxBanks: 2,
      vmin: 0.8,
      vmax: 1.2,
      timeLimit: 15,
    });
    const { network: adopted } = applyChanges(net, solutions[0].changes);
    const given = ({ buses, generators }) => [
      buses.map(({ vmin, vmax, shuntMvar }) => [vmin, vmax, shuntMvar]),
      generators.map(({ busId, pMw, vg }) => [busId === 1 || pMw, vg]),
    ];
    expect(adopted.banks).toHaveLength(2);
    expect(given(adopted)).toEqual(given(net));
  });

  test('Stop returns the plan that was kept, and a run goes on from it', async () => {
    let kept = null;
    const slowly = () => {
      // Progress is reported by the clock, so a small search must be held up to report at all.
      if (!kept) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
      return kept !== null;
    };
    const settings = { objective: 'losses', maxBanks: 3 };
    const stopped = await place(feeder, settings, {
      keep: (result) => (kept = result),
      stopRequested: slowly,
    });
    expect([kept.answered, stopped.answered, stopped.optimization.status]).toEqual([true, true, 'feasible']);
    const resumed = await place({ ...feeder, scenarios: [] }, settings, {
      startFrom: stopped.solutions[0],
      stopRequested: () => true,
    });
    expect(resumed.details.capacitors.map(({ bus }) => bus)).toEqual(
      stopped.details.capacitors.map(({ bus }) => bus),
    );
  });

  test.each([
    [{ vmin: 1.1 }, /bus 1 the lowest voltage, 1.1 p.u., is above the highest/],
    [{ stepMvar: 5, maxMvar: 2 }, /less than one step/],
    [{ sizes: 'catalogue' }, /no bank types/],
    [{ objective: 'cost', lifetime: 10 }, /needs their prices/],
  ])('%o is refused', async (settings, message) => {
    const error = await place(chain(2), settings).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('where no placement works', { timeout: 60_000 }, () => {
  test('the buses that stay out of band are listed, with how far', async () => {
    const net = chain(4);
    const { answered, optimization, solutions, findings } = await place(net, { maxMvar: 3, maxBanks: 1 });
    const best = solveNetwork(withBuses(net, ({ id }) => ({ shuntMvar: id === 5 ? 3 : 0 }))).point.vm;
    const [table] = solutions[0].tables;
    expect([answered, optimization.status, table.title]).toEqual([false, 'infeasible', 'Buses out of band']);
    expect(table.rows.map(({ cells }) => cells[0])).toEqual(['5', '4', '3']);
    expect(Math.abs(table.rows[0].cells[3] - (best[4] - 0.95))).toBeLessThan(0.002);
    expect(findings[0].message).toMatch(/more banks/);
  });

  test('a set-point outside its band is named, and the rest is still mended', async () => {
    const net = chain(5, { unit: { vg: 1.06 } });
    const { answered, headline, solutions, details } = await place(net, {});
    expect(answered).toBe(false);
    expect(headline).toMatch(/^No bank can mend 1 violation .*Bus 1 is at 1.060 p.u/);
    expect(solutions[0].violations).toHaveLength(1);
    expect(details.capacitors).toHaveLength(1);
  });

  test('a generator out of a bank’s reach does not keep the losses from being cut', async () => {
    const drawn = chain(3);
    const net = {
      ...withBuses(drawn, ({ id }) => ({ vmin: 0.9, ...(id === 2 && { type: 'voltage' }) })),
      generators: [source(1, { id: 1, qMaxMvar: -40 }), source(2, { id: 2 })].map(newGenerator),
    };
    const { headline, details } = await place(net, { objective: 'losses', maxBanks: 1 });
    expect(headline).toMatch(
      /already has: Generation at bus 1 .* every other limit is met, and the losses fall/,
    );
    expect(details.lossesMw).toBeLessThan(details.lossesBeforeMw);
  });

  test('a network that collapses without banks gets a plan', async () => {
    const net = chain(1, { load: { loadMw: 60, loadMvar: 110 }, line: { rPu: 0.02, xPu: 0.3 } });
    expect(solveNetwork(net).converged).toBe(false);
    const { answered, details } = await place(net, { maxMvar: 200 });
    expect([answered, details.capacitors.length, details.lossesBeforeMw]).toEqual([true, 1, null]);
  });
});
