import { gaussLegendre, LeastSquares } from '../../numerics/quadrature.ts';
import { Domain } from './domain.ts';
import type { BranchData, Range } from './domain.ts';

/** In piece n of the angle δ, a flow is byLevel·(W − 1) + byDrop·(U − W) + slopes[n]·δ + intercepts[n]. */
export interface FittedFlow {
  byLevel: number;
  byDrop: number;
  slopes: number[];
  intercepts: number[];
}

export interface BranchFit {
  domain: Domain;
  /** The angles at which pieces meet, rising. The outer pieces go on beyond the domain. */
  bends: number[];
  /** P and Q into the from end, then into the to end. */
  flows: FittedFlow[];
}

const RULES = { voltage: gaussLegendre(8), angle: gaussLegendre(4) };
const CURVATURE_STEPS = 64;
/** A constant, the level, the drop and the angle. Each bend adds a hinge. */
const AFFINE = 4;

/** The flow that curves along the angle: Q where R/X is below 2/3, P where it is above 3/2, and else neither. */
function curvedFlow({ g, b }: BranchData): 'p' | 'q' | null {
  const ratio = Math.abs(g / b);
  return ratio < 2 / 3 ? 'q' : ratio > 3 / 2 ? 'p' : null;
}

/** Cuts a range into pieces of equal curvature. The two ends share their pieces, so both count. */
function bendsOf(byCosine: number, bySine: number, [low, high]: Range, pieces: number): number[] {
  const step = (high - low) / CURVATURE_STEPS;
  const totals = [0];
  for (let at = 0; at < CURVATURE_STEPS; at++) {
    const angle = low + (at + 0.5) * step;
    const [even, odd] = [byCosine * Math.cos(angle), bySine * Math.sin(angle)];
    totals.push(totals[at] + Math.abs(even + odd) + Math.abs(even - odd));
  }
  return Array.from({ length: pieces - 1 }, (_, bend) => {
    const wanted = (totals[CURVATURE_STEPS] * (bend + 1)) / pieces;
    const at = totals.findLastIndex((total) => total <= wanted);
    return low + step * (at + (wanted - totals[at]) / (totals[at + 1] - totals[at]));
  });
}

/**
 * Aravena, Rajan and Patsakis, (3) and (4). Pieces that agree on a whole plane of constant angle have
 * the same slopes by the voltages. So the continuous fits are exactly the sums of an affine function
 * and a hinge at each bend, and the least squares need no constraints.
 */
export function fitBranch(data: BranchData, pieces: number): BranchFit {
  const { g, b, halfCharging } = data;
  const domain = new Domain(data);
  const { angle: range, far: levels } = domain.box;
  const curved = curvedFlow(data);
  const bends = curved === 'q' ? bendsOf(b, g, range, pieces) : curved ? bendsOf(g, b, range, pieces) : [];
  const size = AFFINE + bends.length;
  const centre = (levels[0] + levels[1]) / 2;
  const squares = new LeastSquares(size, 4);
  const sample = new Float64Array(size + 4);
  domain.integrate(RULES, [range[0], ...bends, range[1]], (near, far, angle, weight) => {
    sample[0] = 1;
    sample[1] = far - centre;
    sample[2] = near - far;
    sample[3] = angle;
    for (let at = 0; at < bends.length; at++) sample[AFFINE + at] = Math.max(angle - bends[at], 0);
    // The AC flows, with 1 − cos δ in a form that does not cancel across a short line.
    const bow = 2 * near * far * Math.sin(angle / 2) ** 2;
    const [from, to, across] = [
      near * (near - far) + bow,
      far * (far - near) + bow,
      near * far * Math.sin(angle),
    ];
    sample[size] = g * from - b * across;
    sample[size + 1] = -b * from - g * across - halfCharging * near * near;
    sample[size + 2] = g * to + b * across;
    sample[size + 3] = -b * to + g * across - halfCharging * far * far;
    squares.add(sample, weight);
  });
  const flows = ['p', 'q', 'p', 'q'].map((kind, target): FittedFlow => {
    const [constant, byLevel, byDrop, slope, ...hinges] = squares.solve(
      target,
      kind === curved ? size : AFFINE,
    );
    const [slopes, intercepts] = [[slope], [constant + byLevel * (1 - centre)]];
    bends.forEach((bend, at) => {
      slopes.push(slopes[at] + (hinges[at] ?? 0));
      intercepts.push(intercepts[at] - (hinges[at] ?? 0) * bend);
    });
    return { byLevel, byDrop, slopes, intercepts };
  });
  return { domain, bends, flows };
}
