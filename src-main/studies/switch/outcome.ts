import { describeElement } from '../../../src-shared/elements.ts';
import { modelName } from '../../../src-shared/result-words.ts';
import type {
  Figure,
  Finding,
  Optimization,
  ResultTable,
  Solution,
  StudyResult,
} from '../../../src-shared/results.ts';
import { capitalize, count, formatNumber, listed } from '../../../src-shared/text.ts';
import { branchRef } from '../../flow/limits.ts';
import { leftOut } from '../operation/causes.ts';
import { moneyPer, uncostedFindings } from '../operation/findings.ts';
import { scheduleChanges, verifiedSolution } from '../operation/plan.ts';
import { hourlyCostOf } from '../operation/step.ts';
import { finding, studyResult } from '../result.ts';
import type { StudyContext } from '../study.ts';
import type { Found } from './closed-loop.ts';
import { hasCosts, stepOf } from './cost-judge.ts';
import { operationsOf, switchingChanges } from './problem.ts';
import type { SwitchProblem, Topology } from './problem.ts';
import type { Setting } from './search.ts';

type Action = 'close' | 'insert' | 'bypass' | 'open';
/** Closing comes first, so that no load is cut off on the way. */
const ACTIONS: Action[] = ['close', 'insert', 'bypass', 'open'];

function stepsOf(problem: SwitchProblem, topology: Topology): { k: number; action: Action }[] {
  const actionOf = (k: number): Action =>
    problem.compensators.includes(k) ? (topology[k] ? 'insert' : 'bypass') : topology[k] ? 'close' : 'open';
  return operationsOf(problem, topology)
    .map((k) => ({ k, action: actionOf(k) }))
    .sort((a, b) => ACTIONS.indexOf(a.action) - ACTIONS.indexOf(b.action));
}

const nameOf = ({ network, grid }: SwitchProblem, k: number): string =>
  describeElement(network, branchRef(grid, k));

function operationsTable(problem: SwitchProblem, topology: Topology): ResultTable {
  return {
    title: 'Operations',
    columns: [{ label: 'Operation' }, { label: 'Branch' }, { label: 'Row', decimals: 0 }],
    rows: stepsOf(problem, topology).map(({ k, action }) => ({
      cells: [capitalize(action), capitalize(nameOf(problem, k)), k + 1],
      elements: [branchRef(problem.grid, k)],
    })),
  };
}

export function switchDetails(problem: SwitchProblem, topology: Topology | null): Record<string, unknown> {
  const { grid, network, switches, compensators } = problem;
  const ends = (k: number): object => ({
    from: network.buses[grid.from[k]].number,
    to: network.buses[grid.to[k]].number,
    row: k + 1,
  });
  return {
    opened: topology ? switches.filter((k) => !topology[k] && !compensators.includes(k)).map(ends) : [],
    operations: topology ? stepsOf(problem, topology).map(({ k, action }) => ({ ...ends(k), action })) : [],
    lossesMw: null,
    objectiveBefore: null,
  };
}

/** The objective's unit, chosen for a value of this size. */
function unitOf({ settings, network }: SwitchProblem, size: number): { unit: string; scale: number } {
  if (settings.objective === 'cost') return { unit: moneyPer(network.properties.currency, 'h'), scale: 1 };
  return Math.abs(size) < 2 ? { unit: 'kW', scale: 1000 } : { unit: 'MW', scale: 1 };
}

function amount(problem: SwitchProblem, value: number, like = value): string {
  const { unit, scale } = unitOf(problem, like);
  return `${formatNumber(value * scale, 2)} ${unit}`;
}

function planOf(problem: SwitchProblem, { topology, schedule }: NonNullable<Found['best']>): Solution {
  const changes = schedule
    ? scheduleChanges(stepOf(problem, topology), schedule)
    : switchingChanges(problem, topology);
  const plan = verifiedSolution(problem.network, 'Plan', changes);
  const table = operationsTable(problem, topology);
  return { ...plan, label: plan.acValid ? 'Plan' : 'Nearest plan', tables: table.rows.length ? [table] : [] };
}

/** The objective in the state that the plan's own AC flow gives. */
function acObjective(problem: SwitchProblem, topology: Topology, { ac }: Solution): number {
  if (problem.settings.objective === 'losses') return ac!.lossesMw;
  const step = stepOf(problem, topology);
  const states = new Map(ac!.generators.map((state) => [state.id, state]));
  const [p, q] = (['pMw', 'qMvar'] as const).map((field) =>
    Float64Array.from(
      step.sources,
      ({ generator }) => (states.get(generator!.id)?.[field] ?? 0) / step.grid.baseMva,
    ),
  );
  return hourlyCostOf(step, { p, q });
}

