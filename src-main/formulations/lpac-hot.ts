import type { FlowEquations } from '../flow/equations.ts';
import type { Grid } from '../flow/grid.ts';
import { Newton } from '../flow/newton.ts';
import type { NewtonOptions } from '../flow/newton.ts';
import { PQ, PV } from '../flow/point.ts';
import type { Point } from '../flow/point.ts';
import { keepSchedule } from './schedule.ts';

/** A hot start is a warm one that keeps every voltage where it is given, and solves for the angles alone. */
export class HotSolver extends Newton {
  private readonly targets: Float64Array;

  constructor(grid: Grid, targets: Float64Array) {
    super(grid);
    this.targets = targets;
  }

  override solve(point: Point, equations: FlowEquations, options?: NewtonOptions): boolean {
    point.vm.set(this.targets);
    const held = { ...point, role: point.role.map((role) => (role === PQ ? PV : role)) };
    const solved = super.solve(held, equations, options);
    keepSchedule(point);
    return solved;
  }
}
