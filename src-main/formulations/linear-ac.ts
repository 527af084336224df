import { P_FROM, P_TO, Q_FROM, Q_TO, setFlow } from '../flow/equations.ts';
import type { FlowEquations } from '../flow/equations.ts';

/**
 * Koster and Lemkens (4a) and (4b) at U₀ = 1, with ΔU = Vf/tap − Vt and δ = θf − θt − shift:
 *
 *   P = g·ΔU − b·δ      Q = −b·ΔU − g·δ
 *
 * What enters one end leaves the other, so there are no losses. The paper has no charging. Here
 * each end also injects its charging at U₀.
 */
export const linearAcEquations: FlowEquations = {
  name: 'linear-ac',
  reactive: true,
  linear: true,
  branchTerms(grid, k, { vm, va }, terms): void {
    const g = grid.g[k];
    const b = grid.b[k];
    const tap = grid.tap[k];
    const drop = vm[grid.from[k]] / tap - vm[grid.to[k]];
    const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
    const p = g * drop - b * angle;
    const q = -b * drop - g * angle;
    setFlow(terms, P_FROM, p, g / tap, -g, -b);
    setFlow(terms, Q_FROM, q - grid.halfCharging[k], -b / tap, b, -g);
    setFlow(terms, P_TO, -p, -g / tap, g, b);
    setFlow(terms, Q_TO, -q - grid.halfCharging[k], b / tap, -b, g);
  },
};
