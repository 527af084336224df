import type { Device } from '../flow/devices.ts';
import { RADIANS_PER_DEGREE } from '../flow/grid.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';
import type { BusVoltage } from './formulation.ts';

/** A device whose setting a model decides. A tap changer's branch must be one that is always on. */
export interface Move {
  device: Device;
  setting: Linear;
}

/** A setting from `low` to `high`. With `exact`, it is one of the device's positions between those. */
export function decideSetting(
  model: Model,
  { element, moves, positions, continuous }: Device,
  [low, high]: [number, number],
  exact: boolean,
): Linear {
  const name = `setting_${element.table}_${element.id}`;
  if (continuous || !exact) return model.variable(name, low, high);
  const allowed = positions.filter((position) => position >= low && position <= high);
  if (moves !== 'mvar')
    return sum([allowed[0], [positions[1] - positions[0], model.integer(name, 0, allowed.length - 1)]]);
  const steps = allowed.slice(1).map((_, at) => model.binary(`${name}_${at + 1}`));
  steps.slice(1).forEach((step, at) => model.atMost(`${name}_order_${at + 1}`, [step, [-1, steps[at]]]));
  return sum([allowed[0], ...steps.map((step, at) => [allowed[at + 1] - allowed[at], step] as const)]);
}

/**
 * Aravena's v + w and θ + γ: the voltage that gives a branch, at its stored tap, the flows of the new one.
 * So any formulation takes a moving tap. It is exact for a shift, and of first order for a ratio.
 */
export function behindTap({ vm, va }: BusVoltage, around: number, { device, setting }: Move): BusVoltage {
  const moved = sum([setting, -device.setting]);
  return device.moves === 'tap'
    ? { vm: sum([vm, [-around / device.setting, moved]]), va }
    : { vm, va: sum([va, [-RADIANS_PER_DEGREE, moved]]) };
}
