import { describeElement, findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import { plannedNetwork } from '../../../src-shared/plans.ts';
import type { Figure, ResultRow, ResultTable, Solution } from '../../../src-shared/results.ts';
import { capitalize, costUnitLabel } from '../../../src-shared/text.ts';
import { nameBuses } from '../../flow/diagnosis.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import { flowState } from '../../flow/state.ts';
import { newSolution, stateFigures } from '../result.ts';
import { constructionCost } from './problem.ts';
import type { DesignProblem, Option } from './problem.ts';
import type { VerifiedPlan } from './verify.ts';

export interface CostBreakdown {
  constructionCost: number;
  /** Present values. Both are 0 until a lifetime is set. */
  operatingCost: number;
  lossCost: number;
}

export function costBreakdown(problem: DesignProblem, { judged }: VerifiedPlan): CostBreakdown {
  const construction = constructionCost(problem, judged.plan);
  return {
    constructionCost: construction,
    operatingCost: judged.cost - construction - judged.lossCost,
    lossCost: judged.lossCost,
  };
}

/** Small costs, such as those in millions, keep their decimals. */
export function costDecimals(cost: number): number {
  return Math.abs(cost) >= 1e4 || Math.abs(cost - Math.round(cost)) < 1e-6
    ? 0
    : Math.abs(cost) >= 1e3
      ? 1
      : 3;
}

export function costFigure({ network }: DesignProblem, label: string, value: number, hint?: string): Figure {
  return {
    label,
    value,
    unit: costUnitLabel(network.properties),
    decimals: costDecimals(value),
    ...(hint && { hint }),
  };
}

function costFigures(problem: DesignProblem, plan: VerifiedPlan): Figure[] {
  const { constructionCost, operatingCost, lossCost } = costBreakdown(problem, plan);
  const construction = costFigure(problem, 'Construction cost', constructionCost);
  const { lifetime, discountRate } = problem.settings;
  if (!lifetime) return [construction];
  const hint = `Present value over ${lifetime} years at ${Number((100 * discountRate).toPrecision(6))}% a year.`;
  return [
    costFigure(problem, 'Total cost', plan.judged.cost),
    construction,
    costFigure(problem, 'Operating cost', operatingCost, hint),
    costFigure(problem, 'Cost of losses', lossCost, hint),
  ];
}

function billOfMaterials(
  problem: DesignProblem,
  { judged: { plan }, rows }: VerifiedPlan,
  reasons: Map<Option, string> | null,
): ResultTable {
  const { network, grid } = problem;
  const hasTypes = network.branches.some(({ candidate, typeId }) => candidate && typeId !== null);
  const row = (
    option: Option,
    name: string,
    size: string | null,
    elements: ElementRef[],
    type: string | null = null,
  ): ResultRow => ({
    cells: [
      capitalize(name),
      plan[option.at],
      size,
      plan[option.at] * option.cost,
      ...(reasons ? [reasons.get(option) ?? 'Not checked in the time left.'] : []),
      ...(hasTypes ? [type] : []),
    ],
    elements,
    without: rows[option.at].at(-1),
  });
  const isBuilt = ({ at }: Option): boolean => plan[at] > 0;
  const built = [
    ...problem.units
      .filter(isBuilt)
      .map((option) =>
        row(
          option,
          describeElement(network, { table: 'candidateUnits', id: option.unit.id }),
          `${option.unit.pMaxMw} MW`,
          rows[option.at],
        ),
      ),
    ...problem.circuits.filter(isBuilt).map((option) => {
      const { kind, typeId, lengthKm, ratingMva } = network.branches[option.branches[0]];
      const type =
        typeId && findRow(network, kind === 'transformer' ? 'transformerTypes' : 'conductors', typeId);
      const size = [
        ratingMva && `${Number(ratingMva.toPrecision(4))} MVA`,
        lengthKm && `${lengthKm.toFixed(1)} km`,
      ]
        .filter(Boolean)
        .join(', ');
      return row(
        option,
        describeElement(network, rows[option.at][0]),
        size || null,
        rows[option.at],
        type ? type.name : null,
      );
    }),
    ...problem.banks
      .filter(isBuilt)
      .map((option) =>
        row(option, `bank at ${nameBuses(grid, [option.bus])}`, `${option.type.mvar} MVAr`, rows[option.at]),
      ),
  ];
  const decimals = built.reduce((most, { cells }) => Math.max(most, costDecimals(cells[3] as number)), 0);
  return {
    title: 'What to build',
    columns: [
      { label: 'Equipment' },
      { label: 'Count', decimals: 0 },
      { label: 'Size' },
      { label: 'Cost', unit: costUnitLabel(network.properties), decimals },
      ...(reasons ? [{ label: 'What breaks with one fewer' }] : []),
      ...(hasTypes ? [{ label: 'Type' }] : []),
    ],
    rows: built,
  };
}

function loadCaseTable({ network, loadCases }: DesignProblem, { states }: VerifiedPlan): ResultTable {
  const figures = states.map((state) => (state ? stateFigures(network, state) : []));
  const columns = figures
    .reduce((a, b) => (b.length > a.length ? b : a))
    .map(({ label, unit, decimals }) => ({ label, unit, decimals }));
  return {
    title: 'Load cases in AC',
    columns: [{ label: 'Load case' }, { label: 'Load factor', decimals: 3 }, ...columns],
    rows: loadCases.map(({ label, factor }, at) => ({
      cells: [label, factor, ...columns.map((_, column) => figures[at][column]?.value ?? null)],
      elements: [],
    })),
  };
}

export function planSolution(
  problem: DesignProblem,
  plan: VerifiedPlan,
  label: string,
  reasons: Map<Option, string> | null = null,
): Solution {
  const {
    judged,
    changes,
    rows,
    violations,
    states: [ac],
  } = plan;
  const { equations } = problem.formulation;
  const linear = solveNetwork(plannedNetwork(problem.network, changes), { equations });
  return newSolution({
    label,
    changes,
    violations,
    ac,
    acValid: !violations.length,
    built: [
      ...problem.circuits.flatMap(({ at }) => rows[at].map((element) => ({ element, count: 1 }))),
      ...problem.units
        .filter(({ at }) => judged.plan[at])
        .map(({ at, unit }) => ({
          element: { table: 'candidateUnits' as const, id: unit.id },
          count: judged.plan[at],
        })),
    ],
    linear: linear.converged ? flowState(linear.grid, linear.point, equations) : null,
    figures: [...costFigures(problem, plan), ...(ac ? stateFigures(problem.network, ac) : [])],
    tables: [
      billOfMaterials(problem, plan, reasons),
      ...(problem.loadCases.length > 1 ? [loadCaseTable(problem, plan)] : []),
    ],
  });
}