/** What is proven, and a sentence on it. */
function proofOf(problem: SwitchProblem, found: Found, objective: number | null): [Optimization, string] {
  const { gap, repair, objective: aim } = problem.settings;
  const { best, proposals, exhausted } = found;
  const boundModel = proposals?.model ?? problem.settings.model;
  const model = `The ${modelName('switch', boundModel)} model`;
  if (exhausted !== null && aim === 'losses') {
    const status = objective === null ? 'infeasible' : 'optimal';
    const all =
      exhausted === 1
        ? 'There is only one topology'
        : `All ${formatNumber(exhausted)} topologies were solved in AC`;
    const verdict = objective === null ? 'none meets every limit' : 'none that holds has less losses';
    return [{ status, objective, bound: objective, boundModel: 'ac' }, `${all}, and ${verdict}.`];
  }
  const unproven: Optimization = {
    status: objective === null ? 'no-solution' : 'feasible',
    objective,
    bound: null,
    boundModel,
  };
  if (!proposals) return [unproven, `${model} was not solved in this run, so there is no bound.`];
  const { status, bound, plans } = proposals;
  if (status === 'infeasible') {
    const sentence = `${model} has no plan that meets every limit. It only approximates AC, so that proves nothing about AC.`;
    return [objective === null ? { ...unproven, status } : unproven, sentence];
  }
  if (bound === null) return [unproven, `${model} gave no bound in the time.`];
  const said = `${model} has no plan under ${amount(problem, bound)}`;
  if (objective === null) return [{ ...unproven, bound }, `${said}.`];
  const isItsOptimum = status === 'optimal' && plans[0].topology.join() === best!.topology.join();
  if (isItsOptimum && (!repair || Math.abs(objective - bound) <= gap * Math.abs(objective))) {
    const sentence = `${said}, and this topology is its optimum. That proves nothing about AC.`;
    return [{ ...unproven, status: 'optimal', bound: Math.min(bound, objective) }, sentence];
  }
  return bound > objective
    ? [unproven, `${said}, which is more than this plan comes to in AC. So it gives no bound here.`]
    : [{ ...unproven, bound }, `${said}. That proves nothing about AC.`];
}

/** The objective with no switching. A dispatch that breaks limits has no cost to compare with. */
function valueBefore({ settings }: SwitchProblem, { today }: Found): number | null {
  return today && (settings.objective === 'losses' ? today.severity < Infinity : !today.severity)
    ? today.value
    : null;
}

function headlineOf(problem: SwitchProblem, found: Found, plan: Solution, objective: number | null): string {
  const { settings } = problem;
  const { best, today, tolerant } = found;
  const steps = stepsOf(problem, best!.topology);
  const phrases = [...Map.groupBy(steps, ({ action }) => action)].map(([action, alike]) =>
    alike.length > 3
      ? `${action} ${count(alike.length, 'branch', 'branches')}`
      : `${action} ${listed(alike.map(({ k }) => nameOf(problem, k)))}`,
  );
  const todo = phrases.length ? phrases.join(', then ') : 'switch nothing';
  const [noun, is, go] = settings.objective === 'cost' ? ['cost', 'is', 'goes'] : ['losses', 'are', 'go'];
  const worst = plan.violations.at(0)?.message;
  const left = count(plan.violations.length, 'violation');
  if (!settings.repair) {
    const said = `In the ${modelName('switch', settings.model)} model, ${todo}, and the ${noun} ${is} ${amount(problem, objective!)}.`;
    return `${said} ${worst ? `That fails in AC, with ${left}. ${worst}` : 'That holds in AC.'}`;
  }
  const value = objective ?? best!.value;
  const before = valueBefore(problem, found);
  const outcome =
    steps.length && before !== null
      ? `the ${noun} ${go} from ${amount(problem, before, value)} to ${amount(problem, value)}`
      : `the ${noun} ${is} ${amount(problem, value)}`;
  const purpose = steps.length && today?.severity ? 'to meet the limits that are broken today, ' : '';
  if (!worst) return `${capitalize(purpose + todo)}: ${outcome}, and every limit holds in AC.`;
  return tolerant
    ? `No switching was found that meets every limit. With ${left} left, ${todo}: ${outcome}. ${worst}`
    : `No switching was found that meets every limit. The nearest is to ${todo}, with ${left}. ${worst}`;
}

