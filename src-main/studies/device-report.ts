import { describeElement, findRow } from '../../src-shared/elements.ts';
import { tapSetting } from '../../src-shared/equipment.ts';
import type { Network } from '../../src-shared/network.ts';
import type { Finding, FlowState, ResultTable } from '../../src-shared/results.ts';
import { capitalize, count, formatNumber, listed } from '../../src-shared/text.ts';
import type { Device } from '../flow/devices.ts';
import type { Regulation } from '../flow/regulation.ts';
import { finding } from './result.ts';

const SETTING_UNITS = { tap: 'ratio', shiftDeg: '°', mvar: 'MVAr' };
const HELD_UNITS = { voltage: 'p.u.', reactive: 'MVAr', active: 'MW' };
const MOST_NAMED = 5;

/** A device's setting in a network that has the same rows, and its position from 1 where it has positions. */
function standing(
  network: Network,
  { element, positions, continuous }: Device,
): { setting: number; position: number | null } {
  const branch = element.table === 'branches' && findRow(network, 'branches', element.id);
  const setting = branch
    ? tapSetting(branch, branch.tapChanger!)
    : findRow(network, 'shunts', element.id)!.mvar;
  return { setting, position: continuous ? null : positions.indexOf(setting) + 1 || null };
}

/** What each device holds in a state, or null where that is not energized. */
export function heldValues(network: Network, devices: Device[], state: FlowState): (number | null)[] {
  const buses = new Map(state.buses.map((bus) => [bus.id, bus]));
  const branches = new Map(state.branches.map((branch) => [branch.id, branch]));
  return devices.map(({ holds, heldIndex, element }) => {
    if (holds === 'voltage') return buses.get(network.buses[heldIndex].id)?.vm ?? null;
    return branches.get(element.id)?.[holds === 'active' ? 'pFromMw' : 'qFromMvar'] ?? null;
  });
}

export function deviceTable(network: Network, devices: Device[], state: FlowState): ResultTable {
  const held = heldValues(network, devices, state);
  return {
    title: 'Taps and shunts',
    columns: [
      { label: 'Device' },
      { label: 'Position', decimals: 0 },
      { label: 'Of', decimals: 0 },
      { label: 'Was', decimals: 4 },
      { label: 'Setting', decimals: 4 },
      { label: 'Unit' },
      { label: 'Holds' },
      { label: 'At', decimals: 4 },
    ],
    rows: devices.map((device, d) => {
      const { element, moves, holds, heldIndex, positions, continuous } = device;
      const { setting, position } = standing(network, device);
      const what = holds === 'voltage' ? `Bus ${network.buses[heldIndex].number}` : 'Its flow';
      const name = capitalize(describeElement(network, element));
      return {
        cells: [
          name,
          position,
          continuous ? null : positions.length,
          device.setting,
          setting,
          SETTING_UNITS[moves],
          `${what} (${HELD_UNITS[holds]})`,
          held[d],
        ],
        elements: [element],
      };
    }),
  };
}

/** The `devices` of `--json`. */
export function deviceDetails(network: Network, devices: Device[]): Record<string, unknown>[] {
  const numberOf = (id: number): number => findRow(network, 'buses', id)!.number;
  return devices.map((device) => {
    const { moves, index } = device;
    if (moves === 'mvar')
      return { kind: 'shunt', bus: network.buses[index].number, ...standing(network, device) };
    const { fromBusId, toBusId } = network.branches[index];
    const kind = moves === 'tap' ? 'tap-changer' : 'phase-shifter';
    return { kind, from: numberOf(fromBusId), to: numberOf(toBusId), ...standing(network, device) };
  });
}

/** What the controls did, and where they could not keep their bands. */
export function regulationFindings(network: Network, { changes, devices, end }: Regulation): Finding[] {
  const moved = devices
    .filter(({ device, setting }) => setting !== device.setting)
    .map(({ device }) => device.element);
  const names = listed(
    moved.map((element) => describeElement(network, element)),
    MOST_NAMED,
  );
  const outside = devices.filter(({ inBand, value }) => !inBand && value !== null);
  const misses = outside
    .slice(0, MOST_NAMED)
    .map(({ device: { element, holds, band, positions }, setting, value }) => {
      const atEnd = setting === positions[0] || setting === positions.at(-1);
      const held = `${formatNumber(value!, holds === 'voltage' ? 4 : 1)} ${HELD_UNITS[holds]}`;
      const why = atEnd ? 'is at the end of its range' : 'has no setting that does better';
      const message = `${capitalize(describeElement(network, element))} ${why}, and leaves ${held} where its band is ${band.join(' to ')}.`;
      return finding(message, [element]);
    });
  const rest = outside.slice(MOST_NAMED).map(({ device }) => device.element);
  return [
    changes.length > 0 && finding(`In the AC flow of the existing network, controls moved ${names}.`, moved),
    ...misses,
    rest.length > 0 && finding(`Outside their bands too: ${count(rest.length, 'more device')}.`, rest),
    end === 'collapse' &&
      finding('The controls were stopped early: after their next move the flow has no solution.'),
    end === 'restless' && finding('The controls did not come to rest. They may work against each other.'),
  ].filter((each) => each !== false);
}
