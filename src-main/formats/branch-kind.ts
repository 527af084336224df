import type { Branch, Bus } from '../../src-shared/network.ts';

/** For files that do not say. Some give every line a tap of 1, so that alone proves nothing. */
export function impliedKind(tap: number, shiftDeg: number, from: Bus, to: Bus): Branch['kind'] {
  const knowsVoltages = from.baseKv > 0 && to.baseKv > 0;
  const changesLevel = knowsVoltages ? from.baseKv !== to.baseKv : tap === 1;
  return changesLevel || shiftDeg !== 0 || (tap !== 0 && tap !== 1) ? 'transformer' : 'line';
}
