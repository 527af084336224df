import type { Network } from '../../src-shared/network.ts';

export interface LoadCase {
  label: string;
  /** Multiplies every load. */
  factor: number;
  /** The present value of one unit of cost per hour in this case, over the lifetime. */
  discountedHours: number;
}

export interface Outlook {
  growth: number;
  horizon: number;
  lifetime: number | null;
  discountRate: number;
}

const HOURS_PER_YEAR = 8760;

/**
 * The loads that one plan must serve: each scenario today and at the horizon. The loads as they are
 * drawn come first, even where no scenario has them, since they are what a plan is exported with.
 *
 * Costs fall due at the end of each year. A year between today and the horizon is priced as the
 * mix of those two that has its load.
 */
export function loadCases(
  { scenarios }: Network,
  { growth, horizon, lifetime, discountRate }: Outlook,
): LoadCase[] {
  const grown = (1 + growth) ** horizon;
  let yearsToday = 0;
  let yearsAtHorizon = 0;
  for (let year = 1; year <= (lifetime ?? 0); year++) {
    const share = grown === 1 ? 0 : ((1 + growth) ** Math.min(year, horizon) - 1) / (grown - 1);
    yearsToday += (1 - share) / (1 + discountRate) ** year;
    yearsAtHorizon += share / (1 + discountRate) ** year;
  }
  const drawn = {
    name: 'Loads as drawn',
    loadFactor: 1,
    hoursPerYear: scenarios.length ? 0 : HOURS_PER_YEAR,
  };
  const all = [...(scenarios.some((each) => each.loadFactor === 1) ? [] : [drawn]), ...scenarios];
  all.sort((a, b) => Number(b.loadFactor === 1) - Number(a.loadFactor === 1));
  const at = (scale: number, years: number, suffix: string): LoadCase[] =>
    all.map(({ name, loadFactor, hoursPerYear }) => ({
      label: (name || `Load × ${loadFactor}`) + suffix,
      factor: loadFactor * scale,
      discountedHours: hoursPerYear * years,
    }));
  return [...at(1, yearsToday, ''), ...(grown === 1 ? [] : at(grown, yearsAtHorizon, `, year ${horizon}`))];
}

export function scaleLoads(network: Network, factor: number): Network {
  const buses = network.buses.map((bus) => ({
    ...bus,
    loadMw: bus.loadMw * factor,
    loadMvar: bus.loadMvar * factor,
  }));
  return { ...network, buses };
}
