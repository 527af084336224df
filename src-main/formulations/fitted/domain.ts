import { visitKnots } from '../../numerics/quadrature.ts';
import type { Rule } from '../../numerics/quadrature.ts';

export type Range = readonly [low: number, high: number];

/** All that a fit depends on. `near` is the from voltage behind the tap, and `far` the to voltage. */
export interface BranchData {
  g: number;
  b: number;
  halfCharging: number;
  /** The most apparent power at either end. */
  capacity: number;
  near: Range;
  far: Range;
}

export interface Box {
  near: Range;
  far: Range;
  angle: Range;
}

/** No branch is run across a wider angle, whatever its rating says. */
const WIDEST_ANGLE = Math.PI / 3;
/** A slope by the voltage needs some width to be fitted over, even at a bus whose limits are equal. */
const NARROWEST_BAND = 0.02;
const BISECTIONS = 30;
const SCAN_STEPS = 16;

const common = (a: Range, b: Range): Range => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
const width = ([low, high]: Range): number => Math.max(high - low, 0);
const mean = (a: Range, b: Range): Range => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const scan = ([low, high]: Range, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, at) => low + ((high - low) * at) / steps);

/** The paper's Ω: the voltages and angles at which a branch is within its limits. */
export class Domain {
  /** Where the fit is made: the average of an inner and an outer box. */
  readonly box: Box;
  readonly inner: Box;
  readonly outer: Box;
  private readonly capacity: number;
  private readonly series: number;
  private readonly own: number;
  private readonly skew: number;

  constructor({ g, b, halfCharging, capacity, near, far }: BranchData) {
    this.series = Math.hypot(g, b);
    this.own = Math.hypot(g, b + halfCharging);
    this.skew = Math.atan2(g * halfCharging, g * g + b * (b + halfCharging));
    // The paper's boxes hold (1, 1, 0). Where a tap or a limit rules 1 out, the nearest level stands in.
    const [low, high] = common(near, far);
    const level = low > high ? (low + high) / 2 : Math.max(low, Math.min(high, 1));
    const widened = (range: Range): Range => [
      Math.min(range[0], level - NARROWEST_BAND),
      Math.max(range[1], level + NARROWEST_BAND),
    ];
    const limits = { near: widened(near), far: widened(far) };
    this.capacity = Math.max(
      capacity,
      2 * Math.abs(halfCharging) * Math.max(limits.near[1], limits.far[1]) ** 2,
    );
    const inner = (this.inner = this.innerBox(limits, level));
    const outer = (this.outer = this.outerBox(limits));
    this.box = {
      near: mean(inner.near, outer.near),
      far: mean(inner.far, outer.far),
      angle: mean(inner.angle, outer.angle),
    };
  }

  /**
   * Visits the Gauss–Legendre knots of the part of the box that lies in Ω, between two angles. Each
   * coordinate is integrated only over what is feasible at the ones before. A grid over the whole box
   * has the same limit, but would all but miss the thin slab that Ω is for a short line.
   */
  integrate(
    rules: { voltage: Rule; angle: Rule },
    ends: readonly number[],
    visit: (near: number, far: number, angle: number, weight: number) => void,
  ): void {
    const { box } = this;
    visitKnots(rules.voltage, ...box.far, (far, farWeight) =>
      visitKnots(rules.voltage, ...this.voltagesOpposite(far, box.near), (near, nearWeight) => {
        const [low, high] = this.anglesAt(near, far);
        for (let at = 1; at < ends.length; at++) {
          visitKnots(rules.angle, Math.max(low, ends[at - 1]), Math.min(high, ends[at]), (angle, weight) =>
            visit(near, far, angle, farWeight * nearWeight * weight),
          );
        }
      }),
    );
  }

  /**
   * The current into an end is A·e^(j(δ + skew)) − B in size, with A = |y + jc|·V and B = |y| times the
   * other voltage. So its square is (A − B)² + 4·A·B·sin²((δ + skew)/2), which this solves for δ + skew.
   */
  private swing(here: number, there: number): number {
    const [a, b] = [this.own * here, this.series * there];
    const share = ((this.capacity / here) ** 2 - (a - b) ** 2) / (4 * a * b);
    return share < 0 ? -Infinity : 2 * Math.asin(Math.sqrt(Math.min(share, 1)));
  }

  private anglesAt(near: number, far: number): Range {
    const { skew } = this;
    const [from, to] = [this.swing(near, far), this.swing(far, near)];
    return [Math.max(-from - skew, skew - to, -WIDEST_ANGLE), Math.min(from - skew, skew + to, WIDEST_ANGLE)];
  }

  /** The voltages within `limits` that one end may have while the other has `voltage`. */
  private voltagesOpposite(voltage: number, limits: Range): Range {
    const edge = (limit: number): number => {
      if (width(this.anglesAt(limit, voltage))) return limit;
      let [inside, outside] = [voltage, limit];
      for (let step = 0; step < BISECTIONS; step++) {
        const middle = (inside + outside) / 2;
        if (width(this.anglesAt(middle, voltage))) inside = middle;
        else outside = middle;
      }
      return inside;
    };
    return common([edge(Math.min(limits[0], voltage)), edge(Math.max(limits[1], voltage))], limits);
  }

  /** Of the boxes about the level that have every corner in Ω, the largest. */
  private innerBox(limits: Pick<Box, 'near' | 'far'>, level: number): Box {
    const [lowest, highest] = [
      Math.min(limits.near[0], limits.far[0]),
      Math.max(limits.near[1], limits.far[1]),
    ];
    const [low, high] = this.voltagesOpposite(level, [lowest, highest]);
    const boxes = scan([0, Math.max(level - low, high - level)], 2 * SCAN_STEPS).map((reach): Box => {
      const [near, far] = [limits.near, limits.far].map((range) =>
        common(range, [level - reach, level + reach]),
      );
      const corners = near.flatMap((here) => far.map((there) => this.anglesAt(here, there)));
      return { near, far, angle: corners.reduce(common) };
    });
    const volume = ({ near, far, angle }: Box): number => width(near) * width(far) * width(angle);
    return boxes.reduce((best, box) => (volume(box) > volume(best) ? box : best));
  }

  private outerBox(limits: Pick<Box, 'near' | 'far'>): Box {
    const reachable = (own: Range, other: Range): Range => [
      this.voltagesOpposite(Math.max(own[0], other[0]), own)[0],
      this.voltagesOpposite(Math.min(own[1], other[1]), own)[1],
    ];
    const [near, far] = [reachable(limits.near, limits.far), reachable(limits.far, limits.near)];
    let [low, high] = [0, 0];
    for (const there of scan(far, 4)) {
      for (const here of scan(this.voltagesOpposite(there, near), SCAN_STEPS)) {
        const angles = this.anglesAt(here, there);
        if (width(angles)) [low, high] = [Math.min(low, angles[0]), Math.max(high, angles[1])];
      }
    }
    return { near, far, angle: [low, high] };
  }
}
