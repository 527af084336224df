import type { Change } from '../../src-shared/changes.ts';
import { nearestPosition } from '../../src-shared/equipment.ts';
import type { Network } from '../../src-shared/network.ts';
import { deviceSlopes } from './device-slopes.ts';
import { automaticDevices, hasAutomaticDevices, heldValue, placeDevices, settingChanges } from './devices.ts';
import type { Device } from './devices.ts';
import { compileGrid } from './grid.ts';
import { energizeIslands } from './islands.ts';
import { Newton } from './newton.ts';
import { DEAD, PQ, scheduledPoint, SLACK } from './point.ts';
import { solvePoint } from './power-flow.ts';
import type { FlowOptions, SolvedFlow } from './power-flow.ts';

/** Where a device came to rest. */
export interface Regulated {
  device: Device;
  setting: number;
  /** What it holds, or null where that is not energized. */
  value: number | null;
  inBand: boolean;
}

export interface Regulation {
  /** They put every device where it came to rest. */
  changes: Change[];
  /** Empty where the flow has no solution to start from. */
  devices: Regulated[];
  /** `collapse` where a further move would leave the flow with no solution. */
  end: 'settled' | 'collapse' | 'restless';
}

export const UNREGULATED: Regulation = { changes: [], devices: [], end: 'settled' };

const MOST_ROUNDS = 200;
/** Devices that have turned back this often take turns, and after the next they are hunting, and stay. */
const REVERSALS_BEFORE_TURNS = 2;
const MOST_REVERSALS = 8;
/** In one round, so that the slopes still hold. */
const LONGEST_MOVE = { tap: 0.05, shiftDeg: 10, mvar: Infinity };
/** In per unit. A device whose whole range does less than this to what it holds has no hold on it. */
const LEAST_EFFECT = 1e-4;
const BAND_TOLERANCE = 1e-7;
const SWEEPS = 200;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** The outer loop of the devices' controls. It ends on real positions, and only ever keeps a solved flow. */
class Regulator {
  readonly devices: Device[];
  settings: number[];
  private flow: SolvedFlow | null = null;
  private readonly newton: Newton;
  private readonly options: FlowOptions;
  private readonly directions: number[];
  private readonly reversals: number[];

  constructor(network: Network, options: FlowOptions) {
    const grid = compileGrid(network);
    const point = scheduledPoint(grid);
    energizeIslands(grid, point);
    this.newton = new Newton(grid);
    this.options = options;
    this.devices = automaticDevices(grid, point);
    this.settings = this.devices.map(({ setting }) => setting);
    this.directions = this.devices.map(() => 0);
    this.reversals = this.devices.map(() => 0);
  }

  /** A network may have no solution until its shunts support it. */
  start(): boolean {
    const real = this.devices.map(({ positions, continuous, setting }) =>
      continuous
        ? clamp(setting, positions[0], positions.at(-1)!)
        : positions[nearestPosition(positions, setting)],
    );
    const supported = this.devices.map(({ moves, positions }, d) =>
      moves === 'mvar' ? positions.at(-1)! : real[d],
    );
    return this.moveTo(real) || (supported.some((each, d) => each !== real[d]) && this.moveTo(supported));
  }

