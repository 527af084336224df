import { Q_FROM, setFlow } from '../../flow/equations.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import type { Grid } from '../../flow/grid.ts';
import { sum } from '../../solver/model.ts';
import type { Linear, Model, Term } from '../../solver/model.ts';
import { angleAcross, holdWhileOn, switchedFlow, voltageWhileOn } from '../formulation.ts';
import type { BranchInModel, EndFlows, Formulation } from '../formulation.ts';
import { branchData } from './branch-data.ts';
import { fitBranch } from './fit.ts';
import type { BranchFit } from './fit.ts';

const PIECES = 4;

/** Gives each branch's fit, by its index. It is made when first asked for, and once for all that are alike. */
export function gridFits(grid: Grid, pieces: number): (k: number) => BranchFit {
  const dataOf = branchData(grid);
  const byBranch = new Array<BranchFit | undefined>(grid.branchCount);
  const byData = new Map<string, BranchFit>();
  const fit = (k: number): BranchFit => {
    const data = dataOf(k);
    const key = Object.values(data).join();
    if (!byData.has(key)) byData.set(key, fitBranch(data, pieces));
    return byData.get(key)!;
  };
  return (k) => (byBranch[k] ??= fit(k));
}

/** The most that the angle or the drop can be, over |z|, while the branch carries no more than `capacity`. */
function seriesReach(grid: Grid, k: number, { domain: { outer } }: BranchFit, capacity: number): number {
  const lowest = Math.min(outer.near[0], outer.far[0], 1);
  const widest = Math.PI / Math.hypot(grid.r[k], grid.x[k]);
  return Math.min((capacity + 2 * Math.abs(grid.halfCharging[k])) / lowest ** 2, widest);
}

/**
 * The multiple-choice model, (5) to (8): one binary for each piece, and a part of the angle that is 0
 * unless its piece is chosen. The voltages are those seen while the branch is on, so (8) needs no big M.
 * Angle and drop are in units of |z|, which keeps the factors of a very short line near 1.
 */
function addFittedBranch(model: Model, grid: Grid, branch: BranchInModel, fit: BranchFit): EndFlows {
  const { k, name, from, to, vmin, vmax, switch: state } = branch;
  const [impedance, tap] = [Math.hypot(grid.r[k], grid.x[k]), grid.tap[k]];
  const on = state?.on ?? sum([1]);
  const rating = Math.max(grid.rating[k], grid.emergencyRating[k]);
  const reach = seriesReach(grid, k, fit, state?.capacity ?? rating);
  const ends = [-reach, ...fit.bends.map((bend) => bend / impedance), reach];
  const pieces = ends.slice(1).map((high, at) => {
    const label = `${name}_${at + 1}`;
    const chosen = fit.bends.length ? model.binary(`piece_${label}`) : on;
    const angle = model.variable(`turn_${label}`);
    model.atMost(`turn_${label}_up`, [angle, [-high, chosen]]);
    model.atLeast(`turn_${label}_down`, [angle, [-ends[at], chosen]]);
    return { chosen, angle };
  });
  if (fit.bends.length) model.equal(`pieces_${name}`, [...pieces.map(({ chosen }) => chosen), [-1, on]]);
  const drop = state ? switchedFlow(model, `fall_${name}`, on, reach) : model.variable(`fall_${name}`);
  const turn = sum([angleAcross(grid, branch), ...pieces.map(({ angle }): Term => [-impedance, angle])]);
  const fall = sum([
    [1 / tap, from.vm],
    [-1, to.vm],
    [-impedance, drop],
  ]);
  if (state) {
    const [i, j] = [grid.from[k], grid.to[k]];
    holdWhileOn(model, `drop_${name}`, fall, on, vmin[i] / tap - vmax[j], vmax[i] / tap - vmin[j]);
    holdWhileOn(model, `angle_${name}`, turn, on, -state.openAngle, state.openAngle);
  } else {
    model.equal(`drop_${name}`, [fall]);
    model.equal(`angle_${name}`, [turn]);
  }
  const level = sum([voltageWhileOn(model, grid, branch, 'to'), [-1, on]]);
  const [pFrom, qFrom, pTo, qTo] = fit.flows.map(({ byLevel, byDrop, slopes, intercepts }): Linear =>
    sum([
      [byLevel, level],
      [byDrop * impedance, drop],
      ...pieces.flatMap(({ chosen, angle }, at): Term[] => [
        [slopes[at] * impedance, angle],
        [intercepts[at], chosen],
      ]),
    ]),
  );
  return { pFrom, qFrom, pTo, qTo };
}

/**
 * Aravena, Rajan and Patsakis: each branch's flows as a least-squares fit over all that it may carry,
 * in pieces along the angle. They are equations and no envelope, so a solver cannot invent losses.
 */
export function fitted(pieces = PIECES): Formulation {
  const fitsByGrid = new WeakMap<Grid, (k: number) => BranchFit>();
  const fitOf = (grid: Grid, k: number): BranchFit => {
    if (!fitsByGrid.has(grid)) fitsByGrid.set(grid, gridFits(grid, pieces));
    return fitsByGrid.get(grid)!(k);
  };
  const equations: FlowEquations = {
    name: 'fitted',
    reactive: true,
    linear: true,
    branchTerms(grid, k, { vm, va }, terms): void {
      const { bends, flows } = fitOf(grid, k);
      const tap = grid.tap[k];
      const far = vm[grid.to[k]];
      const drop = vm[grid.from[k]] / tap - far;
      const angle = va[grid.from[k]] - va[grid.to[k]] - grid.shift[k];
      let piece = 0;
      while (piece < bends.length && angle > bends[piece]) piece++;
      for (let at = 0; at < flows.length; at++) {
        const { byLevel, byDrop, slopes, intercepts } = flows[at];
        const value = byLevel * (far - 1) + byDrop * drop + slopes[piece] * angle + intercepts[piece];
        setFlow(terms, at * Q_FROM, value, byDrop / tap, byLevel - byDrop, slopes[piece]);
      }
    },
  };
  return {
    title: 'fitted',
    equations,
    addBranch: (model, grid, branch): EndFlows => addFittedBranch(model, grid, branch, fitOf(grid, branch.k)),
    angleReach: (grid, k, capacity): number =>
      Math.hypot(grid.r[k], grid.x[k]) * seriesReach(grid, k, fitOf(grid, k), capacity) +
      Math.abs(grid.shift[k]),
  };
}
