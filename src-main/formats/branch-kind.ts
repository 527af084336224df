import type { Branch, Bus } from '../../src-shared/network.ts';

/** For files that do not say. Some give every line a tap of 1, so that alone proves nothing. */
export function impliedKind(
  { tap = 0, shiftDeg = 0, rPu, xPu, candidate }: Partial<Branch>,
  from: Bus,
  to: Bus,
): Branch['kind'] {
  const knowsVoltages = from.baseKv > 0 && to.baseKv > 0;
  const changesLevel = knowsVoltages ? from.baseKv !== to.baseKv : tap === 1;
  if (changesLevel || shiftDeg !== 0 || (tap !== 0 && tap !== 1)) return 'transformer';
  return rPu === 0 && xPu === 0 && !candidate ? 'tie' : 'line';
}
