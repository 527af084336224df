import { INTACT, POWER_TOLERANCE } from '../../flow/limits.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { hasAbsoluteLosses } from '../../formulations/lolin.ts';
import type { AbsoluteLosses } from '../../formulations/lolin.ts';
import type { Solved, Solver } from '../../solver/highs.ts';
import { sum, valueOf } from '../../solver/model.ts';
import type { Linear } from '../../solver/model.ts';
import { WarmStart } from '../../solver/warm-start.ts';
import { Octagons } from './octagons.ts';
import { isCurved, priceLevels, Program } from './program.ts';
import type { Prices, Span } from './program.ts';
import { costOf, scheduleOf, storedSchedule } from './step.ts';
import type { Clock } from './clock.ts';
import type { Question, Schedule, Source, Step } from './step.ts';

export interface LinearOptions {
  formulation: Formulation;
  gap: number;
  /** Puts binaries on the branches that show fictitious losses. */
  exactLosses?: boolean;
  /** Solves again with finer chords, until curved costs are as good as exact. A start for AC does without. */
  exactCosts?: boolean;
  /** The basis of a similar question. */
  warm?: WarmStart;
}

export interface LinearAnswer {
  /** A `given` answer is another solver's, of which nothing is proven here. */
  status: 'optimal' | 'infeasible' | 'stopped' | 'given';
  /** Null where the model has no answer, or none was found in the time. */
  schedules: Schedule[] | null;
  /** What no answer in the model costs less than. */
  bound: number | null;
  prices: Prices[] | null;
  /** The active losses that the answer invents, in per unit. */
  fictitious: { step: number; k: number; p: number }[];
  /** How many binaries keep losses exact. */
  binaries: number;
}

const CHORDS = 8;
const FINE_CHORDS = 32;
const REFINEMENTS = 2;
/** Of the typical price. Where losses cost nothing, this keeps them from rising without cause. */
const LOSS_TIE_BREAK = 1e-5;
/** In per unit. LPAC's tangents are added until no branch's losses are short by more. */
const LOSS_TOLERANCE = 1e-3;

/** Even chords over the whole range, and finer ones about each earlier answer. */
function wholeSpan(source: Source, quantity: 'p' | 'q', earlier: number[], chords: number): Span {
  const [low, high] = quantity === 'p' ? [source.pMin, source.pMax] : [source.qMin, source.qMax];
  const evenly = (from: number, width: number): number[] =>
    Array.from({ length: chords + 1 }, (_, at) => from + (width * at) / chords);
  const finer = earlier.flatMap((centre, pass) => {
    const width = (high - low) * (4 / chords) ** (pass + 1);
    return evenly(centre - width / 2, width);
  });
  return { low, high, cuts: [...evenly(low, high - low), ...finer], centre: 0, stiffness: 0 };
}

/** DC decides no voltage and no reactive power, so the file's own stay. */
function withStoredVoltages(step: Step, { p, q, point, settings }: Schedule): Schedule {
  const stored = storedSchedule(step);
  const reactive = q.map((tied, s) => (step.sources[s].qPerP === null ? stored.q[s] : tied));
  return { ...scheduleOf(step, p, reactive, { vm: stored.point.vm, va: point.va }), settings };
}

export function chordsOf({ exactCosts, exactLosses }: LinearOptions): number {
  return exactCosts || exactLosses ? FINE_CHORDS : CHORDS;
}

/** A program, with what is added to it only once a solution calls for it. */
interface Built {
  program: Program;
  octagons: Octagons;
  tieBreak: Linear;
  tightenOwn: ((values: Float64Array) => boolean) | undefined;
  lossy: { step: number; branch: AbsoluteLosses & { k: number } }[];
}

/** Null where the time ran out. */
export function buildProgram(
  question: Question,
  options: LinearOptions,
  earlier: Schedule[][],
  expired: () => boolean,
): Built | null {
  const { formulation } = options;
  const { typical } = priceLevels(question);
  const program = new Program(question, typical);
  const chords = chordsOf(options);
  const tieBreaks = [];
  for (const [t, step] of question.steps.entries()) {
    if (expired()) return null;
    const network = program.addStep(formulation, INTACT, (source, s, quantity) =>
      wholeSpan(
        source,
        quantity,
        earlier.map((pass) => pass[t][quantity][s]),
        chords,
      ),
    );
    network.limitAngles();
    program.balancePower();
    tieBreaks.push([LOSS_TIE_BREAK * typical * step.hours, network.looseLosses()] as const);
  }
  const octagons = new Octagons(program, question, formulation.equations.reactive);
  const tieBreak = sum(tieBreaks);
  program.model.addCost([tieBreak]);
  const tightenOwn = question.couple?.(program.model, program.outputs, null);
  const lossy = program.networks.flatMap((network, step) =>
    [...network.branches.values()].filter(hasAbsoluteLosses).map((branch) => ({ step, branch })),
  );
  return { program, octagons, tieBreak, tightenOwn, lossy };
}

