import { P_FROM, P_TO, Q_FROM, Q_TO, setFlow } from '../flow/equations.ts';
import type { FlowEquations } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import { sum, valueOf } from '../solver/model.ts';
import type { Linear, Model } from '../solver/model.ts';
import { angleAcross, holdWhileOn, switchedFlow, voltageWhileOn } from './formulation.ts';
import type { BranchInModel, EndFlows, Envelope, Formulation } from './formulation.ts';

/** The target voltages of a warm start, by bus. Where angles are known too, tangents are placed at them. */
export interface WarmStart {
  vm: Float64Array;
  va?: Float64Array;
}

/** The targets of a branch's series element. A cold start puts 1 on both sides of it, behind the tap. */
const fromTarget = (grid: Grid, k: number, targets?: Float64Array): number =>
  targets ? targets[grid.from[k]] / grid.tap[k] : 1;
const toTarget = (grid: Grid, k: number, targets?: Float64Array): number =>
  targets ? targets[grid.to[k]] : 1;

/**
 * Coffrin and Van Hentenryck's LPAC. With U = Vf/tap and W = Vt, their targets u and w, and
 * δ = θf − θt − shift, the AC flows are expanded to first order in U and W at δ = 0, sin δ becomes δ,
 * and the cosine stays. Each end's flow is then a part that passes through, and half of the losses:
 *
 *   D = u·U − w·W − (u² − w²)/2                      p =  g·D − b·u·w·δ
 *   H = (u − w)·(U − W) − (u − w)²/2 + u·w·(1 − cos δ)    q = −b·D − g·u·w·δ
 *
 *   Pf =  p + g·H      Qf =  q − b·H − c·(2·u·U − u²)
 *   Pt = −p + g·H      Qt = −q − b·H − c·(2·w·W − w²)
 *
 * The paper expands only Q in the voltages. P is expanded here too, since without that term a feeder's
 * voltage drop comes out 1 + (r/x)² times too large.
 *
 * Newton's method takes the tangent of the cosine at each step, so it ends where the linear program
 * ends once tangents have been added wherever they were needed.
 */
export function lpacEquations(targets?: Float64Array): FlowEquations {
  return {
    name: targets ? 'lpac-warm' : 'lpac-cold',
    reactive: true,
    linear: !targets,
    branchTerms(grid, k, { vm, va }, terms): void {
      const g = grid.g[k];
      const b = grid.b[k];
      const c = grid.halfCharging[k];
      const tap = grid.tap[k];
      const u = fromTarget(grid, k, targets);
      const w = toTarget(grid, k, targets);
      const near = vm[grid.from[k]] / tap;
      const far = vm[grid.to[k]];
      const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
      const drop = u * near - w * far - (u * u - w * w) / 2;
      const half = (u - w) * (near - far - (u - w) / 2) + u * w * versine(angle);
      const halfByAngle = u * w * Math.sin(angle);
      const p = g * drop - b * u * w * angle;
      const q = -b * drop - g * u * w * angle;
      const ownFrom = (2 * u - w) / tap;
      const ownTo = 2 * w - u;
      const qFrom = q - b * half - c * u * (2 * near - u);
      const qTo = -q - b * half - c * w * (2 * far - w);
      setFlow(terms, P_FROM, p + g * half, g * ownFrom, -g * u, g * halfByAngle - b * u * w);
      setFlow(terms, Q_FROM, qFrom, -b * ownFrom - (2 * c * u) / tap, b * u, -b * halfByAngle - g * u * w);
      setFlow(terms, P_TO, g * half - p, (-g * w) / tap, g * ownTo, g * halfByAngle + b * u * w);
      setFlow(terms, Q_TO, qTo, (b * w) / tap, -b * ownTo - 2 * c * w, g * u * w - b * halfByAngle);
    },
  };
}

/** 1 − cos, without the cancellation that would swamp the losses of a short line. */
function versine(angle: number): number {
  return 2 * Math.sin(angle / 2) ** 2;
}

/** The cosine is concave only this far. */
const WIDEST_TANGENT = Math.PI / 2;
/** Of the angle at the expected flow. Between two tangents a factor of 2 apart, losses are at most 11% short. */
const COLD_TANGENTS = [0.8, 0.4, 0.2, 0.1].flatMap((share) => [share, -share]);
/** Of the angle at the start. */
const WARM_TANGENTS = [1, 0.5, 2, -1];

