import { CONSTANT_POWER, loadResponse } from '../../../src-shared/equipment.ts';
import type { Bus, LoadResponse } from '../../../src-shared/network.ts';
import type { Context } from './context.ts';
import type { DataRecord } from './records.ts';

/** Drawn at 1 p.u. as constant power, current and impedance. */
type Parts = [power: number, current: number, impedance: number];

/** Adds up the loads of each bus. YQ is an admittance, so it is negative where it draws. */
export function addLoads(context: Context, records: Iterable<DataRecord>): void {
  const totals = new Map<Bus, [Parts, Parts]>();
  for (const record of records) {
    const bus = context.bus(record, 'I');
    if (!record.code('STATUS', 0, 1)) {
      context.leaveOut('Loads out of service');
      continue;
    }
    const [ownP, ownQ] = ['DGENP', 'DGENQ'].map((name) =>
      record.number('DGENM', 0) ? record.number(name) : 0,
    );
    if (ownP || ownQ) context.assume('Distributed generation is taken off its load');
    const read = [
      [record.number('PL') - ownP, record.number('IP'), record.number('YP')],
      [record.number('QL') - ownQ, record.number('IQ'), -record.number('YQ')],
    ];
    const sums = read.map((parts, q) => parts.map((part, k) => part + (totals.get(bus)?.[q][k] ?? 0)));
    totals.set(bus, sums as [Parts, Parts]);
  }
  for (const [bus, [p, q]] of totals) {
    [bus.loadMw, bus.activeResponse] = loadOf(context, bus, p);
    [bus.loadMvar, bus.reactiveResponse] = loadOf(context, bus, q);
  }
}

function loadOf(
  context: Context,
  { vm }: Bus,
  [power, current, impedance]: Parts,
): [number, LoadResponse | null] {
  const total = power + current + impedance;
  if (!current && !impedance) return [total, null];
  if (Math.abs(total) > 1e-9 * (Math.abs(current) + Math.abs(impedance)))
    return [
      total,
      loadResponse({ currentShare: current / total + 0, impedanceShare: impedance / total + 0 }),
    ];
  context.assume('Loads whose parts cancel at 1 p.u. draw the power that they have at the stored voltage');
  return [power + current * vm + impedance * vm * vm, null];
}

/** An exponent becomes the three parts that have its value, slope and curvature at 1 p.u. For 0, 1 and 2 that is exact. */
function partsOf(load: number, response: LoadResponse | null): Parts {
  const { exponent, currentShare, impedanceShare } = response ?? CONSTANT_POWER;
  const rest = 1 - currentShare - impedanceShare;
  const current = load * (currentShare + rest * exponent * (2 - exponent));
  const impedance = load * (impedanceShare + (rest * exponent * (exponent - 1)) / 2);
  return [load - current - impedance, current, impedance];
}

export function loadValues(bus: Bus): Record<string, number> {
  const [PL, IP, YP] = partsOf(bus.loadMw, bus.activeResponse);
  const [QL, IQ, drawn] = partsOf(bus.loadMvar, bus.reactiveResponse);
  return { I: bus.number, AREA: bus.area, ZONE: bus.zone, PL, QL, IP, IQ, YP, YQ: -drawn };
}

export function isApproximated({ activeResponse, reactiveResponse }: Bus): boolean {
  return [activeResponse, reactiveResponse].some(
    (response) => response && ![0, 1, 2].includes(response.exponent),
  );
}
