import { describe, expect, test } from 'vitest';
import { hasShared } from '../support/cases.ts';
import { hasMatpower } from '../support/matpower.ts';
import {
  publicCase,
  referenceCosts,
  sampleBranches,
  servedByMatpower,
  solvedByMatpower,
  withDamage,
  withDays,
  withoutBranches,
} from '../support/operation.ts';
import { runStudy } from '../support/studies.ts';

/** So long that the machine's speed does not matter. */
const PATIENT = { timeLimit: 600 };
const holds = { converged: true, excess: expect.closeTo(0, 4) };

describe.skipIf(!hasShared)('dispatch on the public cases', { timeout: 120_000 }, () => {
  const cases = hasShared ? referenceCosts().filter(({ name }) => name !== 'case1354pegase') : [];
  const run = (name, settings = {}) => runStudy('dispatch', publicCase(name), { ...PATIENT, ...settings });
  const errorOf = ({ optimization }, cost) => Math.abs(optimization.objective / cost - 1);

  test.each(cases)("DC on $name costs what MATPOWER's does", async ({ name, dc }) =>
    expect(errorOf(await run(name, { model: 'dc', repair: false }), dc)).toBeLessThan(1e-5),
  );

  test('LOLIN is within 5% of the AC cost on each, and 2% on average', async () => {
    const errors = [];
    for (const { name, ac } of cases) errors.push(errorOf(await run(name, { repair: false }), ac));
    expect(Math.max(...errors)).toBeLessThan(0.05);
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.02);
  });

  test('repair comes within 0.05% of the AC optimum, with plans that runpf confirms', async () => {
    const results = [];
    for (const { name, ac } of cases) {
      const result = await run(name);
      expect([name, result.answered, errorOf(result, ac) < 5e-4]).toEqual([name, true, true]);
      results.push(result);
    }
    if (!hasMatpower) return;
    const solved = await solvedByMatpower(
      cases.map(({ name }, at) => [publicCase(name), results[at].solutions[0]]),
    );
    expect(solved).toMatchObject(
      results.map(({ optimization }) => ({ ...holds, cost: expect.closeTo(optimization.objective, 1) })),
    );
  });

  test("prices are those of MATPOWER's runopf on the congested case5", async () => {
    const { solutions } = await run('case5');
    const prices = [16.935, 26.55, 30, 39.712, 10].map((price) => expect.closeTo(price, 1));
    expect(solutions[0].ac.buses.map(({ price }) => price)).toEqual(prices);
  });
});

describe.skipIf(!hasShared || !hasMatpower)('plans in MATPOWER', { timeout: 120_000 }, () => {
  test('restorations of case_ieee30 hold, and serve what they say', async () => {
    const whole = publicCase('case_ieee30');
    const inputs = [5, 8, 11, 14, 17, 20].flatMap((lost) =>
      [1, 2, 3].map((seed) => withDamage(whole, sampleBranches(whole, lost, 100 * lost + seed))),
    );
    const results = [];
    for (const input of inputs) results.push(await runStudy('restore', input, PATIENT));
    expect(
      await solvedByMatpower(results.map(({ solutions }, at) => [inputs[at], solutions[0]])),
    ).toMatchObject(
      results.map(({ details }) => ({ ...holds, servedMw: expect.closeTo(details.servedMw, 4) })),
    );
  });

  test('where load must be shed, as much is served as by runopf', async () => {
    const whole = publicCase('case30');
    const lost = [0, 9, 35];
    const { details } = await runStudy('restore', withDamage(whole, lost), PATIENT);
    const [servedMw] = await servedByMatpower([withoutBranches(whole, lost)]);
    expect(servedMw).toBeLessThan(0.99 * details.demandMw);
    expect(details.servedMw / servedMw).toBeCloseTo(1, 3);
  });

  test('the steps that a storage study draws hold', async () => {
    const input = withDays(publicCase('case9'), 24, 2);
    const { solutions, details } = await runStudy('storage', input, PATIENT);
    expect(details.saving).toBeGreaterThan(0);
    expect(await solvedByMatpower(solutions.map((each) => [input, each]))).toMatchObject(
      solutions.map(() => holds),
    );
  });
});
