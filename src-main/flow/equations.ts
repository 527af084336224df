import type { Grid } from './grid.ts';

/** The voltages at which equations are evaluated. `cos` and `sin` are those of `va`. */
export interface Voltages {
  vm: Float64Array;
  va: Float64Array;
  cos: Float64Array;
  sin: Float64Array;
}

/** Where each end flow starts in a branch's 16 terms. */
export const P_FROM = 0;
export const Q_FROM = 4;
export const P_TO = 8;
export const Q_TO = 12;
/** After a flow's value come its slopes by the from voltage, the to voltage and the angle between them. */
export const BY_FROM = 1;
export const BY_TO = 2;
export const BY_ANGLE = 3;

/** A model of how power flows. Newton's method solves any of them, and a linear one in a single step. */
export interface FlowEquations {
  name: string;
  /** False where voltages are all 1 and reactive power is ignored. */
  reactive: boolean;
  /** True where shunts draw with 2V − 1 in place of V², and `cos` and `sin` are not needed. */
  linear: boolean;
  /** Writes all 16 terms of branch k. */
  branchTerms(grid: Grid, k: number, voltages: Voltages, terms: Float64Array): void;
}

export function setFlow(
  terms: Float64Array,
  at: number,
  value: number,
  byFrom: number,
  byTo: number,
  byAngle: number,
): void {
  terms[at] = value;
  terms[at + BY_FROM] = byFrom;
  terms[at + BY_TO] = byTo;
  terms[at + BY_ANGLE] = byAngle;
}

/**
 * MATPOWER's branch: an ideal transformer at the from end, then a π. With u = Vf/tap, w = Vt,
 * δ = θf − θt − shift and c the charging at each end:
 *
 *   Pf =  g·u² − u·w·(g·cos δ + b·sin δ)      Qf = −(b + c)·u² − u·w·(g·sin δ − b·cos δ)
 *   Pt =  g·w² − u·w·(g·cos δ − b·sin δ)      Qt = −(b + c)·w² + u·w·(g·sin δ + b·cos δ)
 *
 * `addAcBranches` repeats these terms for speed, so change the two together.
 */
export const acEquations: FlowEquations = {
  name: 'ac',
  reactive: true,
  linear: false,
  branchTerms(grid, k, { vm, va, cos, sin }, terms): void {
    const from = grid.from[k];
    const to = grid.to[k];
    const g = grid.g[k];
    const b = grid.b[k];
    const shift = grid.shift[k];
    const cosine =
      shift === 0 ? cos[from] * cos[to] + sin[from] * sin[to] : Math.cos(va[from] - va[to] - shift);
    const sine =
      shift === 0 ? sin[from] * cos[to] - cos[from] * sin[to] : Math.sin(va[from] - va[to] - shift);
    const perTap = 1 / grid.tap[k];
    const u = vm[from] * perTap;
    const w = vm[to];
    const own = b + grid.halfCharging[k];
    const pf = g * cosine + b * sine;
    const qf = g * sine - b * cosine;
    const pt = g * cosine - b * sine;
    const qt = g * sine + b * cosine;
    setFlow(terms, P_FROM, u * (g * u - w * pf), (2 * g * u - w * pf) * perTap, -u * pf, u * w * qf);
    setFlow(terms, Q_FROM, -u * (own * u + w * qf), (-2 * own * u - w * qf) * perTap, -u * qf, -u * w * pf);
    setFlow(terms, P_TO, w * (g * w - u * pt), -w * pt * perTap, 2 * g * w - u * pt, u * w * qt);
    setFlow(terms, Q_TO, w * (u * qt - own * w), w * qt * perTap, u * qt - 2 * own * w, u * w * pt);
  },
};

/** MATPOWER's DC flow: P = (θf − θt − shift) / (x·tap). It is here because it starts Newton's method. */
export const dcEquations: FlowEquations = {
  name: 'dc',
  reactive: false,
  linear: true,
  branchTerms(grid, k, { va }, terms): void {
    const slope = 1 / (grid.x[k] * grid.tap[k]);
    const flow = slope * (va[grid.from[k]] - va[grid.to[k]] - grid.shift[k]);
    setFlow(terms, P_FROM, flow, 0, 0, slope);
    setFlow(terms, Q_FROM, 0, 0, 0, 0);
    setFlow(terms, P_TO, -flow, 0, 0, -slope);
    setFlow(terms, Q_TO, 0, 0, 0, 0);
  },
};
