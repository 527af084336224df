import { newBranch, newBus } from '../../../src-shared/defaults.ts';
import { STAR_POINT_BAND, starLegs, TIE_REACTANCE_PU } from '../../../src-shared/equipment.ts';
import type { Branch, Bus } from '../../../src-shared/network.ts';
import { atLine } from '../faults.ts';
import { ratingsOf } from './context.ts';
import type { Context } from './context.ts';
import { readTapChanger } from './controls.ts';
import type { DataRecord, Line } from './records.ts';

export interface TransformerRecords {
  head: DataRecord;
  impedance: DataRecord;
  windings: DataRecord[];
}

type Complex = [re: number, im: number];
/** By table number: points of a ratio or an angle, and the factor on the impedance there. */
export type Corrections = Map<number, [at: number, re: number, im: number][]>;

export const STATUS_WITHOUT_WINDING = [4, 2, 3];

/** From version 34 the factors are complex, and a table runs over lines until a point of zeros. */
export function readCorrections(lines: Line[], version: number): Corrections {
  const tables: Corrections = new Map();
  const stride = version >= 34 ? 3 : 2;
  let points: [number, number, number][] | null = null;
  for (const line of lines) {
    const values = line.fields.map(Number);
    if (!values.every(Number.isFinite)) throw atLine(line.number, 'A correction factor is not a number.');
    if (!points || values.length % stride === 1) tables.set(values.shift() ?? 0, (points = []));
    for (let k = 0; k + stride <= values.length; k += stride)
      if (values[k + 1]) points.push([values[k], values[k + 1], stride === 3 ? values[k + 2] : 0]);
  }
  return tables;
}

function corrected(
  context: Context,
  [r, x]: Complex,
  winding: DataRecord,
  ratio: number,
  tables: Corrections,
): Complex {
  const number = winding.number('TAB');
  if (!number) return [r, x];
  const points = tables.get(number);
  if (!points?.length) {
    context.assume('Transformers that name a missing impedance correction table are not corrected');
    return [r, x];
  }
  const at = [3, 5].includes(Math.abs(winding.peek('COD'))) ? winding.peek('ANG') : ratio;
  const above = points.findIndex((point) => point[0] >= at);
  const high = points[above < 0 ? points.length - 1 : above];
  const low = above > 0 ? points[above - 1] : high;
  const share = low === high ? 0 : (at - low[0]) / (high[0] - low[0]);
  const [re, im] = [1, 2].map((k) => low[k] + share * (high[k] - low[k]));
  context.assume('Impedance correction tables are applied at the present tap or angle');
  return [r * re - x * im, r * im + x * re];
}

/** What one unit of WINDV is in per unit of the bus's base voltage. */
function ratioUnit(code: number, winding: DataRecord, bus: Bus): number {
  const nominalKv = winding.number('NOMV');
  if (code === 1 || (code === 3 && !nominalKv)) return 1;
  if (!(bus.baseKv > 0))
    throw winding.fault(`CW is ${code}, which needs the base voltage of bus ${bus.number}.`);
  return (code === 2 ? 1 : nominalKv) / bus.baseKv;
}

function windingBase(impedance: DataRecord, pair: string, baseMva: number): number {
  return impedance.number(`SBASE${pair}`, baseMva) || baseMva;
}

/** In per unit on the system's MVA base and the winding's voltage base. */
function pairImpedance(code: number, impedance: DataRecord, pair: string, baseMva: number): Complex {
  let [r, x] = [impedance.number(`R${pair}`), impedance.number(`X${pair}`)];
  if (code === 1) return [r, x];
  const ownMva = windingBase(impedance, pair, baseMva);
  if (code === 3) {
    // The load loss in watts, and the size of the impedance.
    r /= 1e6 * ownMva;
    if (Math.abs(r) > Math.abs(x))
      throw impedance.fault(`The load loss R${pair} is too high for the impedance X${pair}.`);
    x = Math.sign(x) * Math.sqrt(x * x - r * r);
  }
  return [(r * baseMva) / ownMva, (x * baseMva) / ownMva];
}

/** In per unit on the system's MVA base and the first bus's base voltage. */
function magnetizing({ head, impedance, windings }: TransformerRecords, bus: Bus, baseMva: number): Complex {
  const [first, second] = [head.number('MAG1'), head.number('MAG2')];
  if (head.code('CM', 1, 2) === 1) return [first, second];
  // The no-load loss in watts, and the exciting current on the winding's own base.
  const nominalKv = windings[0].number('NOMV');
  const toBusBase = nominalKv && bus.baseKv ? (bus.baseKv / nominalKv) ** 2 : 1;
  const g = first / 1e6 / baseMva;
  const y = (second * windingBase(impedance, '1-2', baseMva)) / baseMva;
  return [g * toBusBase, -Math.sqrt(Math.max(0, y * y - g * g)) * toBusBase];
}

