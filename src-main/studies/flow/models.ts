import type { Network } from '../../../src-shared/network.ts';
import type { FlowSettings } from '../../../src-shared/studies/flow.ts';
import { acEquations, dcEquations } from '../../flow/equations.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import { compileGrid } from '../../flow/grid.ts';
import type { Grid } from '../../flow/grid.ts';
import { Newton } from '../../flow/newton.ts';
import { DEAD, scheduledPoint } from '../../flow/point.ts';
import { solveNetwork, solvePoint } from '../../flow/power-flow.ts';
import type { FlowOptions, SolvedFlow } from '../../flow/power-flow.ts';
import { fitted } from '../../formulations/fitted/index.ts';
import { linearAcEquations } from '../../formulations/linear-ac.ts';
import { logEquations, LogSolver } from '../../formulations/log.ts';
import { HotSolver } from '../../formulations/lpac-hot.ts';
import { lpacEquations } from '../../formulations/lpac.ts';
import { finding } from '../result.ts';

export type ModelName = FlowSettings['model'];

interface FlowModel {
  /** As it stands in a sentence: "the linear AC flow". */
  title: string;
  /** It is built around the voltages of an AC solution, which are then its `targets`. */
  needsAc?: boolean;
  equations(targets: Float64Array): FlowEquations;
  /** Where that is not Newton's method. */
  solver?(grid: Grid, targets: Float64Array): Newton;
}

export const MODELS: Record<ModelName, FlowModel> = {
  ac: { title: 'AC', equations: () => acEquations },
  dc: { title: 'DC', equations: () => dcEquations },
  'linear-ac': { title: 'linear AC', equations: () => linearAcEquations },
  'lpac-cold': { title: 'cold LPAC', equations: () => lpacEquations() },
  'lpac-warm': { title: 'warm LPAC', needsAc: true, equations: lpacEquations },
  'lpac-hot': {
    title: 'hot LPAC',
    needsAc: true,
    equations: (targets) => ({ ...lpacEquations(targets), name: 'lpac-hot' }),
    solver: (grid, targets) => new HotSolver(grid, targets),
  },
  log: { title: 'logarithmic', equations: () => logEquations('log'), solver: (grid) => new LogSolver(grid) },
  'log-ic': {
    title: 'compensated logarithmic',
    equations: () => logEquations('log-ic'),
    solver: (grid) => new LogSolver(grid),
  },
  fitted: { title: 'fitted', equations: () => fitted().equations },
};

/** Solves the existing network in one model. `known` saves solving it in AC for a model that needs that. */
export function solveInModel(
  network: Network,
  name: ModelName,
  options: Omit<FlowOptions, 'equations'> = {},
  known?: SolvedFlow,
): { flow: SolvedFlow; equations: FlowEquations } {
  const model = MODELS[name];
  const grid = compileGrid(network);
  const point = scheduledPoint(grid);
  const ac = model.needsAc ? (known ?? solveNetwork(network, options)) : null;
  const targets = ac
    ? point.vm.map((stored, i) => (ac.point.role[i] === DEAD ? stored : ac.point.vm[i]))
    : point.vm;
  const equations = model.equations(targets);
  const flow = solvePoint(model.solver?.(grid, targets) ?? new Newton(grid), point, {
    ...options,
    equations,
  });
  if (ac) {
    flow.notes.push(
      finding(
        ac.converged
          ? 'This model starts from the voltages of the AC solution.'
          : 'The AC flow has no solution to start from, so the stored voltages and set-points are the targets.',
      ),
    );
  }
  return { flow, equations };
}
