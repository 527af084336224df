import { newShunt } from '../../../src-shared/defaults.ts';
import { heldBusIdOf, stepBlocks } from '../../../src-shared/equipment.ts';
import { MOST_SHUNT_STEPS, MOST_TAP_POSITIONS } from '../../../src-shared/network.ts';
import type { Branch, Network, Shunt, TapChanger } from '../../../src-shared/network.ts';
import type { Context } from './context.ts';
import type { DataRecord } from './records.ts';

type Values = Record<string, number>;

/** By the size of COD. A negative COD is the same control, locked. */
const HOLDS: Record<number, TapChanger['holds'] | undefined> = {
  1: 'voltage',
  2: 'reactive',
  3: 'active',
  5: 'active',
};
const BLOCKS = 8;
const MOST_STEPS_IN_A_BLOCK = 9;

/** The bus that a control names, null where it names none, and undefined where the case does not have it. */
function heldBusId(context: Context, number: number): number | null | undefined {
  return number ? context.buses.get(Math.abs(number))?.id : null;
}

/** `tapPerUnit` turns the limits of the ratio into the terms of the branch's `tap`. */
export function readTapChanger(context: Context, winding: DataRecord, tapPerUnit: number): TapChanger | null {
  const mode = winding.peek('COD');
  const holds = HOLDS[Math.abs(mode)];
  if (!holds) {
    if (mode > 0) context.assume('Tap changers that control a DC line stay where they are');
    return null;
  }
  const scale = holds === 'active' ? 1 : tapPerUnit;
  const ends = ['RMI', 'RMA'].map((name) => winding.peek(name) * (winding.has(name) ? scale : 1));
  const positions = winding.peek('NTP');
  const isCount = Number.isInteger(positions) && positions >= 2 && positions <= MOST_TAP_POSITIONS;
  if (!isCount || (holds !== 'active' && Math.min(...ends) <= 0)) {
    context.assume('Tap changers with no usable range or number of positions stay where they are');
    return null;
  }
  for (const name of ['COD', 'RMI', 'RMA', 'NTP']) winding.number(name);
  const held = holds === 'voltage' ? heldBusId(context, winding.peek('CONT')) : null;
  const hasTarget = holds !== 'voltage' || !!held;
  if (mode > 0 && !hasTarget) context.assume('Tap changers that name no bus of the case to hold are locked');
  if (mode > 0 && (winding.peek('CR') || winding.peek('CX')))
    context.assume('Tap changers hold their bus with no line-drop compensation');
  if (mode === 5) context.assume('Asymmetric phase shifters change only the angle');
  return {
    ...{ holds, lowest: Math.min(...ends), highest: Math.max(...ends), positions },
    ...{ automatic: mode > 0 && hasTarget, heldBusId: held ?? null },
    ...{ bandLow: winding.number('VMI'), bandHigh: winding.number('VMA') },
  };
}

export function tapChangerValues(network: Network, branch: Branch, numberOf: (id: number) => number): Values {
  if (!branch.tapChanger) return {};
  const { holds, automatic, heldBusId, lowest, highest, positions, bandLow, bandHigh } = branch.tapChanger;
  const namesBus = holds === 'voltage' && (automatic || heldBusId !== null);
  // The sign says on which side a remote bus lies.
  const side = Number(branch.carried['psse.CONT']) < 0 ? -1 : 1;
  return {
    COD: { voltage: 1, reactive: 2, active: 3 }[holds] * (automatic ? 1 : -1),
    CONT: namesBus ? side * numberOf(heldBusIdOf(network, branch)) : 0,
    ...{ RMA: highest, RMI: lowest, VMA: bandHigh, VMI: bandLow, NTP: positions },
  };
}

export function addSwitchedShunt(context: Context, record: DataRecord): void {
  const { shunts } = context.network;
  const stepsMvar = Array.from({ length: BLOCKS }, (_, k) => {
    const [times, mvar] = [record.code(`N${k + 1}`, 0, MOST_SHUNT_STEPS), record.number(`B${k + 1}`)];
    const inService = record.number(`S${k + 1}`, 1) !== 0;
    if (times && !inService) context.leaveOut('Blocks of switched shunts that are out of service');
    return Array<number>(mvar && inService ? times : 0).fill(mvar);
  }).flat();
  if (stepsMvar.length > MOST_SHUNT_STEPS)
    throw record.fault(`A shunt may have at most ${MOST_SHUNT_STEPS} steps.`);
  const mode = record.peek('MODSW');
  const held = heldBusId(context, record.number('SWREM'));
  const holdsVoltage = mode === 1 || mode === 2;
  if (mode > 2) context.assume('Switched shunts that control something other than a voltage are locked');
  else record.number('MODSW');
  if (holdsVoltage && held === undefined)
    context.assume('Switched shunts that name no bus of the case to hold are locked');
  if (mode === 1 && record.peek('ADJM'))
    context.assume('Switched shunts bring their steps in as they are listed');
  shunts.push(
    newShunt({
      ...{
        id: shunts.length + 1,
        busId: context.bus(record, 'I').id,
        inService: record.code('STAT', 0, 1) === 1,
      },
      ...{ mvar: record.number('BINIT'), stepsMvar, continuous: mode === 2 },
      ...{ automatic: holdsVoltage && held !== undefined, heldBusId: held ?? null },
      ...{ bandLow: record.number('VSWLO'), bandHigh: record.number('VSWHI'), carried: record.carried() },
    }),
  );
}

/** Version 33 holds one at each bus, of up to eight blocks. */
export function writableShunts({ shunts }: Network): Set<Shunt> {
  const fitting = shunts.filter(
    ({ stepsMvar }) => stepBlocks(stepsMvar, MOST_STEPS_IN_A_BLOCK).length <= BLOCKS,
  );
  return new Set([...Map.groupBy(fitting, (shunt) => shunt.busId).values()].map(([first]) => first));
}

export function switchedShuntValues(shunt: Shunt, numberOf: (id: number) => number): Values {
  const { busId, automatic, continuous, inService, heldBusId, stepsMvar, carried } = shunt;
  // RAW lists reactors before capacitors.
  const ordered = [...stepsMvar.filter((mvar) => mvar < 0), ...stepsMvar.filter((mvar) => mvar > 0)];
  const blocks = stepBlocks(ordered, MOST_STEPS_IN_A_BLOCK).flatMap(([times, mvar], k) => [
    [`N${k + 1}`, times] as const,
    [`B${k + 1}`, mvar] as const,
  ]);
  return {
    I: numberOf(busId),
    MODSW: automatic ? 1 + Number(continuous) : Number(carried['psse.MODSW']) || 0,
    ...{ STAT: Number(inService), VSWHI: shunt.bandHigh, VSWLO: shunt.bandLow, BINIT: shunt.mvar },
    SWREM: heldBusId === null ? 0 : numberOf(heldBusId),
    ...Object.fromEntries(blocks),
  };
}
