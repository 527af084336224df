import { findRow } from './elements.ts';
import type { Branch, Bus, CandidateUnit, Network, Row } from './network.ts';

type Derived = Partial<Pick<Branch, Branch['typed'][number]>>;

/** Buses on one spot would otherwise be joined by a line of no impedance. */
const SHORTEST_LINE_KM = 0.001;

/** The straight distance, or null where a bus is not placed. */
function distanceKm(from: Bus, to: Bus): number | null {
  if (from.xKm === null || from.yKm === null || to.xKm === null || to.yKm === null) return null;
  return Math.hypot(to.xKm - from.xKm, to.yKm - from.yKm);
}

/** The voltage that a line's per-unit values refer to. It is 0 where neither bus knows its own. */
export function lineKv(network: Network, branch: Pick<Branch, 'fromBusId' | 'toBusId'>): number {
  const kv = (busId: number): number => findRow(network, 'buses', busId)?.baseKv ?? 0;
  return kv(branch.fromBusId) || kv(branch.toBusId);
}

/** A line's data in per unit and in the project's cost unit. Catalogue prices are in the plain currency. */
export function lineData(
  { baseMva, costUnit }: Network['properties'],
  conductor: Row<'conductors'>,
  lengthKm: number,
  baseKv: number,
): Required<Omit<Derived, 'lengthKm'>> {
  const kv = baseKv || conductor.voltageKv;
  const baseOhm = (kv * kv) / baseMva;
  return {
    rPu: (conductor.rOhmPerKm * lengthKm) / baseOhm,
    xPu: (conductor.xOhmPerKm * lengthKm) / baseOhm,
    bPu: conductor.bMicrosiemensPerKm * 1e-6 * lengthKm * baseOhm,
    ratingMva: (Math.sqrt(3) * kv * conductor.ratingAmps) / 1000,
    cost: (conductor.costPerKm * lengthKm + conductor.fixedCost) / costUnit,
  };
}

function deriveLine(network: Network, line: Branch): Derived {
  const from = findRow(network, 'buses', line.fromBusId);
  const to = findRow(network, 'buses', line.toBusId);
  const followsDrawing = network.properties.geographic && !line.typed.includes('lengthKm');
  const drawnKm = followsDrawing && from && to ? distanceKm(from, to) : null;
  const lengthKm = drawnKm === null ? line.lengthKm : Math.max(drawnKm, SHORTEST_LINE_KM);
  const conductor = line.typeId === null ? undefined : findRow(network, 'conductors', line.typeId);
  if (!conductor || lengthKm === null) return { lengthKm };
  return { lengthKm, ...lineData(network.properties, conductor, lengthKm, lineKv(network, line)) };
}

function deriveTransformer(network: Network, { typeId }: Branch): Derived {
  const type = typeId === null ? undefined : findRow(network, 'transformerTypes', typeId);
  if (!type) return {};
  const { baseMva, costUnit } = network.properties;
  const perPercent = baseMva / type.ratingMva / 100;
  return {
    rPu: type.rPercent * perPercent,
    xPu: type.xPercent * perPercent,
    bPu: 0,
    ratingMva: type.ratingMva,
    cost: type.cost / costUnit,
  };
}

function withValues<R extends object>(row: R, values: Partial<R>): R {
  const same = Object.entries(values).every(([key, value]) => row[key as keyof R] === value);
  return same ? row : { ...row, ...values };
}

/** The branch with all that follows from its type and the drawing. It is the same object if nothing differs. */
export function deriveBranch(network: Network, branch: Branch): Branch {
  if (branch.kind === 'series' || branch.kind === 'tie') return branch;
  const values = branch.kind === 'line' ? deriveLine(network, branch) : deriveTransformer(network, branch);
  for (const key of branch.typed) delete values[key];
  return withValues<Branch>(branch, values);
}

/** The unit with the data of its type. It is the same object if nothing differs. */
export function deriveUnit(network: Network, unit: CandidateUnit): CandidateUnit {
  const type = unit.typeId === null ? undefined : findRow(network, 'unitTypes', unit.typeId);
  if (!type) return unit;
  const { name, pMinMw, pMaxMw, qMinMvar, qMaxMvar, costPerMwh } = type;
  const cost = type.cost / network.properties.costUnit;
  return withValues(unit, { name, pMinMw, pMaxMw, qMinMvar, qMaxMvar, costPerMwh, cost });
}
