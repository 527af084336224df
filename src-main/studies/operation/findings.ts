import { describeElement } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Finding } from '../../../src-shared/results.ts';
import { count, formatNumber, listed } from '../../../src-shared/text.ts';
import { branchRef } from '../../flow/limits.ts';
import { finding } from '../result.ts';
import type { LinearAnswer } from './linear-stage.ts';
import type { Operation } from './operate.ts';
import type { Question } from './step.ts';

/** What the search did and did not establish. */
export function searchFindings(
  { linear, cost, cutShort }: Pick<Operation, 'cost' | 'cutShort'> & { linear: Pick<LinearAnswer, 'status'> },
  title: string,
  repair: boolean,
): Finding[] {
  const model = `The ${title} model`;
  const messages: string[] = [];
  if (linear.status === 'infeasible')
    messages.push(`${model} has no answer. That is no proof about AC, which it only approximates.`);
  if (linear.status === 'stopped') messages.push(`${model} was not solved to the end.`);
  const given = linear.status === 'given';
  if (repair && given)
    messages.push("The search in AC began at the other solver's answer, and may have moved it.");
  if (repair && cost !== null)
    messages.push(
      !cutShort
        ? 'No small change improves this plan in AC.'
        : 'The search in AC was cut short, so a better plan may lie near this one.',
    );
  else if (repair && cutShort) messages.push('The time ran out before every limit was met. Allow more.');
  return messages.map((message) => finding(message));
}

export function fictitiousMw({ steps }: Question, { fictitious }: LinearAnswer): number {
  return fictitious.reduce((total, { p }) => total + p, 0) * steps[0].grid.baseMva;
}

export function fictitiousFindings(question: Question, linear: LinearAnswer, advice: string): Finding[] {
  if (!linear.fictitious.length) return [];
  const { grid } = question.steps[0];
  const branches = [...new Set(linear.fictitious.map(({ k }) => k))].map((k) => branchRef(grid, k));
  const steps = new Set(linear.fictitious.map(({ step }) => step)).size;
  const size = `${formatNumber(fictitiousMw(question, linear) / steps, 2)} MW`;
  const when = question.steps.length > 1 ? `, on average in ${count(steps, 'step')}` : '';
  const where = listed(
    branches.map((branch) => describeElement(grid.network, branch)),
    4,
  );
  const message = `The linear model invents ${size} of fictitious losses on ${where}${when}, since power has a negative price there.`;
  return [finding(`${message} ${advice}`, branches)];
}

export function uncostedFindings({ steps: [{ grid, sources }] }: Question): Finding[] {
  const free = sources.flatMap(({ generator, activeCost, pMin, pMax }): ElementRef[] =>
    generator && !activeCost && pMin < pMax ? [{ table: 'generators', id: generator.id }] : [],
  );
  if (!free.length) return [];
  const names = listed(
    free.map((unit) => describeElement(grid.network, unit)),
    4,
  );
  return [finding(`With no cost curve, the output of ${names} is taken as free.`, free)];
}

/** "€/MWh", or "per MWh" where the project names no currency. */
export function moneyPer(currency: string, unit: string): string {
  return currency ? `${currency}/${unit}` : `per ${unit}`;
}
