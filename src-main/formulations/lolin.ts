import { BY_ANGLE, BY_FROM, BY_TO, P_FROM, P_TO, Q_FROM, Q_TO } from '../flow/equations.ts';
import type { FlowEquations } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import { sum, valueOf } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';
import { angleAcross } from './formulation.ts';
import type { BranchInModel, EndFlows, Formulation } from './formulation.ts';
import { linearAc, linearAcEquations } from './linear-ac.ts';

/** Half of the angle, 0.08 rad, and of the drop, 0.02 p.u., at which the straight losses meet the true ones. */
const PER_ANGLE = 0.04;
const PER_DROP = 0.01;
/** No AC flow is stable across a wider angle. */
const WIDEST_ANGLE = Math.PI / 2;

/** What an end loses for each unit of k₁·|δ| + k₂·|ΔU|. A negative resistance or reactance would be concave, and loses nothing. */
function lossFactors(grid: Grid, k: number, reactive: boolean): [number, number] {
  return [Math.max(grid.g[k], 0), reactive ? Math.max(-grid.b[k], 0) : 0];
}

/**
 * Linear AC with losses that grow with the size of the angle δ and of the drop ΔU. Each end draws
 *
 *   g·(k₁·|δ| + k₂·|ΔU|)   and, with reactive losses,   −b·(k₁·|δ| + k₂·|ΔU|)
 */
function lossyEquations(reactive: boolean): FlowEquations {
  return {
    name: reactive ? 'mip' : 'lolin',
    reactive: true,
    linear: true,
    branchTerms(grid, k, voltages, terms): void {
      linearAcEquations.branchTerms(grid, k, voltages, terms);
      const { vm, va } = voltages;
      const drop = vm[grid.from[k]] / grid.tap[k] - vm[grid.to[k]];
      const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
      const [active, inductive] = lossFactors(grid, k, reactive);
      for (const at of [P_FROM, Q_FROM, P_TO, Q_TO]) {
        const factor = at === P_FROM || at === P_TO ? active : inductive;
        terms[at] += factor * (PER_ANGLE * Math.abs(angle) + PER_DROP * Math.abs(drop));
        terms[at + BY_FROM] += (factor * PER_DROP * Math.sign(drop)) / grid.tap[k];
        terms[at + BY_TO] -= factor * PER_DROP * Math.sign(drop);
        terms[at + BY_ANGLE] += factor * PER_ANGLE * Math.sign(angle);
      }
    },
  };
}

/** |x| as the sum of two parts whose difference is x. A solver may raise both, where it gains by losing power. */
class Magnitude {
  readonly value: Linear;
  readonly size: Linear;
  private readonly model: Model;
  private readonly name: string;
  private readonly parts: [Linear, Linear];
  private readonly reach: number;
  private exact = false;

  constructor(model: Model, name: string, reach: number) {
    const [above, below] = ['above', 'below'].map((side) => model.variable(`${name}_${side}`, 0, reach));
    this.value = sum([above, [-1, below]]);
    this.size = sum([above, below]);
    this.model = model;
    this.name = name;
    this.parts = [above, below];
    this.reach = reach;
  }

  /** How far the size lies above |x|. */
  excess(values: Float64Array): number {
    return 2 * Math.min(...this.parts.map((part) => valueOf(part, values)));
  }

  /** Lets only one part be above 0, with a binary. Says whether that is new. */
  makeExact(): boolean {
    if (this.exact) return false;
    const { model, name, parts, reach } = this;
    const positive = model.binary(`${name}_positive`);
    model.atMost(`${name}_if_positive`, [parts[0], [-reach, positive]]);
    model.atMost(`${name}_if_negative`, [parts[1], [reach, positive]], reach);
    return (this.exact = true);
  }
}

interface LossTerm {
  slope: number;
  magnitude: Magnitude;
}

/** A branch whose losses a solution may overstate. */
export interface AbsoluteLosses {
  /** The active and reactive losses beyond what the branch's flow causes. */
  fictitious(values: Float64Array): { p: number; q: number };
  /** Adds a binary to each term that a solution overstates by more than `tolerance`. Returns how many. */
  forbidFictitious(values: Float64Array, tolerance: number): number;
}

export function hasAbsoluteLosses<Flows extends EndFlows>(flows: Flows): flows is Flows & AbsoluteLosses {
  return 'fictitious' in flows;
}

