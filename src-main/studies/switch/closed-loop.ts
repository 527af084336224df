import type { Progress } from '../../../src-shared/results.ts';
import type { Solver } from '../../solver/highs.ts';
import { CostJudge } from './cost-judge.ts';
import type { Dispatched } from './cost-judge.ts';
import { FlowJudge } from './flow-judge.ts';
import type { Flowed, Judge, Judged } from './flow-judge.ts';
import { SwitchMilp } from './milp.ts';
import type { Proposals } from './milp.ts';
import type { Topology } from './problem.ts';
import { Search } from './search.ts';
import type { Setting } from './search.ts';
import { freshRadial } from './starts.ts';

/** What a run has found so far. */
export interface Found {
  /** The best in AC, or without repair the model's own. Null where there is no plan at all. */
  best: (Judged & Partial<Pick<Dispatched, 'schedule'>>) | null;
  /** The network as it stands, where it supplies every bus. */
  today: Judged | null;
  /** Null where the linear model was not asked. */
  proposals: Proposals | null;
  judged: number;
  /** How many topologies there are, where every one was judged. */
  exhausted: number | null;
  /** No plan holds, so `best` has the least losses of those that leave what stays broken much as it is. */
  tolerant: boolean;
  /** The time ended, or the run was stopped, before the search did. */
  cutShort: boolean;
}

export interface Run extends Setting {
  solver: Solver;
  /** Allowed topologies to begin with. The first takes the fewest operations. */
  starts: Topology[];
  /** Called often. */
  tell(found: Found, message: string, proof?: Pick<Progress, 'bound' | 'boundModel'>): void;
}

/** Work is counted in buses times topologies, so that a run does not depend on the machine's speed. */
const MOST_FLOWS = 2_500_000;
const MOST_DISPATCHES = 4000;
const FEW_TOPOLOGIES = 30;
const DISPATCHES_A_ROUND = 1500;
const ESTIMATES_A_ROUND = 500_000;
/** Kicks in a row that may gain nothing. In a mesh each costs far more, and seldom gains. */
const PATIENCE = { radial: 400, meshed: 20 };
/** With more switches, the MILP gives neither a plan nor a bound in minutes. */
const MOST_MILP_SWITCHES = 400;
const MILP_SHARE = 1 / 3;
const SEARCH_SHARE = 0.9;
const MOST_PROPOSALS = 5;
/** What an operation must save, as a share of the gap. A dispatch is found less exactly than a flow. */
const LEAST_GAIN = { losses: 0.01, cost: 0.1 };

export const NOTHING: Found = {
  best: null,
  today: null,
  proposals: null,
  judged: 0,
  exhausted: null,
  tolerant: false,
  cutShort: false,
};

function leastGain({ problem: { settings } }: Run, { value }: Judged): number {
  return 1e-9 + (value < Infinity ? LEAST_GAIN[settings.objective] * settings.gap * Math.abs(value) : 0);
}

function propose(
  run: Run,
  found: Found,
  start: Topology,
  share: number,
  model = run.problem.settings.model,
): Proposals {
  const { topologies, solver, clock } = run;
  const problem = { ...run.problem, settings: { ...run.problem.settings, model } };
  const onProgress = (bound: number | null): void =>
    run.tell(found, 'Solving the linear model', { bound, boundModel: model });
  onProgress(null);
  return new SwitchMilp(problem, topologies).solve(solver, clock.share(share), start, onProgress);
}

/** A search that reports its best as the run's. */
function searchFrom<J extends Judged>(run: Run, found: Found, judge: Judge<J>): Search<J> {
  const { problem, topologies, starts } = run;
  run.tell(found, 'Solving the network as it stands');
  const first = judge.judge(starts[0], null);
  if (starts[0] === problem.present) found.today = first;
  else if (!topologies.splits(problem.present)) found.today = judge.judge(problem.present, null);
  const onJudged = (best: J): void => {
    found.best = best;
    found.judged++;
    run.tell(
      found,
      best.severity ? 'Looking for a plan that meets every limit' : 'Looking for a better plan',
    );
  };
  onJudged(first);
  const search = new Search(run, judge, first, { leastGain: leastGain(run, first), onJudged });
  for (const start of starts.slice(1)) search.try(start);
  return search;
}

/** Lets the linear model propose and bound, and AC judge what it proposes. Says whether that gained. */
function consultModel<J extends Judged>(run: Run, found: Found, search: Search<J>): boolean {
  if (run.problem.switches.length > MOST_MILP_SWITCHES || run.clock.expired) return false;
  const before = search.best;
  for (const model of new Set([run.problem.settings.model, 'lpac'] as const)) {
    const { status, bound, plans } = (found.proposals = propose(
      run,
      found,
      search.best.topology,
      MILP_SHARE,
      model,
    ));
    const distinct = new Map(plans.map(({ topology }) => [topology.join(), topology]));
    distinct.delete(search.best.topology.join());
    if (found.exhausted === null) search.tryEach([...distinct.values()].slice(0, MOST_PROPOSALS));
    // At light load the fitted model overstates losses. Where a plan that holds refutes it, LPAC is asked too.
    const refuted =
      !search.best.severity && (status === 'infeasible' || (bound ?? -Infinity) > search.best.value);
    if (!refuted || run.clock.expired) break;
  }
  return search.best !== before;
}

