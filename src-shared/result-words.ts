import { showNumber } from './editing/field.ts';
import type { Figure, Optimization } from './results.ts';
import { settingFields } from './studies/definition.ts';
import { STUDIES } from './studies/index.ts';
import type { StudyId } from './studies/index.ts';
import { formatNumber } from './text.ts';

/** A number of any size, such as an objective, whose decimals nobody has stated. */
export function showAmount(value: number): string {
  return Math.abs(value) >= 1000 ? formatNumber(value) : showNumber(value, 4);
}

export function showCell(value: number | string | null, decimals?: number): string {
  if (typeof value !== 'number') return value ?? '';
  return decimals === undefined ? showAmount(value) : formatNumber(value, decimals);
}

export function showFigure({ value, decimals, unit }: Figure): string {
  return `${showCell(value, decimals)} ${unit ?? ''}`.trim();
}

/** For studies that offer no choice of model. */
const FIXED_MODELS: Record<string, string> = {
  lpac: 'LPAC',
  lolin: 'LOLIN',
  'linearized-ac': 'linearized AC',
};

/** What the study's form calls a model, or the short name that it gives in brackets. */
export function modelName(study: StudyId, model: string): string {
  const choice = settingFields(STUDIES[study]).find(({ choices }) => choices?.[model])?.choices?.[model];
  if (!choice) return FIXED_MODELS[model] ?? model;
  return (
    /\(([A-Z]+)\)$/.exec(choice)?.[1] ?? choice.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())
  );
}

/** What the solver proved, always with the model that it was proved in. */
export function proofOf(study: StudyId, { status, bound, boundModel }: Optimization): string {
  const model = `the ${modelName(study, boundModel)} model`;
  if (boundModel === 'ac')
    return status === 'optimal' ? 'Optimal in AC: every choice was solved.' : 'No plan holds in AC.';
  if (status === 'optimal') return `Optimal in ${model}. That is no proof that it is the best in AC.`;
  if (status === 'infeasible') return `No plan exists in ${model}. That is no proof that none exists in AC.`;
  const outcome = status === 'feasible' ? 'Not proven optimal.' : 'No plan was found, but one may exist.';
  return bound === null ? outcome : `${outcome} The bound of ${showAmount(bound)} holds in ${model} only.`;
}
