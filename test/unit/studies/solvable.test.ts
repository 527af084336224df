import { expect, test } from 'vitest';
import { loadStudy } from '../../../src-main/studies/index.ts';
import { newCandidateUnit, newProfileStep } from '../../../src-shared/defaults.ts';
import { STUDIES, STUDY_IDS } from '../../../src-shared/studies/index.ts';
import { network, source } from '../../support/networks.ts';
import { runStudy } from '../../support/studies.ts';

function twoBuses({ bus = {}, line = {}, generator = {}, baseMva = 100, ...rest } = {}) {
  const made = network({
    buses: [{ type: 'reference' }, { loadMw: 40, loadMvar: 10, ...bus }],
    branches: [[1, 2, line]],
    generators: [source(1, generator)],
    ...rest,
  });
  return { ...made, properties: { ...made.properties, baseMva } };
}

const refusal = (message) => ({ name: 'InputError', message: expect.stringMatching(message) });
const curve = (...values) => ({ model: 'polynomial', startup: 0, shutdown: 0, values });

// On this base the whole load is smaller than the tolerance, so a flow that serves nothing would pass.
test.each(STUDY_IDS)('%s refuses a base on which anything would be valid', async (id) => {
  const input = twoBuses({ baseMva: 1e12 });
  await expect(runStudy(id, input)).rejects.toMatchObject(refusal(/base of 1000000000000 MVA/));
  const { wholeModel } = await loadStudy(id);
  if (wholeModel) expect(() => wholeModel(input, STUDIES[id].settings.parse({}))).toThrow(/out of range/);
});

test.each([
  [{ bus: { loadMw: -1e25 } }, /^Bus 2 has loadMw = -1e\+25, which is out of range/],
  [{ bus: { vmin: Infinity } }, /^Bus 2 has vmin = Infinity/],
  [{ line: { tap: 1e-200 } }, /^Line 1–2 has tap = 1e-200/],
  [{ line: { ratingMva: -Infinity } }, /^Line 1–2 has ratingMva = -Infinity/],
  [{ generator: { pMaxMw: 1e300 } }, /^Generator at bus 1 has pMaxMw = 1e\+300/],
  [{ generator: { activeCost: curve(1e300, 0) } }, /has activeCost = 1e\+300/],
  [{ profileSteps: [newProfileStep({ id: 4, hours: 1e20 })] }, /^Profile step 1 has hours/],
])('a number that no network has is refused with its place %#', async (fields, message) => {
  await expect(runStudy('flow', twoBuses(fields))).rejects.toMatchObject(refusal(message));
});

test('huge numbers that mean no limit, a small currency or a label are let through', async () => {
  const input = twoBuses({
    bus: { number: 1e15, vmin: -Infinity, vmax: Infinity, carried: { lam: 1e300 } },
    line: { ratingMva: 1e30, cost: 1e15 },
    generator: { pMaxMw: 1e20, qMinMvar: -1e30, qMaxMvar: Infinity, activeCost: curve(20, 0) },
  });
  for (const id of ['flow', 'dispatch']) expect((await runStudy(id, input)).solutions[0].acValid).toBe(true);
});

test('a model so badly scaled that its optimum misses the tolerance still gets a verdict', async () => {
  const limits = (mw, mvar) => ({ pMinMw: 0, pMaxMw: mw, qMinMvar: -mvar, qMaxMvar: mvar });
  const line = { xPu: 0.1, ratingMva: 100 };
  const input = network({
    buses: [{ type: 'reference' }, { loadMw: 40, loadMvar: 25 }, { type: 'voltage', loadMw: 10 }],
    branches: [
      [1, 2, { ...line, bPu: 1e10 }],
      [2, 3, line],
      [1, 3, line],
    ],
    generators: [
      { busId: 1, ...limits(200, 100), activeCost: curve(0.01, 20, 0) },
      { busId: 3, pMw: 10, ...limits(50, 50), activeCost: curve(0.01, 30, 0) },
    ],
  });
  expect((await runStudy('dispatch', input)).answered).toBe(false);
});

test('a line with no impedance is not energized', async () => {
  const input = twoBuses({ line: { rPu: 0, xPu: 0 } });
  await expect(runStudy('energize', input, { lines: ['1-2'] })).rejects.toMatchObject(
    refusal(/^Line 1–2 has zero impedance/),
  );
});

const site = (fields) => ({ candidateUnits: [newCandidateUnit({ id: 1, busId: 2, ...fields })] });

test.each([
  [{ bus: { vmin: 1.1, vmax: 0.9 } }, /^Bus 2 has a lowest voltage of 1.1, above its highest of 0.9/],
  [{ generator: { pMinMw: 2000 } }, /lowest active power of 2000/],
  [{ line: { angleMinDeg: 30, angleMaxDeg: -30 } }, /^Line 1–2 has a lowest angle of 30/],
  [{ line: { ratingMva: -5 } }, /^Line 1–2 has a rating of -5 MVA/],
  [site({ pMinMw: 9, pMaxMw: 5 }), /at bus 2 has a lower limit above its upper/],
  [site({ pMinMw: 0, pMaxMw: 1e-6, maxUnits: 1e9 }), /may be built over 10,000 times/],
  [site({ pin: 'required', maxUnits: 0 }), /at bus 2 is required, but at most 0 may be built/],
])('a design refuses a contradiction before it searches %#', async (fields, message) => {
  await expect(runStudy('design', twoBuses(fields))).rejects.toMatchObject(refusal(message));
});
