import type { Question, Schedule } from './step.ts';

/** How far a set-point may move at a scale of 1, in per unit. An output may then cross its whole range. */
const VOLTAGE_REACH = 0.1;
const SHRINK = 0.5;
const GROW = 1.25;
/** Set-points often gain only by rising together, which one with no reach left would hold back. */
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

/** How far from an AC solution its tangent is believed. */
export class TrustRegion {
  /** Multiplies every reach. */
  scale: number;
  private readonly outputs: Reaches[];
  private readonly voltages: Reaches[];

  constructor({ steps }: Question, scale: number) {
    this.scale = scale;
    this.outputs = steps.map(({ sources, point }) => {
      const demand = point.loadP.reduce((total, load) => total + Math.abs(load), 0) || Infinity;
      return new Reaches(Float64Array.from(sources, ({ pMin, pMax }) => Math.min(pMax - pMin, demand)));
    });
    this.voltages = steps.map(({ grid }) => new Reaches(new Float64Array(grid.busCount).fill(VOLTAGE_REACH)));
  }

  output(step: number, source: number): number {
    return this.scale * this.outputs[step].sizes[source];
  }

  voltage(step: number, bus: number): number {
    return this.scale * this.voltages[step].sizes[bus];
  }

  /** Learns from a move that a program made. */
  adapt(before: Schedule[], after: Schedule[]): void {
    before.forEach(({ p, point }, t) => {
      this.outputs[t].adapt(p, after[t].p, this.scale);
      this.voltages[t].adapt(point.vm, after[t].point.vm, this.scale);
    });
  }
}