function leastLosses(run: Run, found: Found): void {
  const { problem, topologies, clock } = run;
  const { radial } = problem.settings;
  const judge = new FlowJudge(problem);
  const all = topologies.all(MOST_FLOWS / problem.grid.busCount);
  const fresh = radial && freshRadial(run);
  judge.thorough = all !== null && !radial;
  const improve = (search: Search<Flowed>): boolean => {
    search.descend(search.best, 'near');
    if (fresh && topologies.allows(fresh)) search.descend(search.try(fresh, null), 'near');
    if (all) return search.tryEach(all);
    search.descend(search.best, 'all');
    search.explore(PATIENCE[radial ? 'radial' : 'meshed'], clock.share(0.5));
    return false;
  };
  const search = searchFrom(run, found, judge);
  if (improve(search)) found.exhausted = all!.length;
  else if (consultModel(run, found, search)) search.descend(search.best, 'all');
  const nearest = search.best;
  if (!nearest.severity || nearest.severity === Infinity) return;
  // The nearest plan may give up much for a little less of a breach that it cannot mend anyway.
  judge.tolerate(
    found.today && found.today.severity < Infinity ? problem.present : nearest.topology,
    nearest.topology,
  );
  const tolerant = searchFrom(
    { ...run, starts: [...run.starts, nearest.topology] },
    { ...found, tolerant: true },
    judge,
  );
  improve(tolerant);
  if (!tolerant.best.severity) Object.assign(found, { best: tolerant.best, tolerant: true });
}

/** One round of estimates about the best dispatch, and then dispatches of the most promising. Says whether it gained. */
function improveCost(run: Run, judge: CostJudge, search: Search<Dispatched>, reach: 'near' | 'all'): boolean {
  const { problem, topologies, clock } = run;
  const { busCount } = problem.grid;
  const from = search.best;
  const moves = topologies.moves(from.topology, reach);
  if (reach === 'all' && moves.length * busCount > 10 * ESTIMATES_A_ROUND) return false;
  const estimator = judge.estimator(from);
  const start = estimator.judge(from.topology, null);
  const estimates = new Search(run, estimator, start, { leastGain: leastGain(run, from) });
  const ranked = estimates.rank(start, moves).filter(({ severity }) => severity < Infinity || from.severity);
  // Many moves at once cost one dispatch. Where they gain nothing together, the better half of them is tried.
  const trail = estimates.follow(start, ranked);
  if (problem.settings.radial) {
    estimates.descend(estimates.best, 'all');
    estimates.explore(PATIENCE.radial / 4, clock.share(0.25));
    if (estimates.best !== (trail.at(-1) ?? start)) search.try(estimates.best.topology);
  }
  for (let length = trail.length; length > 1 && search.best === from && !clock.expired; length >>= 1)
    search.try(trail[length - 1].topology, from);
  const shortlist = ranked.slice(0, Math.ceil(DISPATCHES_A_ROUND / busCount)).map(({ move }) => move);
  if (search.best === from) search.follow(from, search.rank(from, shortlist));
  return search.best !== from;
}

function leastCost(whole: Run, found: Found): void {
  const run = { ...whole, clock: whole.clock.share(SEARCH_SHARE) };
  const { problem, topologies, solver, clock } = run;
  const judge = new CostJudge(problem, solver, clock);
  const search = searchFrom(run, found, judge);
  const all = topologies.all(MOST_DISPATCHES / problem.grid.busCount);
  const descend = (): void => {
    while (
      !clock.expired &&
      (improveCost(run, judge, search, 'near') || improveCost(run, judge, search, 'all'))
    );
  };
  // Dispatching every topology may outlast the time, so the likely ones come first.
  if (!all || all.length > FEW_TOPOLOGIES) descend();
  const others = all?.filter((each) => each.join() !== search.best.topology.join());
  if (others && search.tryEach(others)) found.exhausted = all!.length;
  if (consultModel(run, found, search)) descend();
  found.cutShort = clock.expired;
  if (!found.today || search.best.topology === problem.present || whole.clock.expired) return;
  // The plan's dispatch has been refined many times over. What that alone gained is no saving of switching.
  const again = new CostJudge(problem, solver, whole.clock).judge(problem.present, search.best);
  if (search.compare(again, found.today) < 0) found.today = again;
  if (topologies.allows(problem.present) && search.compare(again, search.best) < 0) found.best = again;
}

/** Searches in AC, with the linear model's help. */
export function closedLoop(run: Run): Found {
  const found = { ...NOTHING };
  (run.problem.settings.objective === 'cost' ? leastCost : leastLosses)(run, found);
  return { ...found, cutShort: found.cutShort || run.clock.expired };
}

/** The linear model's own answer. */
export function modelAlone(run: Run): Found {
  const proposals = propose(run, NOTHING, run.starts.at(-1)!, 1);
  const plan = proposals.plans.at(0);
  const best = plan ? { ...plan, schedule: plan.schedule ?? undefined, severity: 0 } : null;
  return { ...NOTHING, best, proposals };
}
