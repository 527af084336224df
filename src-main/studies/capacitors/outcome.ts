import type { Finding, Optimization, StudyResult, Violation } from '../../../src-shared/results.ts';
import { costUnitLabel, count, formatNumber } from '../../../src-shared/text.ts';
import { finding, studyResult, unsolvedEquipment } from '../result.ts';
import type { StudyContext } from '../study.ts';
import type { Proof } from './closed-loop.ts';
import {
  lossUnit,
  meanLossesMw,
  moneyDecimals,
  objectiveOf,
  planSolution,
  priceOf,
  scenariosOn,
} from './plan-solution.ts';
import type { CapacitorProblem } from './problem.ts';
import { profiles } from './profiles.ts';
import type { VerifiedPlan } from './verify.ts';
import { isScheduled } from './waivers.ts';

export interface Outcome {
  problem: CapacitorProblem;
  before: VerifiedPlan;
  after: VerifiedPlan;
  proof: Proof;
  /** Without repair: the objective in the linear model, or null where that has no plan. */
  modelObjective?: number | null;
  /** The run ended by Stop or the time limit, and not by itself. */
  cutShort: boolean;
}

const MODEL_TITLES = { lpac: 'the LPAC model', 'linearized-ac': 'the linearized AC model' };

/** It was there before any bank, and no bank has a say in it. */
function isBeyondBanks({ grid, scenarios }: CapacitorProblem, { kind, elements }: Violation): boolean {
  if (kind === 'unsupplied') return true;
  if (kind !== 'voltage' && kind !== 'active-power' && kind !== 'reactive-power') return false;
  return isScheduled({ kind, index: grid.busIndex.get(elements[0].id)! }, scenarios[0].point);
}

function objectiveText({ problem, before, after }: Outcome, value: number): string {
  const { settings, offer, network } = problem;
  if (settings.objective === 'count') return count(value, 'bank');
  const { unit, perMw, decimals } = lossUnit(before, after);
  if (settings.objective === 'losses') return `${formatNumber(value * perMw, decimals)} ${unit}`;
  const money = offer.hasPrices ? costUnitLabel(network.properties) : 'MVAr';
  return `${formatNumber(value, moneyDecimals(value))} ${money}`.trim();
}

/** "the losses fall from 225.0 kW to 145.3 kW", where they are the objective. */
function lossChange(outcome: Outcome): string | null {
  const { problem, before, after } = outcome;
  const [old, now] = [before, after].map((each) => meanLossesMw(problem, each));
  if (problem.settings.objective !== 'losses' || !after.rows.length || old === null || now === null)
    return null;
  const subject = problem.scenarios.length > 1 ? 'mean losses' : 'losses';
  return `the ${subject} ${now < old ? 'fall' : 'rise'} from ${objectiveText(outcome, old)} to ${objectiveText(outcome, now)}`;
}

function successHeadline(outcome: Outcome): string {
  const { problem, after } = outcome;
  const { settings, scenarios } = problem;
  const { length } = after.rows;
  if (!length) {
    const aim = settings.objective === 'losses' ? ', and none that is on offer would cut the losses' : '';
    return `No new bank is needed: every limit is met in AC${aim}.`;
  }
  const mvar = Number(after.rows.reduce((total, row) => total + row.mvar, 0).toPrecision(4));
  const banks = length > 1 ? `${length} banks, ${mvar} MVAr in all,` : `1 bank of ${mvar} MVAr`;
  const s = length === 1 ? 's' : '';
  const holds = `meet${s} every limit in AC${scenarios.length > 1 ? ` in all ${scenarios.length} scenarios` : ''}`;
  const losses = lossChange(outcome);
  if (losses) return `${banks} ${holds}, and ${losses}.`;
  const price = settings.objective === 'cost' ? priceOf(problem, after) : null;
  return `${banks} ${holds}${price === null ? '' : `, for ${objectiveText(outcome, price)}`}.`;
}