/** The piecewise-linear cosine: a variable for |y|·(1 − cos δ), held up by tangents. */
function cosineEnvelope(
  model: Model,
  admittance: number,
  { name, switch: state }: BranchInModel,
  angle: Linear,
  tangents: number[],
): Envelope {
  const losses = model.variable(`cosine_${name}`, 0);
  const addTangent = (wanted: number): void => {
    const at = Math.max(-WIDEST_TANGENT, Math.min(WIDEST_TANGENT, wanted));
    const intercept = admittance * (versine(at) - at * Math.sin(at));
    model.atLeast(`cosine_${name}_r${model.rows.names.length}`, [
      losses,
      [-admittance * Math.sin(at), angle],
      state ? [-intercept, state.on] : -intercept,
    ]);
  };
  for (const at of tangents) if (at !== 0) addTangent(at);
  if (state) model.atMost(`cosine_${name}_open`, [losses, [-(state.capacity ** 2) / admittance, state.on]]);
  return {
    losses,
    tighten(values, tolerance): boolean {
      const at = valueOf(angle, values);
      const short = admittance * versine(at) - values[losses.index];
      if (Math.abs(at) > WIDEST_TANGENT || short <= tolerance) return false;
      addTangent(at);
      return true;
    },
  };
}

function firstTangents(grid: Grid, { k, expectedFlow }: BranchInModel, start?: WarmStart): number[] {
  const known = start?.va ? start.va[grid.from[k]] - start.va[grid.to[k]] - grid.shift[k] : 0;
  if (known !== 0 && Math.abs(known) < 1) return WARM_TANGENTS.map((share) => share * known);
  const reach = Math.min(1, Math.hypot(grid.r[k], grid.x[k]) * expectedFlow);
  return COLD_TANGENTS.map((share) => share * reach);
}

/**
 * LPAC for a linear program: cold, or warm about the given voltages. A hot start is a warm one whose
 * voltages are fixed at the targets. As in linear AC, p and q are the variables: D = r·p + x·q and
 * u·w·δ = x·p − r·q.
 */
export function lpac(start?: WarmStart): Formulation {
  const targets = start?.vm;
  return {
    title: 'LPAC',
    equations: lpacEquations(targets),
    shuntVoltages: targets,
    addBranch(model, grid, branch): EndFlows {
      const { k, name, from, to, vmin, vmax, switch: state } = branch;
      const [r, x, g, b] = [grid.r[k], grid.x[k], grid.g[k], grid.b[k]];
      const [tap, charging] = [grid.tap[k], grid.halfCharging[k]];
      const [u, w] = [fromTarget(grid, k, targets), toTarget(grid, k, targets)];
      const on = state?.on ?? sum([1]);
      const [p, q] = ['p', 'q'].map((label) =>
        state
          ? switchedFlow(model, `${label}_${name}`, on, state.capacity)
          : model.variable(`${label}_${name}`),
      );
      const offset = (w * w - u * u) / 2;
      const drop = sum([[u / tap, from.vm], [-w, to.vm], offset, [-r, p], [-x, q]]);
      const angle = sum([
        [x / (u * w), p],
        [-r / (u * w), q],
      ]);
      const turn = sum([angleAcross(grid, branch), [-1, angle]]);
      if (state) {
        const dropAt = (near: number, far: number): number => (u / tap) * near - w * far + offset;
        const [i, j] = [grid.from[k], grid.to[k]];
        holdWhileOn(model, `drop_${name}`, drop, on, dropAt(vmin[i], vmax[j]), dropAt(vmax[i], vmin[j]));
        holdWhileOn(model, `angle_${name}`, turn, on, -state.openAngle, state.openAngle);
      } else {
        model.equal(`drop_${name}`, [drop]);
        model.equal(`angle_${name}`, [turn]);
      }
      const admittance = Math.hypot(g, b);
      const envelope = cosineEnvelope(model, admittance, branch, angle, firstTangents(grid, branch, start));
      const [near, far] = (['from', 'to'] as const).map((end) =>
        charging !== 0 || u !== w ? voltageWhileOn(model, grid, branch, end) : on,
      );
      const half = sum([
        [(u - w) / tap, near],
        [w - u, far],
        [-((u - w) ** 2) / 2, on],
        [(u * w) / admittance, envelope.losses],
      ]);
      const reactive = (sign: number, target: number, ratio: number, voltage: Linear): Linear =>
        sum([
          [sign, q],
          [-b, half],
          [(-2 * charging * target) / ratio, voltage],
          [charging * target * target, on],
        ]);
      return {
        pFrom: sum([p, [g, half]]),
        qFrom: reactive(1, u, tap, near),
        pTo: sum([
          [-1, p],
          [g, half],
        ]),
        qTo: reactive(-1, w, 1, far),
        envelope,
      };
    },
    angleReach: (grid, k, capacity): number =>
      (Math.hypot(grid.r[k], grid.x[k]) * capacity) /
        (fromTarget(grid, k, targets) * toTarget(grid, k, targets)) +
      Math.abs(grid.shift[k]),
  };
}