/** Linear AC's flows, tied to a branch's angle and drop over |z|. Both are 0 while the branch is off. */
function losslessFlows(
  model: Model,
  grid: Grid,
  branch: BranchInModel,
  turn: Linear,
  fall: Linear,
): EndFlows {
  const { k, name, from, to, switch: state } = branch;
  const impedance = Math.hypot(grid.r[k], grid.x[k]);
  const [r, x, charging] = [grid.r[k] / impedance, grid.x[k] / impedance, grid.halfCharging[k]];
  const p = sum([
    [x, turn],
    [r, fall],
  ]);
  const q = sum([
    [x, fall],
    [-r, turn],
  ]);
  if (state) {
    const flows = linearAc.addBranch(model, grid, branch);
    model.equal(`series_p_${name}`, [p, [-1, flows.pFrom]]);
    model.equal(`series_q_${name}`, [q, [-1, flows.qFrom], [-charging, state.on]]);
    return flows;
  }
  // A fixed branch needs no columns for its flows, which halves the program.
  model.equal(`angle_${name}`, [angleAcross(grid, branch), [-impedance, turn]]);
  model.equal(`drop_${name}`, [
    [1 / grid.tap[k], from.vm],
    [-1, to.vm],
    [-impedance, fall],
  ]);
  return { pFrom: p, qFrom: sum([q, -charging]), pTo: sum([[-1, p]]), qTo: sum([[-1, q], -charging]) };
}

function addLossyBranch(
  model: Model,
  grid: Grid,
  branch: BranchInModel,
  reactive: boolean,
): EndFlows & Partial<AbsoluteLosses> {
  const { k, name, vmin, vmax, switch: state } = branch;
  const [active, inductive] = lossFactors(grid, k, reactive);
  if (!active && !inductive) return linearAc.addBranch(model, grid, branch);
  // δ and ΔU are taken over |z|, to be of the size of the flow.
  const impedance = Math.hypot(grid.r[k], grid.x[k]);
  const [from, to, tap] = [grid.from[k], grid.to[k], grid.tap[k]];
  const widestDrop = Math.max(vmax[from] / tap - vmin[to], vmax[to] - vmin[from] / tap, 0);
  const rating = Math.max(grid.rating[k], grid.emergencyRating[k]);
  const capacity = Math.SQRT2 * (state?.capacity ?? rating) + Math.abs(grid.halfCharging[k]);
  const term = (label: string, slope: number, widest: number): LossTerm => ({
    slope: slope * impedance,
    magnitude: new Magnitude(model, `${label}_${name}`, Math.min(capacity, widest / impedance)),
  });
  const terms = [term('turn', PER_ANGLE, WIDEST_ANGLE), term('fall', PER_DROP, widestDrop)];
  const flows = losslessFlows(model, grid, branch, terms[0].magnitude.value, terms[1].magnitude.value);
  const half = sum(terms.map(({ slope, magnitude }) => [slope, magnitude.size] as const));
  if (state) {
    const sizes = terms.map(({ magnitude }) => magnitude.size);
    model.atMost(`losses_${name}_open`, [...sizes, [-2 * capacity, state.on]]);
  }
  const excessOf = ({ slope, magnitude }: LossTerm, values: Float64Array): number =>
    2 * slope * magnitude.excess(values);
  return {
    pFrom: sum([flows.pFrom, [active, half]]),
    qFrom: sum([flows.qFrom, [inductive, half]]),
    pTo: sum([flows.pTo, [active, half]]),
    qTo: sum([flows.qTo, [inductive, half]]),
    envelope: { losses: sum([[2 / impedance, half]]), tighten: (): boolean => false },
    fictitious(values): { p: number; q: number } {
      const excess = excessOf(terms[0], values) + excessOf(terms[1], values);
      return { p: active * excess, q: inductive * excess };
    },
    forbidFictitious: (values, tolerance): number =>
      terms.filter(
        (each) =>
          Math.hypot(active, inductive) * excessOf(each, values) > tolerance && each.magnitude.makeExact(),
      ).length,
  };
}

function lossy(title: string, reactive: boolean): Formulation {
  return {
    title,
    equations: lossyEquations(reactive),
    addBranch: (model, grid, branch): EndFlows => addLossyBranch(model, grid, branch, reactive),
    angleReach: linearAc.angleReach,
  };
}

/** Active losses only, which a cost keeps exact wherever prices are positive. */
export const lolin = lossy('LOLIN', false);

/** Reactive losses too. Reactive power has no cost to keep them exact, so they need binaries. */
export const mipLolin = lossy('MIP', true);