function failureHeadline(outcome: Outcome, beyond: Violation[]): string {
  const { problem, before, after, proof, modelObjective, cutShort } = outcome;
  const { violations, rows } = after;
  const model = MODEL_TITLES[proof.model];
  if (typeof modelObjective === 'number')
    return `The plan of ${model}, with ${count(rows.length, 'bank')}, fails in AC. ${violations[0].message}`;
  if (modelObjective === null)
    return proof.done ? `There is no plan in ${model}.` : `No plan was found in ${model} in the time given.`;
  if (beyond.length && !after.states[0]) return `There is no network to place banks in. ${beyond[0].message}`;
  const losses = lossChange(outcome);
  const rest = `${rows.length ? `With ${count(rows.length, 'new bank')}, every` : 'Every'} other limit is met${losses ? `, and ${losses}` : ''}.`;
  const some = `${count(violations.length, 'violation')} which the network already has${violations.length > 1 ? '. The worst' : ''}`;
  if (beyond.length === violations.length) return `No bank can mend ${some}: ${beyond[0].message} ${rest}`;
  const within = problem.settings.maxBanks === null ? '' : ` of up to ${count(problem.maxBanks, 'bank')}`;
  const none = `No placement${within} was found${cutShort ? ' in the time given' : ''}`;
  const old = new Set(before.violations.map(placeOf));
  const { kind, message } = violations[0];
  if (kind !== 'no-convergence' && violations.every((violation) => old.has(placeOf(violation))))
    return `${none} that mends ${some}: ${message} ${rest}`;
  const nearest = rows.length
    ? `The nearest, with ${count(rows.length, 'bank')}, leaves ${count(violations.length, 'violation')}. `
    : '';
  return `${none} that meets every limit. ${nearest}${message}`;
}

function placeOf({ kind, elements, value, limit }: Violation): string {
  return `${kind} ${elements.at(0)?.id} ${value! > limit!}`;
}

/** What to try where there is no valid plan. */
function advice({ problem, after }: Outcome, beyond: Violation[]): Finding[] {
  const { sites, settings, offer, network } = problem;
  const rest = after.violations.filter((violation) => !beyond.includes(violation));
  const about = (wanted: (violation: Violation) => boolean, message: string, among = rest): Finding[] => {
    const elements = among.filter(wanted).flatMap((violation) => violation.elements);
    return elements.length ? [finding(message, elements.slice(0, 50))] : [];
  };
  const isAbove = ({ value, limit }: Violation): boolean => value! > limit!;
  const levers = [
    settings.maxBanks !== null && after.rows.length >= settings.maxBanks && 'more banks',
    (!after.rows.length || after.rows.some(({ mvar }) => mvar >= offer.largest)) && 'larger banks',
    offer.isDiscrete && 'finer sizes',
    (network.buses.some((bus) => bus.banksAllowed) || !sites.length) && 'banks at more buses',
    'a wider band',
  ].filter(Boolean);
  return [
    ...about(
      ({ kind }) => kind === 'unsupplied',
      'Connect the buses that have no supply. This study solves only the existing network, without candidates.',
      beyond,
    ),
    ...about(
      ({ kind }) => kind !== 'unsupplied',
      "A generator's set-point or schedule is itself outside a limit, and this study moves neither. Change it, or the limit.",
      beyond,
    ),
    ...about(
      (each) => each.kind === 'no-convergence' || (each.kind === 'voltage' && !isAbove(each)),
      `Some voltages stay too low. Try allowing ${levers.join(', or ')}.`,
    ),
    ...about(
      (each) => each.kind === 'voltage' && isAbove(each),
      'Capacitors only raise voltages. One that is too high needs a lower set-point, another tap or a reactor.',
    ),
    ...about(
      (each) => each.kind === 'reactive-power' && !isAbove(each),
      'A generator already absorbs more than it can, and banks would add to that. Raise its set-point or add a reactor.',
    ),
    ...about(
      (each) => each.kind === 'reactive-power' && isAbove(each),
      'A generator gives more reactive power than it can. Allow banks at its own bus, or lower its set-point.',
    ),
    ...about(
      ({ kind }) => ['rating', 'angle', 'active-power'].includes(kind),
      'Banks do little for active power. An overload of it needs another schedule or another line.',
    ),
  ];
}

