import { busLabel } from '../../../src-shared/elements.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Bank, Network } from '../../../src-shared/network.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import type { CapacitorSettings } from '../../../src-shared/studies/capacitors.ts';
import { compileGrid } from '../../flow/grid.ts';
import type { Grid } from '../../flow/grid.ts';
import { energizeIslands } from '../../flow/islands.ts';
import { DEAD, scheduledPoint } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { loadCases } from '../load-cases.ts';
import type { LoadCase } from '../load-cases.ts';
import { Offer } from './offer.ts';

/**
 * A bank is switched by the load. Its duty is the number of load levels, from the lightest, at which
 * it is off. So a fixed bank has the duty 0.
 */
export interface NewBank {
  bus: number;
  mvar: number;
  duty: number;
}

export interface Plan {
  banks: NewBank[];
  /** Of each existing switched bank. */
  duties: number[];
}

export interface SwitchedBank {
  row: Bank;
  bus: number;
  /** Those that leave it as it is drawn at the drawn loads. The first changes it least. */
  duties: number[];
}

export interface Scenario extends LoadCase {
  /** The rank of its load among all scenarios, from 0 for the lightest. */
  level: number;
  /** Of the hours of a year. */
  share: number;
  /** What one per unit of losses in it adds to the objective. */
  lossWeight: number;
  /** The loads and schedules, without the banks that a plan decides. */
  point: Point;
}

export interface CapacitorProblem {
  network: Network;
  settings: CapacitorSettings;
  /** Has the voltage bands of the settings. */
  grid: Grid;
  offer: Offer;
  /** The buses at which a bank may stand. */
  sites: number[];
  maxBanks: number;
  /** The loads as drawn come first. */
  scenarios: Scenario[];
  levelCount: number;
  /** Losses are part of the objective. */
  weighsLosses: boolean;
  switched: SwitchedBank[];
  /** The size of bank, in MVAr, that makes a difference in this network. */
  usualMvar: number;
}

export function withBands(network: Network, { vmin, vmax }: CapacitorSettings): Network {
  const buses = network.buses.map((bus) =>
    bus.starPoint ? bus : { ...bus, vmin: vmin ?? bus.vmin, vmax: vmax ?? bus.vmax },
  );
  return { ...network, buses };
}

function checkQuestion(network: Network, settings: CapacitorSettings): void {
  if (!network.buses.length) throw new InputError('The network has no buses. Draw or import one first.');
  const crossed = network.buses.find((bus) => bus.type !== 'isolated' && bus.vmin > bus.vmax);
  if (crossed) {
    throw new InputError(
      `At bus ${busLabel(crossed)} the lowest voltage, ${crossed.vmin} p.u., is above the highest, ${crossed.vmax} p.u. Set both limits.`,
    );
  }
  if (settings.objective === 'cost' && settings.lifetime && !network.bankTypes.length)
    throw new InputError(
      'Weighing banks against losses needs their prices. Add bank types to the catalogue.',
    );
}

/** What one per unit of losses for one hour is worth, in the cost unit. */
export function lossValue({ properties }: Network, { lossPrice }: CapacitorSettings): number {
  return (properties.baseMva * lossPrice) / properties.costUnit;
}

function scenariosOf(network: Network, settings: CapacitorSettings, point: Point): Scenario[] {
  const outlook = { growth: 0, horizon: 0, discountRate: settings.discountRate };
  const hours = loadCases(network, { ...outlook, lifetime: 1 }).map((each) => each.discountedHours);
  const allHours = hours.reduce((a, b) => a + b);
  const cases = loadCases(network, { ...outlook, lifetime: settings.lifetime });
  const levels = [...new Set(cases.map(({ factor }) => factor))].sort((a, b) => a - b);
  return cases.map((each, at) => {
    const share = allHours > 0 ? hours[at] / allHours : Number(at === 0);
    const lossWeight = {
      count: 0,
      cost: each.discountedHours * lossValue(network, settings),
      losses: share * network.properties.baseMva,
    }[settings.objective];
    const scaled = (loads: Float64Array): Float64Array => loads.map((load) => load * each.factor);
    return {
      ...each,
      level: levels.indexOf(each.factor),
      share,
      lossWeight,
      point: { ...point, loadP: scaled(point.loadP), loadQ: scaled(point.loadQ) },
    };
  });
}

export function capacitorProblem(network: Network, settings: CapacitorSettings): CapacitorProblem {
  const existing = withBands(plannedNetwork(network, []), settings);
  checkQuestion(existing, settings);
  const grid = compileGrid(existing);
  const point = scheduledPoint({
    ...grid,
    network: { ...existing, banks: network.banks.filter((bank) => !bank.switched) },
  });
  energizeIslands(grid, point);
  const scenarios = scenariosOf(network, settings, point);
  const levelCount = 1 + Math.max(...scenarios.map(({ level }) => level));
  const everyDuty = Array.from({ length: levelCount + 1 }, (_, duty) => duty);
  const switched = network.banks
    .filter((row) => row.switched)
    .map((row) => ({
      row,
      bus: grid.busIndex.get(row.busId)!,
      duties: row.inService
        ? everyDuty.slice(0, scenarios[0].level + 1)
        : everyDuty.slice(scenarios[0].level + 1).reverse(),
    }));
  const picked = network.buses.some((bus) => bus.banksAllowed);
  const sites = [...network.buses.keys()].filter(
    (i) =>
      point.role[i] !== DEAD &&
      !network.buses[i].starPoint &&
      (picked ? network.buses[i].banksAllowed : !point.running[i]),
  );
  const offer = new Offer(existing, settings);
  const load = point.loadP.reduce((total, p, i) => total + Math.hypot(p, point.loadQ[i]), 0) * grid.baseMva;
  return {
    network,
    settings,
    grid,
    offer,
    sites,
    maxBanks: Math.min(sites.length, settings.maxBanks ?? Infinity),
    scenarios,
    levelCount,
    weighsLosses: scenarios.some(({ lossWeight }) => lossWeight > 0),
    switched,
    usualMvar: Math.min(offer.largest, load / Math.sqrt(grid.busCount) || Infinity),
  };
}

export function noNewBanks({ switched }: CapacitorProblem): Plan {
  return { banks: [], duties: switched.map(({ duties }) => duties[0]) };
}

export function isOn(duty: number, { level }: Scenario): boolean {
  return level >= duty;
}

/** What a new bank adds to the objective, apart from what it does to the losses. */
export function chargeFor({ settings, offer }: CapacitorProblem, mvar: number, switched: boolean): number {
  return { count: 1, cost: offer.price(mvar, switched), losses: 0 }[settings.objective];
}

/** Each bus's shunt susceptance under a plan, in per unit. */
export function shuntsUnder(problem: CapacitorProblem, plan: Plan, scenario: Scenario): Float64Array {
  const shunts = scenario.point.shuntB.slice();
  const existing = problem.switched.map(({ row, bus }, at) => ({
    bus,
    mvar: row.mvar,
    duty: plan.duties[at],
  }));
  for (const { bus, mvar, duty } of [...existing, ...plan.banks])
    if (isOn(duty, scenario)) shunts[bus] += mvar / problem.grid.baseMva;
  return shunts;
}
