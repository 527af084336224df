import { describeElement, ELEMENT_TABLES } from '../../src-shared/elements.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import { capitalize } from '../../src-shared/text.ts';

/** Tolerances are in per unit, so on a larger base they would forgive whole megawatts. */
const BASE_MVA = { least: 1e-4, most: 1e5 };
/** HiGHS refuses a factor past 10¹⁵, and most of these numbers are scaled or multiplied on the way. */
const MOST = 1e10;
/** Some currencies count in trillions. */
const MOST_MONEY = 1e18;
/** Files write such a number for a limit that does not apply. */
const MOST_LIMIT = 1e30;
const LEAST_TAP = 1e-3;

const OTHER_TABLES = {
  scenarios: 'load scenario',
  storageSites: 'storage site',
  profileSteps: 'profile step',
  bankTypes: 'bank type',
} as const;
/** No solver computes with these. */
const LABELS = /^(id|number|area|zone|[xy]Km|lengthKm|maxUnits|carried)$|Id$/;
const LOWER_LIMITS = /^vmin$|Min[A-Z]/;
const UPPER_LIMITS = /^(vmax|maxMwh?)$|Max[A-Z]|atingMva$/;

function fits(field: string, value: number): boolean {
  if (field === 'tap' && value !== 0 && Math.abs(value) < LEAST_TAP) return false;
  if (Math.abs(value) <= MOST || LABELS.test(field)) return true;
  if ((value < 0 ? LOWER_LIMITS : UPPER_LIMITS).test(field))
    return Math.abs(value) <= MOST_LIMIT || !Number.isFinite(value);
  return /cost|price/i.test(field) && Math.abs(value) <= MOST_MONEY;
}

/** A number inside a list or a curve goes by the name of the row's field that holds it. */
function misfitIn(field: string, value: unknown): string | null {
  if (typeof value === 'number') return fits(field, value) ? null : `${field} = ${value}`;
  if (typeof value !== 'object' || value === null) return null;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) {
    const found = misfitIn(field, inner);
    if (found) return found;
  }
  return null;
}

/** Only rows pass through this loop: V8 makes it several times slower once it has seen a list. */
function misfit(row: object): string | null {
  for (const field in row) {
    const value: unknown = row[field as keyof object];
    const ordinary =
      typeof value === 'number'
        ? value === 0 || (Math.abs(value) >= LEAST_TAP && Math.abs(value) <= MOST)
        : typeof value !== 'object' || value === null || field === 'carried';
    const found = !ordinary && misfitIn(field, value);
    if (found) return found;
  }
  return null;
}

/** Refuses numbers of a size that no network has, which would break a solver or slip under its tolerance. */
export function checkMagnitudes(network: Network): void {
  const { baseMva } = network.properties;
  if (baseMva < BASE_MVA.least || baseMva > BASE_MVA.most)
    throw new InputError(
      `The base of ${baseMva} MVA is out of range. Studies need one from ${BASE_MVA.least} to ${BASE_MVA.most} MVA.`,
    );
  const check = (row: object, name: () => string): void => {
    const found = misfit(row);
    if (found)
      throw new InputError(`${capitalize(name())} has ${found}, which is out of range. Check its unit.`);
  };
  for (const table of ELEMENT_TABLES)
    for (const row of network[table]) check(row, () => describeElement(network, { table, id: row.id }));
  for (const [table, noun] of Object.entries(OTHER_TABLES))
    network[table as keyof typeof OTHER_TABLES].forEach((row, at) => check(row, () => `${noun} ${at + 1}`));
}

/** Refuses limits that no state can meet, since their lower end is above their upper. */
export function checkLimits(network: Network): void {
  const refuse = (element: ElementRef, complaint: string): never => {
    throw new InputError(`${capitalize(describeElement(network, element))} has ${complaint}.`);
  };
  const check = (element: ElementRef, quantity: string, low: number, high: number): void => {
    if (low > high) refuse(element, `a lowest ${quantity} of ${low}, above its highest of ${high}`);
  };
  for (const { id, type, vmin, vmax } of network.buses)
    if (type !== 'isolated') check({ table: 'buses', id }, 'voltage', vmin, vmax);
  for (const { id, inService, pMinMw, pMaxMw, qMinMvar, qMaxMvar } of network.generators) {
    if (!inService) continue;
    check({ table: 'generators', id }, 'active power', pMinMw, pMaxMw);
    check({ table: 'generators', id }, 'reactive power', qMinMvar, qMaxMvar);
  }
  for (const { id, inService, ratingMva, angleMinDeg, angleMaxDeg } of network.branches) {
    if (!inService) continue;
    check({ table: 'branches', id }, 'angle', angleMinDeg, angleMaxDeg);
    if (ratingMva < 0) refuse({ table: 'branches', id }, `a rating of ${ratingMva} MVA. Use 0 for no limit`);
  }
}
