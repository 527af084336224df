import loadHighs from 'highs';
import type { Highs, HighsCallbackMap, InterruptCallbackEvent, ModelData } from 'highs';
import type { Model, Variable } from './model.ts';
import type { WarmStart } from './warm-start.ts';

/** Values for some or all integer variables. HiGHS completes the rest. */
export type Assignment = Map<Variable, number>;

export interface SolveOptions {
  seconds: number;
  gap?: number;
  /** Solutions that cost more than this are of no interest. */
  cutoff?: number;
  /** Ignores integrality. */
  relaxed?: boolean;
  start?: Assignment | null;
  /** An LP starts from the basis in here, and leaves its own. */
  warm?: WarmStart;
  seed?: number;
  /** Goes straight to branching. On a small MILP that is several times as fast as looking for good solutions first. */
  lean?: boolean;
  /** Polled often during the solve. */
  stopRequested?(): boolean;
  onSolution?(values: Float64Array, objective: number): void;
  onBound?(bound: number): void;
  /** Polled during a MILP for a solution that was found elsewhere. */
  offer?(): Assignment | null;
}

export interface Solved {
  /** With a cutoff, `infeasible` means that nothing is cheaper. `stopped` covers the time limit too. */
  status: 'optimal' | 'infeasible' | 'stopped';
  /** Null where there is no feasible solution. */
  values: Float64Array | null;
  objective: number;
  bound: number;
  /** Of an optimal LP: what one more unit of each row's bound adds to the objective. */
  duals: Float64Array | null;
}

const FEASIBLE = 2;
/** The default, steepest edge, first computes a weight for each row of a given basis, which takes longer than the solve. */
const DEVEX = 1;
/** From this size on, an interior point finds the first basis of a series sooner than the simplex does. */
const INTERIOR_ROWS = 4000;
/** The simplex's time grows with the square of the size even from a basis, so from here on no basis is kept. */
const ALWAYS_INTERIOR_ROWS = 40_000;
const LEAN = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 1,
};

/** HiGHS, compiled to WebAssembly. A solve blocks its thread and frees all that it allocated. */
export class Solver {
  private static loaded: Promise<Solver> | null = null;
  private readonly highs: Highs;

  private constructor(highs: Highs) {
    this.highs = highs;
  }

  static load(): Promise<Solver> {
    return (Solver.loaded ??= loadHighs().then((highs) => new Solver(highs)));
  }

  solve(model: Model, options: SolveOptions): Solved {
    const isMip = !options.relaxed && model.columns.integer.includes(true);
    const { modelStatus: statuses } = this.highs.constants;
    return this.highs.withModel(modelData(model, isMip), (instance): Solved => {
      instance.options.set({
        output_flag: false,
        time_limit: Math.max(options.seconds, 0.001),
        mip_rel_gap: options.gap ?? 0,
        random_seed: options.seed ?? 0,
        ...(options.lean && LEAN),
      });
      if (isMip && Number.isFinite(options.cutoff)) instance.options.set('objective_bound', options.cutoff!);
      if (isMip && options.start) instance.setSolution(sparse(options.start));
      const rowCount = model.rows.names.length;
      const inSeries = isMip ? undefined : options.warm;
      const warm = rowCount > ALWAYS_INTERIOR_ROWS ? undefined : inSeries;
      const basis = warm?.basisFor(model);
      if (basis) {
        instance.setBasis(basis);
        instance.options.set('simplex_dual_edge_weight_strategy', DEVEX);
      } else if (inSeries && rowCount > INTERIOR_ROWS)
        instance.options.set({ solver: 'ipm', run_crossover: warm ? 'on' : 'choose' });
      const { modelStatus } = instance.run(this.callbacks(options, isMip));
      const infeasible: number[] = [
        statuses.infeasible,
        statuses.unboundedOrInfeasible,
        statuses.objectiveBound,
      ];
      const stopped: number[] = [statuses.timeLimit, statuses.interrupted];
      if (infeasible.includes(modelStatus))
        return { status: 'infeasible', values: null, objective: Infinity, bound: Infinity, duals: null };
      const optimal = modelStatus === statuses.optimal;
      if (!optimal && !stopped.includes(modelStatus)) {
        throw new Error(
          `HiGHS ended with the status ${Object.entries(statuses).find(([, code]) => code === modelStatus)?.[0]}`,
        );
      }
      if (optimal) warm?.remember(model, instance.getBasis());
      // On a badly scaled model, an optimum may be a hair outside the tolerance once it is unscaled.
      const solution =
        optimal || instance.info.get('primal_solution_status') === FEASIBLE ? instance.getSolution() : null;
      const objective = solution ? instance.getObjectiveValue() : Infinity;
      return {
        status: optimal ? 'optimal' : 'stopped',
        values: solution?.colValue ?? null,
        objective,
        bound: isMip ? Number(instance.info.get('mip_dual_bound')) : optimal ? objective : -Infinity,
        duals: optimal && !isMip ? (solution?.rowDual ?? null) : null,
      };
    });
  }

  private callbacks(
    { stopRequested, onSolution, onBound, offer }: SolveOptions,
    isMip: boolean,
  ): HighsCallbackMap {
    const types = this.highs.constants.callbackType;
    const poll = (event: InterruptCallbackEvent): undefined => {
      if (isMip && event.data.mip_dual_bound !== undefined) onBound?.(event.data.mip_dual_bound);
      if (stopRequested?.()) event.interrupt();
    };
    if (!isMip) return stopRequested ? { [types.simplexInterrupt]: poll, [types.ipmInterrupt]: poll } : {};
    return {
      [types.mipInterrupt]: poll,
      [types.mipImprovingSolution]: ({ data }): undefined => {
        if (data.mip_solution) onSolution?.(data.mip_solution, data.objective_function_value!);
      },
      [types.mipUserSolution]: (event): undefined => {
        const assignment = offer?.();
        if (!assignment) return;
        event.setSolution(sparse(assignment));
        event.repairSolution();
      },
    };
  }
}

function sparse(assignment: Assignment): { indices: number[]; values: number[] } {
  const entries = [...assignment].sort(([a], [b]) => a.index - b.index);
  return { indices: entries.map(([variable]) => variable.index), values: entries.map(([, value]) => value) };
}

function modelData({ columns, rows, matrix, costOffset }: Model, isMip: boolean): ModelData {
  const size = { numCols: columns.names.length, numRows: rows.names.length };
  return {
    ...size,
    offset: costOffset,
    colCost: columns.cost,
    colLower: columns.lower,
    colUpper: columns.upper,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: { format: 'csr', ...size, ...matrix },
    ...(isMip && { integrality: Int32Array.from(columns.integer, Number) }),
  };
}
