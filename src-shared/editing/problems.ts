import { describeElement, findRow } from '../elements.ts';
import type { ElementRef, ElementTable } from '../elements.ts';
import { conducts, shuntPositions, windingsByStar } from '../equipment.ts';
import type { Network, Row } from '../network.ts';
import type { Finding } from '../results.ts';
import { capitalize, count, formatNumber, listed } from '../text.ts';
import { median, refsTo, sum } from './edit.ts';

export interface Problem extends Finding {
  /** An error makes studies fail or mislead. A warning may be intended. */
  severity: 'error' | 'warning';
}

const MOST_OF_A_KIND = 20;
const HOURS_IN_A_LEAP_YEAR = 8784;

function rowProblems(network: Network): Problem[] {
  const problems: Problem[] = [];
  function check<T extends ElementTable>(
    table: T,
    severity: Problem['severity'],
    complaint: string,
    fails: (row: Row<T>) => boolean,
  ): void {
    const refs = refsTo(table, (network[table] as Row<T>[]).filter(fails));
    for (const ref of refs.slice(0, MOST_OF_A_KIND))
      problems.push({
        severity,
        message: `${capitalize(describeElement(network, ref))} ${complaint}`,
        elements: [ref],
      });
    const rest = refs.slice(MOST_OF_A_KIND);
    if (rest.length)
      problems.push({
        severity,
        message: `The same holds for ${count(rest.length, 'other')}.`,
        elements: rest,
      });
  }
  const kv = (busId: number): number => findRow(network, 'buses', busId)?.baseKv ?? 0;
  const firstWithNumber = new Map(network.buses.toReversed().map((bus) => [bus.number, bus.id]));

  check(
    'buses',
    'error',
    'has the number of another bus.',
    (bus) => firstWithNumber.get(bus.number) !== bus.id,
  );
  check('buses', 'error', 'has a lowest voltage above its highest.', (bus) => bus.vmin > bus.vmax);
  check(
    'branches',
    'error',
    'starts and ends at the same bus.',
    (branch) => branch.fromBusId === branch.toBusId,
  );
  check(
    'branches',
    'error',
    'has no impedance. Give it a type or a reactance.',
    (branch) => branch.inService && branch.kind !== 'tie' && !branch.rPu && !branch.xPu,
  );
  check('branches', 'warning', 'joins two voltage levels. Make it a transformer.', (branch) => {
    if (branch.kind !== 'line' || branch.typeId === null) return false;
    const [from, to] = [kv(branch.fromBusId), kv(branch.toBusId)];
    return from > 0 && to > 0 && from !== to;
  });
  check('branches', 'warning', 'has a conductor made for a much lower voltage.', (branch) => {
    const conductor =
      branch.kind === 'line' && branch.typeId !== null && findRow(network, 'conductors', branch.typeId);
    return !!conductor && kv(branch.fromBusId) > 2 * conductor.voltageKv;
  });
  check(
    'branches',
    'warning',
    'is a candidate that costs nothing.',
    (branch) => branch.candidate && branch.inService && branch.cost <= 0,
  );
  check('branches', 'error', 'joins two voltage levels.', ({ kind, fromBusId, toBusId }) => {
    if (kind !== 'tie' && kind !== 'series') return false;
    return kv(fromBusId) > 0 && kv(toBusId) > 0 && kv(fromBusId) !== kv(toBusId);
  });
  const setPoints = new Map(
    network.generators.flatMap((unit) => (unit.inService ? [[unit.busId, unit.vg]] : [])),
  );
  check(
    'branches',
    'error',
    'joins generators that hold different voltages. Give them one set-point.',
    (branch) => {
      const [from, to] = [setPoints.get(branch.fromBusId), setPoints.get(branch.toBusId)];
      return branch.kind === 'tie' && branch.inService && !!from && !!to && from !== to;
    },
  );
  const stars = windingsByStar(network);
  check('branches', 'error', 'ends inside a three-winding transformer. Move that end to a bus.', (branch) => {
    return stars.has(branch.fromBusId) || stars.get(branch.toBusId)?.includes(branch) === false;
  });
  check('branches', 'warning', 'has a band that starts above its end.', ({ tapChanger }) => {
    return !!tapChanger && tapChanger.bandLow > tapChanger.bandHigh;
  });
  check(
    'shunts',
    'warning',
    'has a band that starts above its end.',
    (shunt) => shunt.bandLow > shunt.bandHigh,
  );
  check('shunts', 'warning', 'has a setting outside its range.', (shunt) => {
    const positions = shuntPositions(shunt);
    return (
      positions.length > 1 && (shunt.mvar < positions[0] - 1e-6 || shunt.mvar > positions.at(-1)! + 1e-6)
    );
  });
  for (const table of ['generators', 'candidateUnits'] as const) {
    check(
      table,
      'error',
      'has a lower limit above its upper limit.',
      (unit) => unit.pMinMw > unit.pMaxMw || unit.qMinMvar > unit.qMaxMvar,
    );
  }
  check('candidateUnits', 'error', "would hold a voltage outside its bus's limits.", (unit) => {
    const bus = findRow(network, 'buses', unit.busId);
    return !!bus && (unit.vg < bus.vmin || unit.vg > bus.vmax);
  });
  return problems;
}