function proofFindings(outcome: Outcome, { status, bound }: Optimization): Finding[] {
  const { problem, proof, after, modelObjective } = outcome;
  const model = MODEL_TITLES[proof.model];
  const but = proof.rejected
    ? `, apart from ${count(proof.rejected, 'placement')} that did no better in AC`
    : '';
  const caveat = 'That is no proof about AC, which the model only approximates.';
  if (status === 'optimal')
    return after.rows.length ? [finding(`No plan is better in ${model}${but}. ${caveat}`)] : [];
  if (status === 'infeasible')
    return proof.done && proof.bound === null && modelObjective === undefined
      ? [finding(`There is no plan in ${model}${but}. ${caveat}`)]
      : [];
  if (status !== 'feasible') return [];
  const withLosses = problem.settings.objective === 'cost' && problem.weighsLosses ? ', losses included' : '';
  const floor =
    bound === null
      ? 'There is no bound.'
      : `No plan in ${model} does better than ${objectiveText(outcome, bound)}${withLosses}${but}.`;
  const more = problem.settings.repair ? ', and a longer time limit lets the search try for longer' : '';
  return [finding(`${floor} A better plan than this one may exist${more}.`)];
}

function assumptions({ problem, after }: Outcome): Finding[] {
  const { settings, offer, network, sites, scenarios } = problem;
  const picked = network.buses.some((bus) => bus.banksAllowed);
  return [
    picked
      ? `Banks may stand at the ${count(sites.length, 'bus', 'buses')} where they are allowed.`
      : `No bus is marked for banks, so they may stand at any of the ${count(sites.length, 'bus', 'buses')} with no running generator.`,
    settings.objective === 'losses' &&
      settings.maxBanks === null &&
      after.rows.length > 3 &&
      'Nothing limits the number of banks, so even a small saving buys one. Set the most banks, or choose least cost with a lifetime.',
    settings.objective === 'cost' &&
      !offer.hasPrices &&
      'The catalogue has no bank types, so the cost is the MVAr installed.',
    settings.objective === 'cost' &&
      offer.hasPrices &&
      !offer.types &&
      "Prices follow a straight line fitted to the catalogue's.",
    scenarios.length > 1 &&
      'In each scenario the schedule stays as drawn, and the reference bus takes up the change in load.',
    after.rows.some((row) => !row.inService) &&
      'A bank that is off at the loads as drawn is not in the exported Bs.',
  ].flatMap((message) => (message ? finding(message) : []));
}

function optimizationOf(
  { problem, after, proof, modelObjective }: Outcome,
  beyond: Violation[],
): Optimization {
  const hasPlan = modelObjective === undefined ? !after.violations.length : modelObjective !== null;
  const boundModel = proof.model;
  if (!hasPlan) {
    const isProven = beyond.length > 0 || (proof.done && proof.bound === null);
    return { status: isProven ? 'infeasible' : 'no-solution', objective: null, bound: null, boundModel };
  }
  const objective = modelObjective ?? objectiveOf(problem, after)!;
  const bound = proof.bound === null ? null : Math.min(proof.bound, objective);
  return { status: proof.done && bound !== null ? 'optimal' : 'feasible', objective, bound, boundModel };
}

export function capacitorResult(context: StudyContext, outcome: Outcome): StudyResult {
  const { problem, before, after } = outcome;
  const beyond = after.violations.filter((violation) => isBeyondBanks(problem, violation));
  const optimization = optimizationOf(outcome, beyond);
  const holds = !after.violations.length;
  return studyResult(context, {
    answered: holds,
    headline: holds ? successHeadline(outcome) : failureHeadline(outcome, beyond),
    optimization,
    solutions: [planSolution(problem, before, after)],
    charts: profiles(problem, before, after),
    findings: [
      ...(problem.settings.repair ? advice(outcome, beyond) : []),
      ...proofFindings(outcome, optimization),
      ...assumptions(outcome),
      ...unsolvedEquipment(problem.network),
    ],
    details: {
      capacitors: after.plan.banks.map(({ bus, mvar, duty }) => ({
        bus: problem.network.buses[bus].number,
        mvar,
        ...(duty > 0 && { onIn: scenariosOn(problem, duty) }),
      })),
      lossesMw: after.states[0]?.lossesMw ?? null,
      lossesBeforeMw: before.states[0]?.lossesMw ?? null,
    },
  });
}