function figuresOf(problem: SwitchProblem, found: Found, objective: number | null): Figure[] {
  const operations = {
    label: 'Operations',
    value: operationsOf(problem, found.best!.topology).length,
    decimals: 0,
  };
  if (objective === null) return [operations];
  const { objective: aim, repair } = problem.settings;
  const noun = capitalize(aim);
  const { unit, scale } = unitOf(problem, objective);
  const figure = (label: string, value: number): Figure => ({
    label,
    value: value * scale,
    unit,
    decimals: 2,
  });
  if (!repair) return [operations, figure(`${noun} in the model`, objective)];
  const before = valueBefore(problem, found);
  return [
    operations,
    figure(noun, objective),
    ...(before === null
      ? []
      : [
          {
            ...figure(`${noun} before`, before),
            hint: aim === 'cost' ? 'The cheapest dispatch found with no switching.' : undefined,
          },
          figure('Saving', before - objective),
        ]),
  ];
}

/** What the plan leaves unchecked, and what the study assumed. */
function remarks(
  { problem, topologies }: Setting,
  { best, judged, exhausted, proposals, cutShort }: Found,
  plan?: Solution,
): Finding[] {
  const { settings, present, grid, switches } = problem;
  const notes: Finding[] = [];
  const note = (message: string, branches: number[] = []): number =>
    notes.push(
      finding(
        message,
        branches.map((k) => branchRef(grid, k)),
      ),
    );
  if (judged && (exhausted === null || settings.objective === 'cost')) {
    const tried =
      exhausted === null ? `${count(judged, 'topology was', 'topologies were')}` : 'Every topology was';
    note(`${tried} ${settings.objective === 'cost' ? 'dispatched' : 'solved'} in AC.`);
  }
  if (proposals && proposals.model !== settings.model)
    note(
      'The fitted model has no plan as good as this one, which holds in AC. So LPAC was asked for the bound.',
    );
  if (cutShort) note('The search was cut short. With more time it may find a better plan.');
  if (!switches.length) note('No branch is switchable. Mark those that have a breaker.');
  else if (!topologies.loops(problem.point.branchOn) && !problem.compensators.length)
    note(
      `The network has no loop, so opening any branch would split it.${settings.radial ? '' : ' Choose Radial to use its open ties.'}`,
    );
  if (
    settings.objective === 'losses' &&
    plan?.violations.some(({ kind }) => kind.endsWith('power') || kind === 'voltage')
  )
    note(
      'For least losses no schedule or set-point moves. Adopt a dispatch first, or switch for least cost.',
    );
  if (best && !settings.radial) {
    const [before, after] = [present, best.topology].map((topology) => topologies.looped(topology));
    const exposed = [...before.keys()].filter((k) => before[k] && !after[k] && best.topology[k]);
    if (exposed.length)
      note(
        `The loss of ${listed(
          exposed.map((k) => nameOf(problem, k)),
          4,
        )} would now split the network. Run Outages on the plan before you use it.`,
        exposed,
      );
  }
  if (settings.objective === 'cost') {
    if (hasCosts(problem)) notes.push(...uncostedFindings({ steps: [stepOf(problem, present)] }));
    else note('No generator has a cost curve, so each MWh costs 1.');
  }
  return [...notes, ...leftOut(problem.network)];
}

export function switchResult(setting: Setting, found: Found, context: StudyContext): StudyResult {
  const { problem } = setting;
  const { best, proposals } = found;
  const plan = best ? planOf(problem, best) : undefined;
  let objective: number | null = null;
  if (best && !problem.settings.repair) objective = best.value;
  else if (best && plan?.acValid) objective = acObjective(problem, best.topology, plan);
  const [optimization, proof] = proofOf(problem, found, objective);
  const none =
    proposals?.status === 'infeasible'
      ? 'The linear model has no plan that meets every limit. Run with repair to see which limits stand in the way.'
      : 'The linear model found no plan in the time. Allow more, or run with repair.';
  const figures = plan ? figuresOf(problem, found, objective) : [];
  // The losses are shown once, beside what they were and in the same unit.
  const others = plan?.figures.filter(({ label }) => !figures.some((figure) => figure.label === label)) ?? [];
  return studyResult(context, {
    answered: plan?.acValid ?? false,
    headline: plan ? headlineOf(problem, found, plan, objective) : none,
    optimization,
    solutions: plan ? [{ ...plan, figures: [...figures, ...others] }] : [],
    findings: [finding(proof), ...remarks(setting, found, plan)],
    details: {
      ...switchDetails(problem, best?.topology ?? null),
      lossesMw: plan?.ac?.lossesMw ?? null,
      objectiveBefore: valueBefore(problem, found),
    },
  });
}
