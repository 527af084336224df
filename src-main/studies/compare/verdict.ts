import type { FlowState } from '../../../src-shared/results.ts';
import { capitalize, listed } from '../../../src-shared/text.ts';
import { MODELS } from '../flow/models.ts';
import type { ModelName } from '../flow/models.ts';
import type { ModelErrors } from './errors.ts';

/** One model's answer beside that of AC. */
export interface Trial {
  name: ModelName;
  solveMs: number;
  state: FlowState;
  errors: ModelErrors;
  /** False where it has no voltages and no reactive power. */
  reactive: boolean;
}

const GOOD_VOLTAGE = 0.01;
const GOOD_FLOW = 0.05;
const GOOD_LOSSES = 0.1;

export const STANDARD =
  `Good enough means every voltage within ${GOOD_VOLTAGE} p.u. of AC, and every active and reactive flow ` +
  `within ${100 * GOOD_FLOW}% of the largest flow. It is measured at today's loads, and errors grow with the load.`;

const flowScale = ({ errors }: Trial): number => Math.max(errors.pMw.scale, errors.qMvar.scale, 1e-9);
const flowError = (trial: Trial): number =>
  Math.max(trial.errors.pMw.max, trial.errors.qMvar.max) / flowScale(trial);
/** Up to 1 is good enough. */
const badness = (trial: Trial): number =>
  Math.max(trial.errors.vm.max / GOOD_VOLTAGE, flowError(trial) / GOOD_FLOW);

export const isGoodEnough = (trial: Trial): boolean => trial.reactive && badness(trial) <= 1;

const named = ({ name }: Trial): string => `the ${MODELS[name].title} model`;
/** Rounded up, since it follows "within". */
const atMost = (value: number, decimals: number): string =>
  (Math.max(1, Math.ceil(value * 10 ** decimals)) / 10 ** decimals).toFixed(decimals);
const accuracy = (trial: Trial): string =>
  `voltages within ${atMost(trial.errors.vm.max, 4)} p.u. and flows within ${atMost(100 * flowError(trial), 1)}% of the largest`;

/** Trials come simplest first. A model that must be given the AC voltages is never the first choice. */
export function verdict(trials: Trial[]): { choice: Trial | null; sentence: string } {
  const cold = trials.filter((trial) => trial.reactive && !MODELS[trial.name].needsAc);
  const choice = cold.find(isGoodEnough);
  if (choice)
    return {
      choice,
      sentence: `${capitalize(named(choice))} is good enough here, with ${accuracy(choice)}.`,
    };
  const warm = trials.find(isGoodEnough);
  if (warm) {
    const sentence = `No model is good enough here from a cold start. Given the AC voltages, ${named(warm)} is, with ${accuracy(warm)}.`;
    return { choice: warm, sentence };
  }
  const nearest = cold.toSorted((a, b) => badness(a) - badness(b)).at(0);
  const sentence = nearest ? ` The nearest is ${named(nearest)}, with ${accuracy(nearest)}.` : '';
  return { choice: null, sentence: `No linear model is good enough here: use AC.${sentence}` };
}

/** What the verdict leaves out: active flows alone, and losses. */
export function remarks(trials: Trial[], ac: FlowState): string[] {
  const dc = trials.find((trial) => !trial.reactive);
  const dcError = dc ? dc.errors.pMw.max / flowScale(dc) : 0;
  const seeLosses = trials
    .filter(({ state }) => Math.abs(state.lossesMw - ac.lossesMw) <= GOOD_LOSSES * Math.abs(ac.lossesMw))
    .map(({ name }) => MODELS[name].title);
  return [
    dc &&
      `For active flows alone, the DC model is ${dcError <= GOOD_FLOW ? '' : 'not '}good enough: it is off by up to ${atMost(100 * dcError, 1)}% of the largest flow.`,
    Math.abs(ac.lossesMw) > 1e-9 &&
      `Losses are within ${100 * GOOD_LOSSES}% in ${seeLosses.length ? `the ${listed(seeLosses, Infinity)} model${seeLosses.length > 1 ? 's' : ''}` : 'no linear model'}.`,
  ].filter((remark) => typeof remark === 'string');
}
