import type { ElementRef } from '../../../src-shared/elements.ts';
import { isSeriesCompensator } from '../../flow/grid.ts';
import { branchRef, findBreaches, INTACT } from '../../flow/limits.ts';
import { linearAc } from '../../formulations/linear-ac.ts';
import type { Solver } from '../../solver/highs.ts';
import type { Variable } from '../../solver/model.ts';
import type { Clock } from '../operation/clock.ts';
import { solveLinear } from '../operation/linear-stage.ts';
import type { Question, Schedule, Source, Step } from '../operation/step.ts';

/** What stopping a unit counts for, in MW of load: enough that none stops without need. */
const STOP_COST = 0.01;
const COMMITMENT_GAP = 0.01;

function cannotIdle({ generator, pMin, qMin, qMax }: Source): boolean {
  return generator !== null && (pMin > 0 || qMin > 0 || qMax < 0);
}

/**
 * The generators to stop where their least output is more than the island can take. The model is
 * lossless, since LPAC would burn the surplus in losses that it invents.
 */
export function unitsToStop(solver: Solver, step: Step, clock: Clock): ElementRef[] {
  if (!step.sources.some(cannotIdle)) return [];
  const sources = step.sources.map((source) => {
    const { pMin, qMin, qMax } = source;
    return cannotIdle(source)
      ? { ...source, pMin: Math.min(pMin, 0), qMin: Math.min(qMin, 0), qMax: Math.max(qMax, 0) }
      : source;
  });
  const question: Question = {
    steps: [{ ...step, sources }],
    couple(model, [outputs]) {
      step.sources.forEach((source, s) => {
        if (!cannotIdle(source)) return;
        const on: Variable = model.binary(`on_s${s}`);
        model.addCost([STOP_COST, [-STOP_COST, on]]);
        for (const quantity of ['p', 'q'] as const) {
          model.atLeast(`${quantity}_min_s${s}`, [outputs[s][quantity], [-source[`${quantity}Min`], on]]);
          model.atMost(`${quantity}_max_s${s}`, [outputs[s][quantity], [-source[`${quantity}Max`], on]]);
        }
      });
      return (): boolean => false;
    },
  };
  const schedule = solveLinear(solver, question, { formulation: linearAc, gap: COMMITMENT_GAP }, clock)
    .schedules?.[0];
  if (!schedule) return [];
  return step.sources.flatMap((source, s) =>
    cannotIdle(source) && Math.hypot(schedule.p[s], schedule.q[s]) < 1e-6
      ? { table: 'generators', id: source.generator!.id }
      : [],
  );
}

/** What might be switched off to lift the worst limit that the nearest schedule breaks: each thing at its bus. */
export function switchingOptions({ grid, point: asked, sources }: Step, { point }: Schedule): ElementRef[] {
  const [worst] = findBreaches(grid, point, INTACT);
  // A series compensator cannot be opened.
  const opening = (branches: number[]): ElementRef[] =>
    branches.filter((k) => !isSeriesCompensator(grid, k)).map((k) => branchRef(grid, k));
  if (worst?.kind === 'rating' || worst?.kind === 'angle') return opening([worst.index]);
  const bus = worst?.index ?? point.vm.indexOf(point.vm.reduce((a, b) => Math.max(a, b)));
  const branches = [...asked.branchOn.keys()].filter((k) => grid.from[k] === bus || grid.to[k] === bus);
  const units = sources.flatMap(({ generator, bus: at }): ElementRef | [] =>
    generator && at === bus ? { table: 'generators', id: generator.id } : [],
  );
  return [...units, ...opening(branches)];
}