/** The buses that no source reaches even with every candidate built. */
function unreachable(network: Network, sourceBusIds: number[]): Row<'buses'>[] {
  const neighbours = new Map(network.buses.map((bus): [number, number[]] => [bus.id, []]));
  for (const branch of network.branches) {
    const { fromBusId, toBusId, candidate, pin } = branch;
    if (!conducts(branch) || (candidate && pin === 'forbidden')) continue;
    neighbours.get(fromBusId)?.push(toBusId);
    neighbours.get(toBusId)?.push(fromBusId);
  }
  const reached = new Set(sourceBusIds);
  for (const id of reached) for (const next of neighbours.get(id) ?? []) reached.add(next);
  return network.buses.filter((bus) => !reached.has(bus.id) && bus.type !== 'isolated');
}

function supplyProblems(network: Network): Problem[] {
  const problems: Problem[] = [];
  const report = (severity: Problem['severity'], message: string, elements: ElementRef[] = []): void =>
    void problems.push({ severity, message, elements });
  const generators = network.generators.filter((unit) => unit.inService);
  const offers = network.candidateUnits.filter((unit) => unit.pin !== 'forbidden' && unit.maxUnits > 0);
  const loads = network.buses.filter((bus) => bus.type !== 'isolated' && (bus.loadMw || bus.loadMvar));
  if (!loads.length) report('warning', 'No bus has a load. Select buses and type one, or use the load tool.');
  if (!generators.length && !offers.length) {
    report('error', 'Nothing supplies the network. Add a generator, or mark a generator site.');
    return problems;
  }

  const peakFactor = network.scenarios.length
    ? Math.max(...network.scenarios.map((each) => each.loadFactor))
    : 1;
  const demandMw = peakFactor * sum(loads, (bus) => bus.loadMw);
  const capacityMw =
    sum(generators, (unit) => unit.pMaxMw) + sum(offers, (unit) => unit.pMaxMw * unit.maxUnits);
  if (capacityMw < demandMw)
    report(
      'error',
      `The load is ${formatNumber(demandMw, 1)} MW, but all generators and sites give at most ${formatNumber(capacityMw, 1)} MW.`,
      [...refsTo('generators', generators), ...refsTo('candidateUnits', offers)],
    );

  const cutOff = unreachable(
    network,
    [...generators, ...offers].map((unit) => unit.busId),
  );
  if (cutOff.length)
    report(
      cutOff.some((bus) => bus.loadMw || bus.loadMvar) ? 'error' : 'warning',
      `No line or candidate leads from a source to ${cutOff.length > 1 ? 'buses' : 'bus'} ${listed(cutOff.map((bus) => String(bus.number)))}.`,
      refsTo('buses', cutOff),
    );
  return problems;
}

/** Files often give costs in thousands without saying so, and catalogue prices would then dwarf them. */
function costScaleProblems(network: Network): Problem[] {
  return (['branches', 'candidateUnits'] as const).flatMap((table): Problem[] => {
    const priced = network[table].filter((row) => row.cost > 0 && (!('candidate' in row) || row.candidate));
    const listedPrices = priced.filter((row) => row.typeId !== null);
    const others = median(priced.filter((row) => row.typeId === null).map((row) => row.cost)) ?? Infinity;
    if ((median(listedPrices.map((row) => row.cost)) ?? 0) < 100 * others) return [];
    const message =
      "Candidates priced from the catalogue cost over 100 times as much as the others. Check the project's cost unit.";
    return [{ severity: 'warning', message, elements: refsTo(table, listedPrices) }];
  });
}

/** What can be seen to be wrong without solving anything, errors first. */
export function findProblems(network: Network): Problem[] {
  if (!network.buses.length) return [];
  const problems = [...supplyProblems(network), ...rowProblems(network), ...costScaleProblems(network)];
  const hours = sum(network.scenarios, (scenario) => scenario.hoursPerYear);
  if (hours > HOURS_IN_A_LEAP_YEAR) {
    const message = `The load scenarios last ${formatNumber(hours)} hours, which is more than a year.`;
    problems.push({ severity: 'warning', message, elements: [] });
  }
  return problems.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
}
