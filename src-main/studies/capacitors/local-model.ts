import type { Judge, Judged } from './judge.ts';
import { isOn } from './problem.ts';
import type { NewBank } from './problem.ts';
import { Sensitivities } from './sensitivities.ts';
import { solveSoftProgram } from './soft-program.ts';
import type { SoftProgram } from './soft-program.ts';

/** Keeps the program strictly convex. Losses have a curvature of their own, which this must not drown. */
const STIFFNESS = 1e-2;
const STIFFNESS_WITH_LOSSES = 1e-7;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

/**
 * All scenarios near one solved plan: limits to first order and losses to second. It predicts the best
 * sizes for a few banks, and is good until the judge solves another plan.
 */
export class LocalModel {
  private readonly judge: Judge;
  private readonly parts: Sensitivities[];
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly columns = new Map<number, Float64Array>();
  private readonly curvatures = new Map<number, number>();

  constructor(judge: Judge, at: Judged) {
    judge.judge(at.plan, at);
    this.judge = judge;
    this.parts = judge.benches.map((bench) => new Sensitivities(bench));
    this.low = Float64Array.from(this.parts.flatMap((part) => part.low));
    this.high = Float64Array.from(this.parts.flatMap((part) => part.high));
  }

  /** The best sizes of any amount, and a score that ranks sets of banks which differ only in those of size 0. */
  bestSizes(banks: NewBank[], stiffness = 1): { sizes: number[]; score: number } {
    const { offer } = this.judge.problem;
    const lower = banks.map(({ mvar }) => (mvar ? 0 : offer.smallest) - mvar);
    const upper = banks.map(({ mvar }) => offer.largest - mvar);
    const { step, value } = solveSoftProgram(this.program(banks, stiffness), lower, upper);
    const bought = banks.reduce(
      (total, { mvar, duty }) => total + (mvar ? 0 : this.judge.meritOf(0, duty > 0)),
      0,
    );
    return {
      sizes: banks.map(({ mvar }, j) => Math.min(offer.largest, mvar + step[j])),
      score: value + bought / this.judge.sizingScale,
    };
  }

  /** Rounds one bank after another to a size on offer, each time letting the rest make up for it. */
  sizesOnOffer(banks: NewBank[]): number[] {
    const { judge } = this;
    const { offer } = judge.problem;
    const program = this.program(banks, 1);
    const lower = banks.map(({ mvar }) => -mvar);
    const upper = banks.map(({ mvar }) => offer.largest - mvar);
    let { step } = solveSoftProgram(program, lower, upper);
    return banks.map(({ mvar, duty }, j) => {
      const [best] = [...new Set(offer.around(mvar + step[j]))]
        .map((size) => {
          lower[j] = upper[j] = size - mvar;
          const solved = solveSoftProgram(program, lower, upper, step);
          const offLine = size ? judge.meritOf(size, duty > 0) - size * judge.meritPerMvar(duty > 0) : 0;
          return { ...solved, size, value: solved.value + offLine / judge.sizingScale };
        })
        .sort((a, b) => a.value - b.value);
      ({ step } = best);
      lower[j] = upper[j] = best.size - mvar;
      return best.size;
    });
  }

  private program(banks: NewBank[], stiffness: number): SoftProgram {
    const { judge, low, high } = this;
    const scale = judge.sizingScale;
    const { weighsLosses, usualMvar } = judge.problem;
    const damping = (stiffness * (weighsLosses ? STIFFNESS_WITH_LOSSES : STIFFNESS)) / usualMvar ** 2;
    return {
      low,
      high,
      columns: banks.map((bank) => this.column(bank)),
      gradient: banks.map(({ bus, duty }) => {
        const losses = this.weighted(duty, (part) => part.effect(bus).losses);
        return (losses + judge.meritPerMvar(duty > 0)) / scale;
      }),
      hessian: banks.map((a) => banks.map((b) => this.curvature(a, b) / scale + (a === b ? damping : 0))),
    };
  }

  /** Sums a share of the losses over the scenarios in which a bank of this duty is on. */
  private weighted(duty: number, losses: (part: Sensitivities) => number): number {
    return this.judge.benches.reduce(
      (total, { scenario, lossWeight }, at) =>
        lossWeight && isOn(duty, scenario) ? total + lossWeight * losses(this.parts[at]) : total,
      0,
    );
  }

  private curvature(a: NewBank, b: NewBank): number {
    const { grid, levelCount } = this.judge.problem;
    const duty = Math.max(a.duty, b.duty);
    const key = (Math.min(a.bus, b.bus) * grid.busCount + Math.max(a.bus, b.bus)) * levelCount + duty;
    const known =
      this.curvatures.get(key) ??
      this.weighted(duty, (part) => dot(part.effect(a.bus).drops, part.effect(b.bus).drops));
    this.curvatures.set(key, known);
    return known;
  }

  private column({ bus, duty }: NewBank): Float64Array {
    const { scenarios, levelCount } = this.judge.problem;
    const key = bus * levelCount + duty;
    let column = this.columns.get(key);
    if (column) return column;
    column = new Float64Array(this.low.length);
    for (let at = 0, row = 0; at < scenarios.length; row += this.parts[at++].low.length)
      if (isOn(duty, scenarios[at])) column.set(this.parts[at].effect(bus).slopes, row);
    this.columns.set(key, column);
    return column;
  }
}