  /** Continuous devices are the faster, so they settle before each move of the stepped ones. */
  run(): Regulation['end'] {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const slopes = deviceSlopes(this.flow!);
      const next = this.slide(slopes) ?? this.step(slopes);
      if (!next) return this.reversals.includes(MOST_REVERSALS) ? 'restless' : 'settled';
      if (!this.moveTo(next) && !this.moveTo(this.partWay(next))) return 'collapse';
    }
    return 'restless';
  }

  outcomes(): Regulated[] {
    const { grid, point } = this.flow!;
    return this.devices.map((device, d) => {
      const dead = device.holds === 'voltage' && point.role[device.heldIndex] === DEAD;
      const value = dead ? null : heldValue(grid, point, device);
      const inBand = !dead && Math.abs(this.shortfall(device)) <= 10 * BAND_TOLERANCE * this.unit(device);
      return { device, setting: this.settings[d], value, inBand };
    });
  }

  private moveTo(settings: number[]): boolean {
    const { grid } = this.newton;
    const point = scheduledPoint(grid);
    placeDevices(grid, point, this.devices, settings);
    const before = this.flow?.point;
    for (let i = 0; before && i < grid.busCount; i++) {
      if (point.role[i] === PQ) point.vm[i] = before.vm[i];
      if (point.role[i] !== SLACK) point.va[i] = before.va[i];
    }
    const flow = solvePoint(this.newton, point, this.options);
    if (flow.converged) [this.flow, this.settings] = [flow, settings];
    return flow.converged;
  }

  /** One position, or a quarter of the way, towards a move that was too long. */
  private partWay(next: number[]): number[] {
    return this.devices.map(({ continuous, positions }, d) => {
      const now = this.settings[d];
      if (continuous) return now + (next[d] - now) / 4;
      return positions[positions.indexOf(now) + Math.sign(next[d] - now)];
    });
  }

  /** One per unit of what the device holds. */
  private unit({ holds }: Device): number {
    return holds === 'voltage' ? 1 : this.newton.grid.baseMva;
  }

  /** How far the held value, once changed by `change`, must rise to be in its band. */
  private shortfall(device: Device, change = 0): number {
    const value = heldValue(this.newton.grid, this.flow!.point, device) + change;
    return clamp(value, ...device.band) - value;
  }

  private isOutOfBand(device: Device): boolean {
    return Math.abs(this.shortfall(device)) > BAND_TOLERANCE * this.unit(device);
  }

  private hasHold(device: Device, slope: number): boolean {
    const { positions } = device;
    return Math.abs(slope) * (positions.at(-1)! - positions[0]) > LEAST_EFFECT * this.unit(device);
  }

  /** A Newton step for the continuous devices together, within their ranges, by Gauss–Seidel sweeps. */
  private slide(slopes: ReturnType<typeof deviceSlopes>): number[] | null {
    const members = [...this.devices.keys()].filter((d) => this.devices[d].continuous);
    const devices = members.map((d) => this.devices[d]);
    if (!devices.some((device) => this.isOutOfBand(device))) return null;
    const effects = devices.map((device) => slopes(device, devices));
    const next = [...this.settings];
    const changes = devices.map(() => 0);
    for (let sweep = 0, moving = true; moving && sweep < SWEEPS; sweep++) {
      moving = false;
      devices.forEach((device, at) => {
        const [d, slope, { positions }] = [members[at], effects[at][at], device];
        if (!this.hasHold(device, slope)) return;
        const wanted = next[d] + this.shortfall(device, changes[at]) / slope;
        const reached = clamp(wanted, positions[0], positions.at(-1)!);
        const move = reached - next[d];
        if (Math.abs(move * slope) < BAND_TOLERANCE) return;
        next[d] = reached;
        effects[at].forEach((effect, other) => (changes[other] += effect * move));
        moving = true;
      });
    }
    return members.some((d) => next[d] !== this.settings[d]) ? next : null;
  }

  /**
   * Each stepped device outside its band goes part of the way, so that it stops at the first position inside.
   * Transformers that hold one bus move together, since taps that differ send current round between them.
   */
  private step(slopes: ReturnType<typeof deviceSlopes>): number[] | null {
    const movers = this.devices.flatMap((device, d) => {
      if (device.continuous || this.reversals[d] >= MOST_REVERSALS || !this.isOutOfBand(device)) return [];
      const [slope] = slopes(device, [device]);
      const at = device.positions.indexOf(this.settings[d]);
      const direction = Math.sign(this.shortfall(device) / slope);
      const neighbour = device.positions[at + direction] as number | undefined;
      if (!this.hasHold(device, slope) || neighbour === undefined) return [];
      return [{ device, d, at, slope, direction, effect: slope * (neighbour - this.settings[d]) }];
    });
    const next = [...this.settings];
    const holders = Map.groupBy(movers, ({ device }) => `${device.holds} ${device.heldIndex}`);
    let turnTaken = false;
    for (const all of holders.values()) {
      const helps = (team: typeof all): boolean => {
        const effect = team.reduce((total, each) => total + each.effect, 0);
        return Math.abs(this.shortfall(all[0].device, effect)) < Math.abs(this.shortfall(all[0].device));
      };
      const taps = all.filter(({ device }) => device.moves !== 'mvar');
      const shunts = all.filter((mover) => !taps.includes(mover));
      const team = [...shunts.map((mover) => [mover]), taps].find((each) => each.length && helps(each)) ?? [];
      const takesTurns = team.some(({ d }) => this.reversals[d] >= REVERSALS_BEFORE_TURNS);
      if (takesTurns && turnTaken) continue;
      turnTaken ||= takesTurns;
      for (const { device, d, at, slope, direction } of team) {
        if (direction === -this.directions[d]) this.reversals[d]++;
        this.directions[d] = direction;
        const share = 2 ** -(1 + this.reversals[d]) / team.length;
        const reach = Math.min(LONGEST_MOVE[device.moves], share * Math.abs(this.shortfall(device) / slope));
        let to = at + direction;
        while (Math.abs(device.positions[to + direction] - this.settings[d]) <= reach) to += direction;
        next[d] = device.positions[to];
      }
    }
    return next.some((setting, d) => setting !== this.settings[d]) ? next : null;
  }
}

/** Lets the automatic devices act in the AC flow of the existing network. No other solve moves a device. */
export function regulate(network: Network, options: Omit<FlowOptions, 'equations'> = {}): Regulation {
  const regulator = hasAutomaticDevices(network) ? new Regulator(network, options) : null;
  if (!regulator?.devices.length || !regulator.start()) return UNREGULATED;
  const end = regulator.run();
  const changes = settingChanges(network, regulator.devices, regulator.settings);
  return { changes, devices: regulator.outcomes(), end };
}
