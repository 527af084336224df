import { describe, expect, test } from 'vitest';
import { hasShared } from '../support/cases.ts';
import { hasMatpower } from '../support/matpower.ts';
import { publicCase, solvedByMatpower } from '../support/operation.ts';
import { runStudy } from '../support/studies.ts';

/** So long that the machine's speed does not matter. */
const PATIENT = { timeLimit: 600 };
const holds = { converged: true, excess: expect.closeTo(0, 4) };

describe.skipIf(!hasShared)('switching on the public cases', { timeout: 120_000 }, () => {
  test('case33bw reaches the known least losses, among its 50,751 trees', async () => {
    const net = publicCase('case33bw');
    const { details, optimization, findings, solutions } = await runStudy('switch', net, {
      ...PATIENT,
      objective: 'losses',
      radial: true,
    });
    expect(details.opened.map(({ row }) => row)).toEqual([7, 9, 14, 32, 37]);
    expect(1000 * details.lossesMw).toBeCloseTo(139.55, 2);
    expect(optimization).toMatchObject({ status: 'optimal', boundModel: 'ac' });
    expect(findings[0].message).toContain('50,751');
    if (hasMatpower) expect(await solvedByMatpower([[net, solutions[0]]])).toMatchObject([holds]);
  });

  test("case5 costs what runopf's best topology does", async () => {
    const net = publicCase('case5');
    const { details, optimization, solutions } = await runStudy('switch', net, PATIENT);
    expect(solutions[0].acValid).toBe(true);
    expect(optimization.objective / 15_143.7).toBeCloseTo(1, 3);
    expect(details.objectiveBefore / 17_551.89).toBeCloseTo(1, 3);
    if (!hasMatpower) return;
    expect(await solvedByMatpower([[net, solutions[0]]])).toMatchObject([
      { ...holds, cost: expect.closeTo(optimization.objective, 1) },
    ]);
  });

  test('line 8–9 of case118 is too long for the unit at bus 10, which cold LPAC does not see', async () => {
    const { details } = await runStudy('energize', publicCase('case118'), { ...PATIENT, lines: ['8-9'] });
    // Lines 8–9 and 9–10 have 116 and 123 MVAr of charging, and that unit can absorb 147.
    expect(details.lines[0].ends).toMatchObject([
      { bus: 8, ac: true },
      { bus: 9, ac: false, fitted: false, lpac: true },
    ]);
  });
});
