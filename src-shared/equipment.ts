import type { Branch, LoadResponse, Network, Shunt, TapChanger } from './network.ts';

/** Stands for no impedance. It drops 10⁻⁶ p.u. at 1 p.u. of flow, and its rounding stays under any solver's tolerance. */
export const TIE_REACTANCE_PU = 1e-6;
/** Below this, rounding across a line swamps the balance of its buses. */
const SHORTEST_IMPEDANCE_PU = 1e-7;

export const BRANCH_NOUNS: Record<Branch['kind'], string> = {
  line: 'line',
  transformer: 'transformer',
  series: 'series compensator',
  tie: 'bus tie',
};

/** A series compensator that is off is bypassed, so it still joins its buses. */
export function conducts({ kind, inService }: Branch): boolean {
  return inService || kind === 'series';
}

/** Bypassed, or of next to no impedance. None at all is taken as a mistake, except in a bus tie. */
export function isShorted({ kind, inService, rPu, xPu }: Branch): boolean {
  if (kind === 'series' && !inService) return true;
  const size = Math.abs(rPu) + Math.abs(xPu);
  return size < SHORTEST_IMPEDANCE_PU && (size > 0 || kind === 'tie');
}

/** The branch as solvers see it, and as it is written for other programs. */
export function asSolved(branch: Branch): Branch {
  if (!isShorted(branch)) return branch;
  return { ...branch, inService: conducts(branch), rPu: 0, xPu: TIE_REACTANCE_PU };
}

export const CONSTANT_POWER: LoadResponse = { exponent: 0, currentShare: 0, impedanceShare: 0 };

/** What a load draws at a voltage, as a multiple of what it draws at 1 p.u. */
export function loadFactorAt(response: LoadResponse | null, vm: number): number {
  if (!response) return 1;
  const { exponent, currentShare, impedanceShare } = response;
  const rest = 1 - currentShare - impedanceShare;
  return rest * vm ** exponent + currentShare * vm + impedanceShare * vm * vm;
}

/** The slope of `loadFactorAt` by the voltage. */
export function loadSlopeAt(response: LoadResponse | null, vm: number): number {
  if (!response) return 0;
  const { exponent, currentShare, impedanceShare } = response;
  const rest = 1 - currentShare - impedanceShare;
  return (exponent && rest * exponent * vm ** (exponent - 1)) + currentShare + 2 * impedanceShare * vm;
}

/** Null for constant power, which needs no work from any solver. */
export function loadResponse(parts: Partial<LoadResponse>): LoadResponse | null {
  return Object.values(parts).some(Boolean) ? { ...CONSTANT_POWER, ...parts } : null;
}

/** Sums such as 0.9 + 3 × 0.0125 are to read as an engineer would write them. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** The ratio of each position, or for a phase shifter the angle, in rising order. */
export function tapPositions({ lowest, highest, positions }: TapChanger): number[] {
  const last = positions - 1;
  const values = Array.from({ length: positions }, (_, at) => (lowest * (last - at) + highest * at) / last);
  return values.map(tidy).sort((a, b) => a - b);
}

/** The field of a branch that its tap changer moves. */
export function movedField({ holds }: TapChanger): 'tap' | 'shiftDeg' {
  return holds === 'active' ? 'shiftDeg' : 'tap';
}

export function tapSetting(branch: Branch, changer: TapChanger): number {
  return movedField(changer) === 'tap' ? branch.tap || 1 : branch.shiftDeg;
}

/** The MVAr of each position, in rising order. Steps come in as they are listed, and reactors never with capacitors. */
export function shuntPositions({ stepsMvar }: Pick<Shunt, 'stepsMvar'>): number[] {
  const side = (sign: number): number[] => {
    let total = 0;
    return stepsMvar.filter((mvar) => mvar * sign > 0).map((mvar) => tidy((total += mvar)));
  };
  return [...side(-1).reverse(), 0, ...side(1)];
}

/** Runs of equal steps, as they are typed and as RAW lists them. */
export function stepBlocks(
  stepsMvar: readonly number[],
  longest = Infinity,
): [times: number, mvar: number][] {
  const blocks: [number, number][] = [];
  for (const mvar of stepsMvar) {
    const last = blocks.at(-1);
    if (last?.[1] === mvar && last[0] < longest) last[0]++;
    else blocks.push([1, mvar]);
  }
  return blocks;
}

export function nearestPosition(positions: readonly number[], value: number): number {
  const distance = (at: number): number => Math.abs(positions[at] - value);
  return positions.reduce((best, _, at) => (distance(at) < distance(best) ? at : best), 0);
}

/** No equipment stands at a star point's voltage, so its limits are wide. */
export const STAR_POINT_BAND = { vmin: 0.7, vmax: 1.3 };

const windingsByTable = new WeakMap<Branch[], WeakMap<object, Map<number, Branch[]>>>();

/** By the id of its star point, the windings of each three-winding transformer. They all run to that point. */
export function windingsByStar({ buses, branches }: Network): Map<number, Branch[]> {
  const byBuses = windingsByTable.get(branches) ?? new WeakMap<object, Map<number, Branch[]>>();
  let windings = byBuses.get(buses);
  if (!windings) {
    windings = new Map(buses.filter((bus) => bus.starPoint).map((bus) => [bus.id, []]));
    for (const branch of branches)
      if (branch.kind === 'transformer') windings.get(branch.toBusId)?.push(branch);
    windingsByTable.set(branches, byBuses.set(buses, windings));
  }
  return windings;
}

/** The bus whose voltage a tap changer holds. Unless it names one, that is the far side, or a winding's own bus. */
export function heldBusIdOf(network: Network, branch: Branch): number {
  const own = windingsByStar(network).has(branch.toBusId) ? branch.fromBusId : branch.toBusId;
  return branch.tapChanger?.heldBusId ?? own;
}

/** The impedances of a star's legs, from those measured between windings 1–2, 2–3 and 3–1. */
export function starLegs(pairs: readonly number[]): number[] {
  return pairs.map((own, k) => (own + pairs[(k + 2) % 3] - pairs[(k + 1) % 3]) / 2);
}
