import { loadFactorAt, loadSlopeAt } from '../../src-shared/equipment.ts';
import type { Grid } from './grid.ts';
import type { Point } from './point.ts';

/** What the load of bus i draws at the point's voltage, and its slopes. A linear model has the tangent at 1 p.u. */
export function loadAt(
  { network }: Grid,
  { loadP, loadQ, steadyP, vm }: Point,
  i: number,
  linear = false,
): { p: number; q: number; pSlope: number; qSlope: number } {
  const { activeResponse, reactiveResponse } = network.buses[i];
  const around = linear ? 1 : vm[i];
  const following = loadP[i] - steadyP[i];
  const pSlope = following * loadSlopeAt(activeResponse, around);
  const qSlope = loadQ[i] * loadSlopeAt(reactiveResponse, around);
  return {
    p: steadyP[i] + following * loadFactorAt(activeResponse, around) + pSlope * (vm[i] - around),
    q: loadQ[i] * loadFactorAt(reactiveResponse, around) + qSlope * (vm[i] - around),
    pSlope,
    qSlope,
  };
}

/** The least active power that the load of bus i draws within its voltage limits. */
export function leastLoad({ network, vmin, vmax }: Grid, { loadP }: Point, i: number): number {
  const response = network.buses[i].activeResponse;
  const ends = [Math.max(vmin[i], 0), 1, Math.min(vmax[i], 2)];
  return Math.min(...ends.map((vm) => loadP[i] * loadFactorAt(response, vm)));
}
