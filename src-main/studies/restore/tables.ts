import { busLabel, describeElement } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Bus, Network } from '../../../src-shared/network.ts';
import type { ResultRow, ResultTable } from '../../../src-shared/results.ts';
import { capitalize, formatNumber, listed } from '../../../src-shared/text.ts';
import { branchRef, busRef } from '../../flow/limits.ts';
import { holds, worstViolation } from './energize.ts';
import type { Attempt } from './energize.ts';
import { capacityMw, demandMw } from './islands.ts';
import { servedBuses } from './plan.ts';

/** Less than this is not worth a row. */
const SHED_MW = 1e-3;
/** In per unit. */
const AT_LIMIT = 1e-4;

const megawatts = (label: string): ResultTable['columns'][number] => ({ label, unit: 'MW', decimals: 2 });
const refsOf = (buses: Bus[]): ElementRef[] => buses.map(({ id }) => ({ table: 'buses', id }));

function shedMw(island: Attempt): number {
  return demandMw(island.step.grid.network.buses) - demandMw(servedBuses(island));
}

/** The limits that stand between an island and more load. */
function limitRows(island: Attempt): ResultRow[] {
  const { grid, sources } = island.step;
  const { prices, schedules } = island.operation;
  if (shedMw(island) < SHED_MW) return [];
  const [{ p, q, point }] = schedules!;
  const row = (element: ElementRef, limit: string): ResultRow => ({
    cells: [capitalize(describeElement(grid.network, element)), limit],
    elements: [element],
  });
  const binding = prices?.[0].limits ?? [];
  const network = binding.map(({ kind, index }) => {
    if (kind === 'angle') return row(branchRef(grid, index), 'At its angle limit');
    if (kind === 'rating')
      return row(
        branchRef(grid, index),
        `At its rating of ${formatNumber(grid.rating[index] * grid.baseMva, 1)} MVA`,
      );
    const low = point.vm[index] - grid.vmin[index] < grid.vmax[index] - point.vm[index];
    const limit = low ? `lowest voltage of ${grid.vmin[index]}` : `highest voltage of ${grid.vmax[index]}`;
    return row(busRef(grid, index), `At its ${limit} p.u.`);
  });
  const units = sources.flatMap(({ generator, bus, pMax, qMin, qMax }, s) => {
    if (!generator) return [];
    const element: ElementRef = { table: 'generators', id: generator.id };
    const wanted = (prices?.[0].nodal[bus] ?? 1) > SHED_MW;
    if (pMax > 0 && p[s] > pMax - AT_LIMIT && wanted)
      return row(element, `At its full output of ${generator.pMaxMw} MW`);
    if (q[s] > qMax - AT_LIMIT) return row(element, `At its reactive limit of ${generator.qMaxMvar} MVAr`);
    return q[s] < qMin + AT_LIMIT ? row(element, `At its reactive limit of ${generator.qMinMvar} MVAr`) : [];
  });
  return [...network, ...units];
}

/** Why a dark bus is dark, by its id, where its island was tried. */
function failures(attempts: Attempt[]): Map<number, string> {
  return new Map(
    attempts
      .filter((attempt) => !holds(attempt))
      .flatMap((attempt) => {
        const cause = attempt.operation.cutShort
          ? 'the time ran out before its island was solved'
          : `its island cannot run. ${worstViolation(attempt)?.message ?? ''}`.trim();
        return attempt.step.grid.network.buses.map(({ id }) => [id, cause] as const);
      }),
  );
}

function unservedTable(input: Network, attempts: Attempt[]): ResultTable {
  const served = new Map(
    attempts
      .filter(holds)
      .flatMap(servedBuses)
      .map((bus) => [bus.id, bus.loadMw]),
  );
  const failed = failures(attempts);
  const causeOf = ({ id, damaged, type }: Bus): string => {
    if (served.has(id)) return 'Shed, to keep the limits';
    if (damaged || type === 'isolated') return `Dark: the bus is ${damaged ? 'damaged' : 'isolated'}`;
    return `Dark: ${failed.get(id) ?? 'no generator reaches it'}`;
  };
  const lostMw = (bus: Bus): number => bus.loadMw - (served.get(bus.id) ?? 0);
  return {
    title: 'Load not served',
    columns: [
      { label: 'Bus' },
      { label: 'Priority' },
      megawatts('Demand'),
      megawatts('Served'),
      { label: 'Cause' },
    ],
    rows: input.buses
      .filter((bus) => lostMw(bus) > (served.has(bus.id) ? SHED_MW : 0))
      .sort((a, b) => lostMw(b) - lostMw(a))
      .map((bus) => ({
        cells: [busLabel(bus), bus.priority, bus.loadMw, served.get(bus.id) ?? 0, causeOf(bus)],
        elements: refsOf([bus]),
      })),
  };
}

export function restorationTables(input: Network, attempts: Attempt[]): ResultTable[] {
  const lit = attempts.filter(holds).reverse();
  const islands: ResultTable = {
    title: 'Energized islands',
    columns: [{ label: 'Buses' }, megawatts('Capacity'), megawatts('Demand'), megawatts('Served')],
    rows: lit.map((island) => {
      const { network } = island.step.grid;
      const capacity = capacityMw(network);
      return {
        cells: [
          listed(network.buses.map(({ number }) => String(number))),
          Number.isFinite(capacity) ? capacity : null,
          demandMw(network.buses),
          demandMw(servedBuses(island)),
        ],
        elements: refsOf(network.buses),
      };
    }),
  };
  const limits: ResultTable = {
    title: 'What limits the rest',
    columns: [{ label: 'Element' }, { label: 'Limit' }],
    rows: lit.flatMap(limitRows),
  };
  return [unservedTable(input, attempts), limits, islands].filter(({ rows }) => rows.length);
}
