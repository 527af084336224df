import { acEquations } from '../../flow/equations.ts';
import { compileGrid, setBypassed } from '../../flow/grid.ts';
import { breachWeight, INTACT, visitBreaches } from '../../flow/limits.ts';
import type { LimitKind } from '../../flow/limits.ts';
import { Newton, PLAIN } from '../../flow/newton.ts';
import { copyPoint, emptyPoint, lossesOf } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { solveFromAnyStart } from '../../flow/starts.ts';
import type { SwitchProblem, Topology } from './problem.ts';

/** A topology with what AC makes of it. */
export interface Judged {
  topology: Topology;
  /** 0 where every limit holds, and infinite where the flow has no solution. */
  severity: number;
  /** The objective. */
  value: number;
}

export interface Judge<J extends Judged> {
  /** `near` is a topology like this one, whose state may serve as a start. */
  judge(topology: Topology, near: J | null): J;
}

export interface Flowed extends Judged {
  vm: Float64Array;
  va: Float64Array;
}

/** Turns a solved point, and how far it is beyond its limits, into a verdict. */
export type Measure = (point: Point, severity: number) => Pick<Judged, 'severity' | 'value'>;

const QUICK = { ...PLAIN, maxIterations: 10, lowestVoltage: 0.3 };
/** A limit that is tolerated may be passed by this share more, or no neighbour of it could ever change. */
const ROOM = 1.02;

const keyOf = (kind: LimitKind, index: number, above: boolean): string => `${kind} ${index} ${above}`;

/** Judges topologies by one AC flow each, with every schedule and set-point held. */
export class FlowJudge implements Judge<Flowed> {
  /** Of the last topology that was judged. */
  readonly point: Point;
  /** Tries every start before it gives up on a topology. */
  thorough = false;
  private readonly problem: SwitchProblem;
  private readonly held: Point;
  private readonly measure: Measure;
  private readonly newton: Newton;
  private tolerated = new Map<string, number>();

  /** By default, the file's schedule is held and the value is the losses in MW. */
  constructor(problem: SwitchProblem, held = problem.point, measure?: Measure) {
    // Compensators are bypassed in the grid itself, so it is not shared.
    const grid = compileGrid(problem.grid.network);
    this.problem = problem;
    this.held = held;
    this.measure = measure ?? ((point, severity) => ({ severity, value: lossesOf(point) * grid.baseMva }));
    this.newton = new Newton(grid);
    this.point = copyPoint(held, emptyPoint(grid));
  }

  judge(topology: Topology, near: Flowed | null): Flowed {
    const { newton, point, tolerated } = this;
    point.branchOn.set(topology);
    for (const k of this.problem.compensators) {
      point.branchOn[k] = 1;
      setBypassed(newton.grid, k, !topology[k]);
    }
    const startAt = ({ vm, va }: Pick<Point, 'vm' | 'va'>): Point => {
      point.vm.set(vm);
      point.va.set(va);
      return point;
    };
    const warm = near && near.severity < Infinity;
    const solved =
      (warm && newton.solve(startAt(near), acEquations, QUICK)) ||
      ((!warm || this.thorough) && solveFromAnyStart(newton, startAt(this.held), acEquations));
    if (!solved) return { topology, severity: Infinity, value: Infinity, vm: this.held.vm, va: this.held.va };
    let severity = 0;
    visitBreaches(newton.grid, point, INTACT, (kind, index, value, limit) => {
      const room = tolerated.size ? (tolerated.get(keyOf(kind, index, value > limit)) ?? 0) : 0;
      severity += Math.max(Math.abs(value - limit) - room, 0) * breachWeight(kind, limit);
    });
    return { topology, ...this.measure(point, severity), vm: point.vm.slice(), va: point.va.slice() };
  }

  /**
   * From now on, a limit that `broken` breaks counts only where it is broken further. Where `mended`
   * is nowhere worse than that, the limits that it meets must still be met.
   */
  tolerate(broken: Topology, mended: Topology): void {
    this.tolerated = this.rooms(broken);
    if (this.judge(mended, null).severity) return;
    const left = this.rooms(mended);
    this.tolerated = new Map([...this.tolerated].filter(([key]) => left.has(key)));
  }

  private rooms(topology: Topology): Map<string, number> {
    const rooms = new Map<string, number>();
    this.judge(topology, null);
    visitBreaches(this.newton.grid, this.point, INTACT, (kind, index, value, limit) =>
      rooms.set(keyOf(kind, index, value > limit), ROOM * Math.abs(value - limit)),
    );
    return rooms;
  }
}
