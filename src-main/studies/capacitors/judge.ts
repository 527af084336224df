import { acEquations } from '../../flow/equations.ts';
import type { Grid } from '../../flow/grid.ts';
import { breachWeight, findBreaches, INTACT, visitBreaches } from '../../flow/limits.ts';
import type { Breach } from '../../flow/limits.ts';
import { Newton } from '../../flow/newton.ts';
import { copyPoint, emptyPoint, lossesOf } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { solveFromAnyStart } from '../../flow/starts.ts';
import { chargeFor, noNewBanks, shuntsUnder } from './problem.ts';
import type { CapacitorProblem, Plan, Scenario } from './problem.ts';

type Voltages = Pick<Point, 'vm' | 'va'>;

/** A plan as AC sees it. */
export interface Judged {
  plan: Plan;
  /** The root of the summed squares of all weighted breaches: 0 where it holds, infinite where AC has no solution. */
  severity: number;
  objective: number;
  /** The objective, and a little for what breaks ties: fewer, smaller and fixed banks. */
  merit: number;
  /** By scenario. Empty where AC has no solution. */
  voltages: Voltages[];
}

/** One scenario with its own solver, and its own copy of the limits, which a search may have to widen. */
export interface Bench {
  scenario: Scenario;
  /** What one per unit of losses adds to the merit. */
  lossWeight: number;
  grid: Grid;
  newton: Newton;
  point: Point;
}

/** A smaller gain than this share is not worth another round. */
const SEVERITY_GAIN = 1e-3;
const MERIT_GAIN = 1e-8;
/** The share of the objective that a bank must save. Where the engineer gives the number of banks, any saving will do. */
const TIE = 1e-4;
const TIE_WITH_NUMBER_GIVEN = 1e-7;
const LOSS_TIE = 0.01;

export function isBetter(a: Judged, b: Judged): boolean {
  if (a.severity > 0 || b.severity > 0) return a.severity < b.severity * (1 - SEVERITY_GAIN);
  return a.merit < b.merit - MERIT_GAIN * Math.abs(b.merit);
}

/** Solves plans in AC, quickly, each from the voltages of a similar one. */
export class Judge {
  readonly problem: CapacitorProblem;
  readonly benches: Bench[];
  /** The size of the objective with one usual bank. */
  private readonly size: number;
  private readonly tie: number;

  constructor(problem: CapacitorProblem) {
    const { grid, scenarios, usualMvar, settings } = problem;
    this.problem = problem;
    this.benches = scenarios.map((scenario) => ({
      scenario,
      lossWeight: scenario.lossWeight,
      grid: {
        ...grid,
        vmin: grid.vmin.slice(),
        vmax: grid.vmax.slice(),
        rating: grid.rating.slice(),
        angleMin: grid.angleMin.slice(),
        angleMax: grid.angleMax.slice(),
      },
      newton: new Newton(grid),
      point: copyPoint(scenario.point, emptyPoint(grid)),
    }));
    const isNumberGiven = settings.objective === 'losses' && settings.maxBanks !== null;
    this.tie = isNumberGiven ? TIE_WITH_NUMBER_GIVEN : TIE;
    this.size = 0;
    const { objective } = this.judge(noNewBanks(problem));
    const losses = Number.isFinite(objective) ? Math.abs(objective) : 0;
    this.size = losses + chargeFor(problem, usualMvar, false) || 1;
    if (problem.weighsLosses || !problem.offer.isDiscrete || objective === Infinity) return;
    // Where sizes come in steps, many plans cost the same. The one with the least losses is then the best.
    const mean = this.benches.reduce((total, each) => total + each.scenario.share * lossesOf(each.point), 0);
    if (mean > 0)
      for (const each of this.benches)
        each.lossWeight = (LOSS_TIE * TIE * this.size * each.scenario.share) / mean;
  }

  /** What a bank adds to the merit. */
  meritOf(mvar: number, switched: boolean): number {
    const { problem } = this;
    const ties = (switched ? 2 : 1) + this.sizeTie * mvar;
    return chargeFor(problem, mvar, switched) + this.tie * this.size * ties;
  }

  /** What one more MVAr adds to the merit, as a straight line. */
  meritPerMvar(switched: boolean): number {
    const { settings, offer } = this.problem;
    return (
      (settings.objective === 'cost' ? offer.line(switched).perMvar : 0) + this.tie * this.size * this.sizeTie
    );
  }

  /** How much of the merit depends on sizes. */
  get sizingScale(): number {
    const { weighsLosses } = this.problem;
    return weighsLosses ? this.size : this.meritPerMvar(false) * this.problem.usualMvar;
  }

  private get sizeTie(): number {
    return 0.1 / this.problem.usualMvar;
  }

  /** Leaves each bench at the plan's solution. */
  judge(plan: Plan, near?: Judged): Judged {
    const { problem } = this;
    const voltages: Voltages[] = [];
    let squares = 0;
    let objective = 0;
    let merit = 0;
    for (const [at, { scenario, lossWeight, grid, newton, point }] of this.benches.entries()) {
      const start = near?.voltages.at(at);
      point.vm.set((start ?? scenario.point).vm);
      point.va.set((start ?? scenario.point).va);
      point.shuntB.set(shuntsUnder(problem, plan, scenario));
      if (!(start ? newton.solve(point, acEquations) : solveFromAnyStart(newton, point, acEquations)))
        return { plan, severity: Infinity, objective: Infinity, merit: Infinity, voltages: [] };
      visitBreaches(grid, point, INTACT, (kind, _, value, limit) => {
        squares += ((value - limit) * breachWeight(kind, limit)) ** 2;
      });
      const losses = lossesOf(point);
      objective += scenario.lossWeight * losses;
      merit += lossWeight * losses;
      voltages.push({ vm: point.vm.slice(), va: point.va.slice() });
    }
    for (const { mvar, duty } of plan.banks) {
      objective += chargeFor(problem, mvar, duty > 0);
      merit += this.meritOf(mvar, duty > 0);
    }
    return { plan, severity: Math.sqrt(squares), objective, merit, voltages };
  }

  /** The limits that a plan breaks, each with the bench that holds the limit. */
  breaches(judged: Judged): (Breach & { bench: Bench })[] {
    if (this.judge(judged.plan, judged).severity === Infinity) return [];
    return this.benches.flatMap((bench) =>
      findBreaches(bench.grid, bench.point, INTACT).map((breach) => ({ ...breach, bench })),
    );
  }
}