/** What no tap changer took up, with the ratio's limits in the same terms as the branch's `tap`. */
function carriedBy(winding: DataRecord, tapPerUnit: number): Branch['carried'] {
  const carried = winding.carried();
  if (![3, 5].includes(Math.abs(winding.peek('COD'))) && tapPerUnit !== 1)
    for (const name of ['RMA', 'RMI'])
      if (winding.has(name)) carried[`psse.${name}`] = winding.peek(name) * tapPerUnit;
  return carried;
}

/**
 * RAW puts the impedance between two ideal transformers, of ratios t1 and t2. A branch has only one, so its tap is
 * t1 / t2 and its impedance is seen through t2. Three windings become three branches to a new bus, `starNumber`.
 */
export function addTransformer(
  context: Context,
  records: TransformerRecords,
  corrections: Corrections,
  starNumber: () => number,
): void {
  const { head, impedance, windings } = records;
  const { branches, buses, properties } = context.network;
  const ends = ['I', 'J', 'K'].slice(0, windings.length).map((field) => context.bus(head, field));
  const [cw, cz, status, name] = [
    head.code('CW', 1, 3),
    head.code('CZ', 1, 3),
    head.code('STAT', 0, 4),
    head.text('NAME'),
  ];
  const units = windings.map((winding, k) => ratioUnit(cw, winding, ends[k]));
  const ratios = windings.map((winding, k) => {
    const ratio = winding.number('WINDV', cw === 2 ? ends[k].baseKv : 1) * units[k];
    if (ratio < 0) throw winding.fault('The winding voltage WINDV must be above 0.');
    if (!ratio) context.assume('Windings with a voltage of 0 are at their nominal ratio');
    return ratio || 1;
  });
  const inService = (k: number): boolean =>
    status !== 0 && (windings.length === 2 || status !== STATUS_WITHOUT_WINDING[k]);
  context.addBranchShunt(ends[0], ...magnetizing(records, ends[0], properties.baseMva), inService(0));
  const between = (pair: string): Complex => pairImpedance(cz, impedance, pair, properties.baseMva);
  const correct = (z: Complex, k: number): Complex =>
    corrected(context, z, windings[k], ratios[k], corrections);
  const add = (k: number, to: Bus, [r, x]: Complex, farRatio: number): void => {
    const shiftDeg = windings[k].number('ANG');
    const tapChanger = readTapChanger(context, windings[k], units[k] / farRatio);
    branches.push(
      newBranch({
        ...{
          id: branches.length + 1,
          name: to.starPoint ? '' : name,
          kind: 'transformer',
          fromBusId: ends[k].id,
          toBusId: to.id,
        },
        ...{
          inService: inService(k),
          rPu: r * farRatio ** 2,
          xPu: x * farRatio ** 2,
          tap: ratios[k] / farRatio,
          shiftDeg,
          tapChanger,
          switchable: !to.starPoint,
        },
        ...ratingsOf(windings[k]),
        carried: { ...head.carried(), ...carriedBy(windings[k], tapChanger ? 1 : units[k] / farRatio) },
      }),
    );
  };
  if (windings.length === 2) return add(0, ends[1], correct(between('1-2'), 0), ratios[1]);

  let pairs = ['1-2', '2-3', '3-1'].map(between);
  const correctsPairs = head.number('ZCOD', 0) === 1;
  if (correctsPairs) pairs = pairs.map(correct);
  const { area, zone, baseKv } = ends[0];
  const star = newBus({
    ...{
      id: buses.length + 1,
      number: starNumber(),
      name,
      starPoint: true,
      type: status ? 'load' : 'isolated',
      area,
      zone,
      baseKv,
    },
    ...{ vm: impedance.number('VMSTAR') || 1, vaDeg: impedance.number('ANSTAR'), ...STAR_POINT_BAND },
  });
  buses.push(star);
  const [r, x] = [0, 1].map((part) => starLegs(pairs.map((pair) => pair[part])));
  for (const k of windings.keys()) {
    let leg: Complex = [r[k], x[k]];
    if (Math.hypot(...leg) < TIE_REACTANCE_PU) {
      leg = [0, TIE_REACTANCE_PU];
      context.assume(`Windings of no impedance have a reactance of ${TIE_REACTANCE_PU} p.u.`);
    }
    add(k, star, correctsPairs ? leg : correct(leg, k), 1);
  }
}
