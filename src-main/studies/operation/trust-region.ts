import type { Question, Schedule, Source } from './step.ts';

/** How far a set-point may move at a scale of 1, in per unit. An output may then cross its whole range. */
const VOLTAGE_REACH = { settling: 0.1, improving: 0.5 };
const SHRINK = 0.5;
const GROW = 1.25;
/** Controls often gain only by moving together, which one with no reach left would hold back. */
const NARROWEST = 0.25;
/** A move of this share of its reach was stopped by it. */
const AT_EDGE = 0.9;

/** The reaches of some controls. Each halves when its control swings back, and grows while it presses on. */
class Reaches {
  readonly sizes: Float64Array;
  private readonly first: Float64Array;
  private readonly lastMoves: Float64Array;

  constructor(sizes: Float64Array) {
    this.sizes = sizes;
    this.first = sizes.slice();
    this.lastMoves = new Float64Array(sizes.length);
  }

  adapt(before: Float64Array, after: Float64Array, scale: number): void {
    const { sizes, lastMoves } = this;
    sizes.forEach((size, at) => {
      const move = after[at] - before[at];
      const pressed = Math.abs(move) > AT_EDGE * size * scale;
      if (pressed && move * lastMoves[at] < 0)
        sizes[at] = Math.max(SHRINK * size, NARROWEST * this.first[at]);
      else if (pressed && lastMoves[at]) sizes[at] *= GROW;
      lastMoves[at] = move;
    });
  }
}

/**
 * How far from an AC solution its tangent is believed. While settling, reactive power is free to mend
 * what is broken. While improving it is held in place of the set-points, which may then rise together.
 */
export class TrustRegion {
  /** Multiplies every reach. */
  scale: number;
  private readonly holdsReactive: boolean;
  private readonly steps: Record<'p' | 'q' | 'vm', Reaches>[];

  constructor({ steps }: Question, scale: number, aim: keyof typeof VOLTAGE_REACH) {
    this.scale = scale;
    this.holdsReactive = aim === 'improving';
    this.steps = steps.map(({ grid, sources, point }) => {
      const demand = point.loadP.reduce((total, load) => total + Math.abs(load), 0) || Infinity;
      const reaches = (range: (source: Source) => number): Reaches =>
        new Reaches(Float64Array.from(sources, (source) => Math.min(range(source), demand)));
      return {
        p: reaches(({ pMin, pMax }) => pMax - pMin),
        q: reaches(({ qMin, qMax }) => qMax - qMin),
        vm: new Reaches(new Float64Array(grid.busCount).fill(VOLTAGE_REACH[aim])),
      };
    });
  }

  output(step: number, source: number, quantity: 'p' | 'q'): number {
    if (quantity === 'q' && !this.holdsReactive) return Infinity;
    return this.scale * this.steps[step][quantity].sizes[source];
  }

  voltage(step: number, bus: number): number {
    return this.scale * this.steps[step].vm.sizes[bus];
  }

  /** Learns from a move that a program made. */
  adapt(before: Schedule[], after: Schedule[]): void {
    this.steps.forEach(({ p, q, vm }, t) => {
      p.adapt(before[t].p, after[t].p, this.scale);
      q.adapt(before[t].q, after[t].q, this.scale);
      vm.adapt(before[t].point.vm, after[t].point.vm, this.scale);
    });
  }
}
