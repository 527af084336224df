import type { FlowEquations } from './equations.ts';
import { breachWeight, visitBreaches } from './limits.ts';
import type { BreachVisitor, LimitRules } from './limits.ts';
import type { Newton } from './newton.ts';
import { copyPoint, emptyPoint } from './point.ts';
import type { Point } from './point.ts';
import { Redispatch } from './redispatch.ts';
import type { WatchedLimit } from './redispatch.ts';
import { flatStart, solveFromAnyStart } from './starts.ts';

export interface SecurityRequest {
  rules: LimitRules;
  /** Where set, the dispatch must also hold after the loss of any one branch. None may be a bridge. */
  outageRules: LimitRules | null;
  setPointsMove(bus: number): boolean;
  /** Severity above this is of no interest, so the work stops once it is sure to be higher. */
  ceiling: number;
  /**
   * `quick` trusts a linear forecast that the limits cannot be met. `nearby` is for a point that was secure
   * before a small change: it also gives up at once where the change has made things far worse.
   */
  effort: 'thorough' | 'quick' | 'nearby';
  expired(): boolean;
}

/** What a state with no solution counts as. */
export const NO_SOLUTION_SEVERITY = 10;
const INTACT = -1;
/** Each limit to steer by costs a solve, so only the worst few are taken on at each step. */
const QUICK_NEW_LIMITS = 8;
const THOROUGH_NEW_LIMITS = 40;
const QUICK_STEPS = 6;
const THOROUGH_STEPS = 30;
/** A forecast this near to zero is worth the step that would show it. */
const PROMISING = 2e-3;
/** A forecast of a larger gain than this may be far too hopeful, so the step is taken to see. */
const TRUSTED_GAIN = 0.05;
/** A severity, and a sag below the voltage limits in per unit, that redispatch seldom makes up for. */
const HOPELESS = 1;
const HOPELESS_SAG = 0.07;

/** Looks for a dispatch that meets every limit, with the branches as they are and after each outage. */
export class SecureDispatch {
  /** The outage that was worst in the last search, or -1. */
  worstOutage = INTACT;
  private readonly newton: Newton;
  private readonly equations: FlowEquations;
  private readonly redispatch: Redispatch;
  private readonly afterOutage: Point;
  /** Outages that failed lately come first, so that a bad plan is found out in a solve or two. */
  private readonly outageOrder: number[];
  /** The limits to steer by, for the intact network and for each outage that has any. */
  private readonly watched = new Map<number, WatchedLimit[]>();
  private readonly found: (WatchedLimit & { severity: number })[] = [];
  private readonly collect: BreachVisitor;
  private readonly solving = { tolerance: 1e-7, maxIterations: 8, damped: false, lowestVoltage: 0 };
  private readonly lowestLimit: number;
  private hopeless = Infinity;
  private thorough = false;
  private canMove = false;
  /** False where outages were skipped, the severity being above its ceiling already. */
  private complete = true;
  /** The part of the severity that the watched limits make up. */
  private steered = 0;

  constructor(newton: Newton, equations: FlowEquations) {
    this.newton = newton;
    this.equations = equations;
    this.redispatch = new Redispatch(newton, equations);
    this.afterOutage = emptyPoint(newton.grid);
    this.lowestLimit = newton.grid.vmin.reduce((a, b) => Math.min(a, b), 1);
    this.outageOrder = [...this.afterOutage.branchOn.keys()];
    this.collect = (kind, index, value, limit): void => {
      const severity = Math.abs(value - limit) * breachWeight(kind, limit);
      this.found.push({ kind, index, limit, sign: Math.sign(value - limit), severity });
    };
  }

  /** Moves the point's dispatch and solves it. Returns the severity of what is still broken: 0 where all holds. */
  secure(point: Point, request: SecurityRequest): number {
    const { ceiling, effort } = request;
    const thorough = (this.thorough = effort === 'thorough');
    const hopeless = effort === 'nearby' ? HOPELESS + 4 * ceiling : Infinity;
    this.hopeless = hopeless;
    this.solving.lowestVoltage = effort === 'nearby' ? this.lowestLimit - HOPELESS_SAG - ceiling / 10 : 0;
    this.watched.clear();
    let previous = Infinity;
    for (let steps = thorough ? THOROUGH_STEPS : QUICK_STEPS; ; steps--) {
      if (request.expired()) return Infinity;
      this.canMove = this.redispatch.begin(point, request.setPointsMove);
      const severity = this.examineAll(point, request);
      if (severity === 0 || severity === Infinity || !this.steered || steps === 0) return severity;
      if (severity > hopeless) return severity;
      // Limits that are not watched yet are taken to improve as the watched ones do.
      const forecast = severity * Math.min(1, this.redispatch.plan(thorough) / this.steered);
      const stalled = forecast > 0.98 * severity && Math.abs(previous - severity) < 0.01 * severity;
      if (thorough && stalled) return severity;
      const isNear = this.complete && severity - forecast < TRUSTED_GAIN;
      if (!thorough && forecast > PROMISING && (isNear || forecast > ceiling)) return forecast;
      previous = severity;
      this.redispatch.apply(point);
    }
  }

  private examineAll(point: Point, request: SecurityRequest): number {
    const { outageRules, ceiling } = request;
    const { outageOrder, afterOutage, watched } = this;
    this.steered = 0;
    this.complete = true;
    this.worstOutage = INTACT;
    let total = this.examine(point, request.rules, INTACT);
    if (!outageRules) return total;
    if (total >= NO_SOLUTION_SEVERITY) return 10 * total;
    let worst = 0;
    for (let place = 0; place < outageOrder.length; place++) {
      const k = outageOrder[place];
      if (!point.branchOn[k]) continue;
      if (total > ceiling && !watched.has(k)) {
        this.complete = false;
        break;
      }
      if (request.expired()) return Infinity;
      copyPoint(point, afterOutage).branchOn[k] = 0;
      const severity = this.examine(afterOutage, outageRules, k);
      if (severity === 0) continue;
      total += severity;
      outageOrder.copyWithin(1, 0, place);
      outageOrder[0] = k;
      if (severity > worst) [worst, this.worstOutage] = [severity, k];
    }
    return total;
  }

  private solve(point: Point): boolean {
    const { newton, equations, solving } = this;
    if (this.thorough) return solveFromAnyStart(newton, point, equations) !== null;
    if (newton.solve(point, equations, solving)) return true;
    flatStart(point);
    return this.hopeless > NO_SOLUTION_SEVERITY && newton.solve(point, equations, solving);
  }

  private examine(point: Point, rules: LimitRules, outage: number): number {
    const { newton, found } = this;
    if (!this.solve(point)) {
      flatStart(point);
      return NO_SOLUTION_SEVERITY;
    }
    found.length = 0;
    visitBreaches(newton.grid, point, rules, this.collect);
    let severity = 0;
    for (const breach of found) severity += breach.severity;
    if (!this.canMove || severity > this.hopeless || (!severity && !this.watched.has(outage)))
      return severity;
    const limits = this.watched.get(outage) ?? [];
    const isNew = ({ kind, index, sign }: WatchedLimit): boolean =>
      !limits.some((other) => other.index === index && other.kind === kind && other.sign === sign);
    limits.push(
      ...found
        .filter(isNew)
        .sort((a, b) => b.severity - a.severity)
        .slice(0, this.thorough ? THOROUGH_NEW_LIMITS : QUICK_NEW_LIMITS),
    );
    this.watched.set(outage, limits);
    this.steered += this.redispatch.steerBy(point, limits);
    return severity;
  }
}
