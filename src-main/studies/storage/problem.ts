import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network, ProfileStep, StorageSite } from '../../../src-shared/network.ts';
import type { StorageSettings } from '../../../src-shared/studies/storage.ts';
import { formatNumber } from '../../../src-shared/text.ts';
import { DEAD } from '../../flow/point.ts';
import { dc } from '../../formulations/dc.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { lolin } from '../../formulations/lolin.ts';
import { flatPrice, operatingStep } from '../operation/step.ts';
import type { Step } from '../operation/step.ts';
import { checkLimits } from '../solvable.ts';

/** A site on offer, in per unit and hours. Its costs are for a year, in the currency. */
export interface Site {
  row: StorageSite;
  bus: number;
  mostPower: number;
  mostEnergy: number;
  powerCost: number;
  energyCost: number;
  fixedCost: number;
}

export interface Period {
  row: ProfileStep;
  /** Such as "Winter, hour 17". */
  label: string;
  /** The network in this period, with no storage. */
  step: Step;
}

export interface StorageProblem {
  network: Network;
  settings: StorageSettings;
  periods: Period[];
  /** Each day's periods, by index. A battery ends a day as it began it. */
  days: number[][];
  sites: Site[];
  /** The linear model that is solved first. */
  formulation: Formulation;
}

/** Steps times buses, where a site counts as two more. Beyond this, LOLIN takes longer than the search in AC, for which DC is as good a start. */
const MOST_LOLIN_STATES = 6000;

/** The share of a price that falls due at the end of each year of the lifetime. */
export function annuity({
  lifetime,
  discountRate,
}: Pick<StorageSettings, 'lifetime' | 'discountRate'>): number {
  return discountRate ? discountRate / (1 - (1 + discountRate) ** -lifetime) : 1 / lifetime;
}

function periodChanges({ buses, generators }: Network, period: ProfileStep): Change[] {
  const loads = buses
    .filter((bus) => bus.loadMw || bus.loadMvar)
    .map((bus) =>
      put('buses', { ...bus, loadMw: bus.loadMw * period.load, loadMvar: bus.loadMvar * period.load }),
    );
  const units = generators.flatMap((unit) => {
    if (unit.profile === 'none') return [];
    if (unit.profile === 'price') return put('generators', { ...unit, activeCost: flatPrice(period.price) });
    const pMaxMw = period[unit.profile] && unit.pMaxMw * period[unit.profile];
    return put('generators', { ...unit, pMaxMw, pMinMw: Math.min(unit.pMinMw, pMaxMw) });
  });
  return [...loads, ...units];
}

/** Rows that follow each other under one name are a day. */
function daysOf(rows: ProfileStep[]): number[][] {
  const days: number[][] = [];
  rows.forEach((row, t) => {
    if (t === 0 || row.day.toLowerCase() !== rows[t - 1].day.toLowerCase()) days.push([]);
    else if (row.daysPerYear !== rows[t - 1].daysPerYear) {
      throw new InputError(
        `Profile row ${t + 1} stands for ${row.daysPerYear} days a year, and the row before it for ${rows[t - 1].daysPerYear}. ` +
          'Give all steps of a day the same weight, or name the days apart.',
      );
    }
    days.at(-1)!.push(t);
  });
  return days;
}

function sitesOf(network: Network, settings: StorageSettings, periods: Period[]): Site[] {
  const { baseMva, costUnit } = network.properties;
  const [{ step }] = periods;
  const yearly = annuity(settings) * costUnit;
  // No battery can move more than all that the network can draw or give.
  const throughput = periods.reduce((most, { step: { sources, point } }) => {
    const given = sources.reduce((total, { pMin, pMax }) => total + Math.max(pMax, -pMin), 0);
    return Math.max(
      most,
      point.loadP.reduce((total, load) => total + Math.abs(load), given),
    );
  }, 0);
  const hours = periods.reduce((total, { row }) => total + row.hours, 0);
  return network.storageSites.flatMap((row) => {
    const bus = step.grid.busIndex.get(row.busId)!;
    const mostPower = Math.min(row.maxMw / baseMva, throughput);
    if (step.point.role[bus] === DEAD || !row.maxMw || !row.maxMwh) return [];
    return {
      row,
      bus,
      mostPower,
      mostEnergy: Math.min(row.maxMwh / baseMva, mostPower * hours),
      powerCost: yearly * row.costPerMw * baseMva,
      energyCost: yearly * row.costPerMwh * baseMva,
      fixedCost: yearly * row.fixedCost,
    };
  });
}

export function storageProblem(network: Network, settings: StorageSettings): StorageProblem {
  const rows = network.profileSteps;
  if (!rows.length)
    throw new InputError(
      'Storage needs a profile: fill in the Profile table, with a row for each step of a day.',
    );
  if (!network.storageSites.length)
    throw new InputError(
      'Storage needs somewhere to stand: add a row to the Storage sites table for each candidate bus.',
    );
  if (!network.generators.some((unit) => unit.inService && (unit.activeCost || unit.profile === 'price')))
    throw new InputError(
      'Storage has nothing to save: give a generator a cost curve, or let one follow the price profile.',
    );
  checkLimits(network);
  const days = daysOf(rows);
  const periods = days.flatMap((day) => {
    let hour = 0;
    return day.map((t): Period => {
      const row = rows[t];
      const time = formatNumber(hour, Number.isInteger(hour) ? 0 : 2);
      hour += row.hours;
      const step = operatingStep(network, periodChanges(network, row), row.hours * row.daysPerYear);
      return { row, label: row.day ? `${row.day}, hour ${time}` : `Hour ${time}`, step };
    });
  });
  const sites = sitesOf(network, settings, periods);
  const onlyStarts = settings.repair && !sites.some(({ fixedCost }) => fixedCost);
  const isLong = periods.length * (network.buses.length + 2 * sites.length) > MOST_LOLIN_STATES;
  const hasDc = periods[0].step.grid.x.every(Boolean);
  const formulation = onlyStarts && isLong && hasDc ? dc : lolin;
  return { network, settings, periods, days, sites, formulation };
}
