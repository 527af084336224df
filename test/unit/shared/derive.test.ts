import { expect, test } from 'vitest';
import { newBranch, newBus, newCandidateUnit, newNetwork } from '../../../src-shared/defaults.ts';
import { deriveBranch, deriveUnit } from '../../../src-shared/derive.ts';

const twoBuses = (properties = {}, baseKv = 100) => ({
  ...newNetwork({ costUnit: 1000, ...properties }),
  buses: [newBus({ id: 1, xKm: 0, yKm: 0, baseKv }), newBus({ id: 2, xKm: 30, yKm: 40, baseKv })],
  conductors: [
    {
      id: 1,
      name: 'Overhead',
      voltageKv: 200,
      rOhmPerKm: 0.1,
      xOhmPerKm: 0.4,
      bMicrosiemensPerKm: 3,
      ratingAmps: 1000,
      costPerKm: 200_000,
      fixedCost: 500_000,
    },
  ],
  transformerTypes: [{ id: 1, name: 'T', ratingMva: 40, rPercent: 0.4, xPercent: 12, cost: 900_000 }],
  unitTypes: [
    { id: 1, name: 'Gas', pMinMw: 5, pMaxMw: 60, qMinMvar: -20, qMaxMvar: 30, cost: 4e7, costPerMwh: 70 },
  ],
});
const line = newBranch({ id: 1, fromBusId: 1, toBusId: 2, typeId: 1 });

test('50 km at 100 kV on 100 MVA, where the base is 100 Ω', () => {
  const derived = deriveBranch(twoBuses(), line);
  expect(derived.lengthKm).toBe(50);
  expect(derived.rPu).toBeCloseTo(0.05, 12);
  expect(derived.xPu).toBeCloseTo(0.2, 12);
  expect(derived.bPu).toBeCloseTo(0.015, 12);
  expect(derived.ratingMva).toBeCloseTo(173.205, 3);
  expect(derived.cost).toBe(10_500);
  expect(deriveBranch(twoBuses(), derived)).toBe(derived);
});

test("the conductor's voltage stands in for an unknown one", () => {
  expect(deriveBranch(twoBuses({}, 0), line).xPu).toBeCloseTo(0.05, 12);
});

test('typed values stay, and the rest follows a typed length', () => {
  const derived = deriveBranch(twoBuses(), { ...line, lengthKm: 10, cost: 7, typed: ['lengthKm', 'cost'] });
  expect(derived).toMatchObject({ lengthKm: 10, cost: 7 });
  expect(derived.xPu).toBeCloseTo(0.04, 12);
});

test('a mere layout gives no length', () => {
  expect(deriveBranch(twoBuses({ geographic: false }), line)).toBe(line);
});

test("a transformer's impedance moves from its own rating to the system base", () => {
  const derived = deriveBranch(twoBuses(), { ...line, kind: 'transformer' });
  expect(derived.xPu).toBeCloseTo(0.3, 12);
  expect(derived).toMatchObject({ ratingMva: 40, cost: 900, lengthKm: null });
});

test('a unit follows its type, with the construction cost in the cost unit', () => {
  const unit = deriveUnit(twoBuses(), newCandidateUnit({ id: 1, busId: 1, typeId: 1 }));
  expect(unit).toMatchObject({ name: 'Gas', pMaxMw: 60, cost: 40_000, costPerMwh: 70 });
});
