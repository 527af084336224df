import { loadFactorAt, loadSlopeAt } from '../../src-shared/equipment.ts';
import type { LoadResponse } from '../../src-shared/network.ts';
import { sum } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';

/** An expression with its bounds. */
export interface Bounded {
  value: Linear;
  low: number;
  high: number;
}

/** McCormick's envelope of a product. It is exact wherever either factor is at a bound. */
export function mcCormick(model: Model, name: string, x: Bounded, y: Bounded): Linear {
  const product = model.variable(name);
  const above = (xAt: number, yAt: number): Linear =>
    sum([product, [-yAt, x.value], [-xAt, y.value], xAt * yAt]);
  model.atLeast(`${name}_low_low`, [above(x.low, y.low)]);
  model.atLeast(`${name}_high_high`, [above(x.high, y.high)]);
  model.atMost(`${name}_low_high`, [above(x.low, y.high)]);
  model.atMost(`${name}_high_low`, [above(x.high, y.low)]);
  return product;
}

/**
 * Aravena's (13) and (14): what a load draws, with its response taken as a straight line through the
 * voltage `around`. `size` is what it draws at 1 p.u., and `timesVoltage` stands for size × V.
 */
export function drawnPower(
  response: LoadResponse | null,
  around: number,
  size: Linear,
  timesVoltage: Linear,
): Linear {
  const slope = loadSlopeAt(response, around);
  return sum([
    [loadFactorAt(response, around) - slope * around, size],
    [slope, timesVoltage],
  ]);
}
