import type { Device } from './devices.ts';
import { acEquations, BY_ANGLE, BY_FROM, BY_TO, P_FROM, P_TO, Q_FROM, Q_TO } from './equations.ts';
import { RADIANS_PER_DEGREE } from './grid.ts';
import type { SolvedFlow } from './power-flow.ts';
import { DEAD, PQ, SLACK } from './point.ts';

/**
 * How what each device holds answers to the setting of one, at a solved AC flow.
 *
 * With F(x, u) = 0 the flow equations, dx/du = −J⁻¹·∂F/∂u. A branch sees its tap only in Vf/tap and its
 * shift only in θf − θt − shift, so its slopes by these follow from those by Vf and by the angle.
 */
export function deviceSlopes({
  grid,
  newton,
  point,
}: SolvedFlow): (moved: Device, held: Device[]) => number[] {
  const { role, vm } = point;
  newton.evaluate(point, acEquations);
  const factors = newton.factorJacobian();
  const change = new Float64Array(2 * grid.busCount);
  const direct = ({ moves, index }: Device, flow: number): number => {
    const terms = newton.branchTerms(index, acEquations);
    return moves === 'tap'
      ? (-terms[flow + BY_FROM] * vm[grid.from[index]]) / grid.tap[index]
      : -terms[flow + BY_ANGLE] * RADIANS_PER_DEGREE;
  };
  const draw = (bus: number, p: number, q: number): void => {
    if (role[bus] !== SLACK) change[2 * bus] -= p;
    if (role[bus] === PQ) change[2 * bus + 1] -= q;
  };
  return (moved, held) => {
    const { moves, index } = moved;
    change.fill(0);
    if (moves === 'mvar') draw(index, 0, -(vm[index] ** 2) / grid.baseMva);
    else {
      draw(grid.from[index], direct(moved, P_FROM), direct(moved, Q_FROM));
      draw(grid.to[index], direct(moved, P_TO), direct(moved, Q_TO));
    }
    factors.solve(change);
    return held.map((device) => {
      const { holds, heldIndex } = device;
      if (holds === 'voltage') return role[heldIndex] === DEAD ? 0 : change[2 * heldIndex + 1];
      const flow = holds === 'active' ? P_FROM : Q_FROM;
      const own = device === moved ? direct(moved, flow) : 0;
      const terms = newton.branchTerms(heldIndex, acEquations);
      const [from, to] = [2 * grid.from[heldIndex], 2 * grid.to[heldIndex]];
      const through =
        terms[flow + BY_ANGLE] * (change[from] - change[to]) +
        terms[flow + BY_FROM] * change[from + 1] +
        terms[flow + BY_TO] * change[to + 1];
      return (own + through) * grid.baseMva;
    });
  };
}