/** What a solution says. Null where the question does not allow it. */
export function readValues(
  { program, lossy }: Built,
  question: Question,
  formulation: Formulation,
  values: Float64Array,
): { schedules: Schedule[]; fictitious: LinearAnswer['fictitious'] } | null {
  const schedules = program
    .schedules(values)
    .map((each, t) => (formulation.equations.reactive ? each : withStoredVoltages(question.steps[t], each)));
  if (question.allows?.(schedules) === false) return null;
  const fictitious = lossy
    .map(({ step, branch }) => ({ step, k: branch.k, p: branch.fictitious(values).p }))
    .filter(({ p }) => p > POWER_TOLERANCE);
  return { schedules, fictitious };
}

function solveOnce(
  solver: Solver,
  question: Question,
  options: LinearOptions,
  clock: Clock,
  earlier: Schedule[][],
): LinearAnswer {
  const { formulation, gap, exactLosses, warm } = options;
  const unanswered = { schedules: null, bound: null, prices: null, fictitious: [], binaries: 0 };
  const built = buildProgram(question, options, earlier, () => clock.expired);
  if (!built) return { status: 'stopped', ...unanswered };
  const { program, octagons, tieBreak, tightenOwn, lossy } = built;
  let binaries = 0;
  const tighten = (values: Float64Array): boolean => {
    if (octagons.tighten(values)) return true;
    const before = binaries;
    if (exactLosses)
      for (const { branch } of lossy) binaries += branch.forbidFictitious(values, POWER_TOLERANCE);
    const tangents = program.networks.map((network) => network.tightenLosses(values, LOSS_TOLERANCE));
    return (tightenOwn?.(values) ?? false) || binaries > before || tangents.includes(true);
  };

  // A MILP is too dear to solve again for each rating, so its relaxation finds them first.
  while (program.model.columns.integer.includes(true)) {
    const { values } = program.solve(solver, clock, 0, { relaxed: true, warm });
    if (!values || clock.expired || !octagons.tighten(values)) break;
  }
  let last: (Solved & { values: Float64Array }) | null = null;
  let status: LinearAnswer['status'];
  do {
    const solved = program.solve(solver, clock, gap, { warm });
    if (solved.status === 'infeasible') return { status: 'infeasible', ...unanswered, binaries };
    status = solved.status;
    if (solved.values) last = { ...solved, values: solved.values };
  } while (status === 'optimal' && tighten(last!.values));
  if (!last || octagons.broken(last.values).length) return { status, ...unanswered };

  const { values } = last;
  const read = readValues(built, question, formulation, values);
  if (!read) return { status: 'stopped', ...unanswered };
  const duals =
    status === 'optimal'
      ? (last.duals ?? program.solve(solver, clock, 0, { integers: values, warm }).duals)
      : null;
  const bound = Math.min(last.bound - valueOf(tieBreak, values), costOf(question, read.schedules));
  return {
    status,
    ...read,
    bound: Number.isFinite(bound) ? bound : null,
    prices: duals && program.prices(duals),
    binaries,
  };
}

export function hasCurvedCosts({ steps }: Question): boolean {
  return steps.some(({ sources }) =>
    sources.some(({ activeCost, reactiveCost }) => isCurved(activeCost) || isCurved(reactiveCost)),
  );
}

/** The question's optimum in a linear model, with the octagon for ratings. */
export function solveLinear(
  solver: Solver,
  question: Question,
  asked: LinearOptions,
  clock: Clock,
): LinearAnswer {
  const options = { warm: new WarmStart(), ...asked };
  const earlier: Schedule[][] = [];
  let answer = solveOnce(solver, question, options, clock, earlier);
  if (!options.exactCosts || !hasCurvedCosts(question)) return answer;
  while (answer.status === 'optimal' && !answer.binaries && earlier.push(answer.schedules!) <= REFINEMENTS) {
    const finer = solveOnce(solver, question, options, clock, earlier);
    if (finer.status !== 'optimal') break;
    answer = finer;
  }
  return answer;
}
