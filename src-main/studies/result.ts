import type { ElementRef } from '../../src-shared/elements.ts';
import { windingsByStar } from '../../src-shared/equipment.ts';
import type { Network } from '../../src-shared/network.ts';
import type {
  Figure,
  Finding,
  FlowState,
  Progress,
  Solution,
  StudyResult,
} from '../../src-shared/results.ts';
import type { StudyContext } from './study.ts';

export function secondsSince({ startedAt }: StudyContext): number {
  return (Date.now() - startedAt) / 1000;
}

export function studyResult(
  context: StudyContext,
  fields: Pick<StudyResult, 'answered' | 'headline'> & Partial<StudyResult>,
): StudyResult {
  return {
    seconds: secondsSince(context),
    optimization: null,
    findings: [],
    solutions: [],
    figures: [],
    tables: [],
    charts: [],
    details: {},
    ...fields,
  };
}

export function report(context: StudyContext, fields: Pick<Progress, 'message'> & Partial<Progress>): void {
  context.report({
    fraction: null,
    seconds: secondsSince(context),
    secondsLeft: null,
    objective: null,
    bound: null,
    boundModel: null,
    ...fields,
  });
}

export function newSolution(fields: Pick<Solution, 'label'> & Partial<Solution>): Solution {
  return {
    changes: [],
    built: [],
    acValid: false,
    violations: [],
    ac: null,
    linear: null,
    figures: [],
    tables: [],
    ...fields,
  };
}

export function finding(message: string, elements: ElementRef[] = []): Finding {
  return { message, elements };
}

/** The few numbers that sum up a solved flow. A star point's voltage is no bus's, and is left out. */
export function stateFigures(network: Network, state: FlowState): Figure[] {
  const extreme = (values: number[], pick: (a: number, b: number) => number): number =>
    values.reduce((a, b) => pick(a, b));
  const stars = windingsByStar(network);
  const voltages = state.buses.filter(({ id }) => !stars.has(id)).map((bus) => bus.vm);
  const loadings = state.branches.map((branch) => branch.loading).filter((loading) => loading !== null);
  if (!voltages.length) return [];
  return [
    { label: 'Losses', value: state.lossesMw, unit: 'MW', decimals: state.lossesMw < 1 ? 4 : 2 },
    { label: 'Lowest voltage', value: extreme(voltages, Math.min), unit: 'p.u.', decimals: 4 },
    { label: 'Highest voltage', value: extreme(voltages, Math.max), unit: 'p.u.', decimals: 4 },
    ...(loadings.length
      ? [{ label: 'Highest loading', value: 100 * extreme(loadings, Math.max), unit: '%', decimals: 1 }]
      : []),
  ];
}

/** What a network holds that no flow takes into account. */
export function unsolvedEquipment(network: Network): Finding[] {
  const lines = network.carriedTables.find((table) => table.name === 'dcline')?.rows.length;
  if (!lines) return [];
  const subject = lines === 1 ? 'The DC line is' : `The ${lines} DC lines are`;
  return [finding(`${subject} kept for export and not solved: this result assumes no power over DC lines.`)];
}
