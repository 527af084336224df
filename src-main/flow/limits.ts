import { describeElement } from '../../src-shared/elements.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import type { Violation } from '../../src-shared/results.ts';
import { capitalize } from '../../src-shared/text.ts';
import { RADIANS_PER_DEGREE } from './grid.ts';
import type { Grid } from './grid.ts';
import { apparentFlow, DEAD } from './point.ts';
import type { Point } from './point.ts';

export type LimitKind = 'voltage' | 'rating' | 'angle' | 'active-power' | 'reactive-power';

/** A limit that is broken, in per unit or radians. `index` is that of a branch or a bus, by kind. */
export interface Breach {
  kind: LimitKind;
  index: number;
  value: number;
  limit: number;
}

export interface LimitRules {
  /** False skips voltages and reactive power, which a DC flow does not have. */
  reactive: boolean;
  /** Emergency ratings hold, and each voltage band is wider by `band` at both ends. */
  afterOutage: boolean;
  band: number;
}

export const INTACT: LimitRules = { reactive: true, afterOutage: false, band: 0 };

/** What is forgiven, in per unit: far below any meter, and above what solvers leave. */
export const VOLTAGE_TOLERANCE = 1e-6;
export const POWER_TOLERANCE = 1e-5;

export type BreachVisitor = (kind: LimitKind, index: number, value: number, limit: number) => void;

/** The one place that says which limits a solved point must meet. It allocates nothing. */
export function visitBreaches(grid: Grid, point: Point, rules: LimitRules, visit: BreachVisitor): void {
  const { role, running, vm, va, generatedP, generatedQ, branchOn } = point;
  for (let i = 0; i < grid.busCount; i++) {
    if (role[i] === DEAD) continue;
    if (rules.reactive)
      check(
        visit,
        'voltage',
        i,
        vm[i],
        grid.vmin[i] - rules.band,
        grid.vmax[i] + rules.band,
        VOLTAGE_TOLERANCE,
      );
    if (!running[i]) continue;
    check(visit, 'active-power', i, generatedP[i], point.pMin[i], point.pMax[i], POWER_TOLERANCE);
    if (rules.reactive)
      check(visit, 'reactive-power', i, generatedQ[i], point.qMin[i], point.qMax[i], POWER_TOLERANCE);
  }
  const ratings = rules.afterOutage ? grid.emergencyRating : grid.rating;
  for (let k = 0; k < grid.branchCount; k++) {
    if (!branchOn[k] || role[grid.from[k]] === DEAD) continue;
    if (ratings[k] < Infinity)
      check(visit, 'rating', k, apparentFlow(point, k), 0, ratings[k], POWER_TOLERANCE);
    if (grid.angleMin[k] === -Infinity && grid.angleMax[k] === Infinity) continue;
    check(
      visit,
      'angle',
      k,
      wrapAngle(va[grid.from[k]] - va[grid.to[k]]),
      grid.angleMin[k],
      grid.angleMax[k],
      VOLTAGE_TOLERANCE,
    );
  }
}

function check(
  visit: BreachVisitor,
  kind: LimitKind,
  index: number,
  value: number,
  low: number,
  high: number,
  tolerance: number,
): void {
  if (value > high + tolerance) visit(kind, index, value, high);
  else if (value < low - tolerance) visit(kind, index, value, low);
}

export function wrapAngle(angle: number): number {
  return Math.abs(angle) <= Math.PI ? angle : angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** What one per unit of excess weighs, so that 0.01 p.u. of voltage ranks with a 10% overload. */
export function breachWeight(kind: LimitKind, limit: number): number {
  if (kind === 'voltage') return 10;
  return kind === 'rating' ? 1 / limit : 1;
}

export function severityOf({ kind, value, limit }: Breach): number {
  return Math.abs(value - limit) * breachWeight(kind, limit);
}

/** Worst first. */
export function findBreaches(grid: Grid, point: Point, rules: LimitRules): Breach[] {
  const breaches: Breach[] = [];
  visitBreaches(grid, point, rules, (kind, index, value, limit) =>
    breaches.push({ kind, index, value, limit }),
  );
  return breaches.sort((a, b) => severityOf(b) - severityOf(a));
}

export function busRef({ network }: Grid, i: number): ElementRef {
  return { table: 'buses', id: network.buses[i].id };
}

export function branchRef({ network }: Grid, k: number): ElementRef {
  return { table: 'branches', id: network.branches[k].id };
}

export function describeBreach(grid: Grid, { kind, index, value, limit }: Breach): Violation {
  const element = kind === 'rating' || kind === 'angle' ? branchRef(grid, index) : busRef(grid, index);
  const scale = kind === 'voltage' ? 1 : kind === 'angle' ? 1 / RADIANS_PER_DEGREE : grid.baseMva;
  const unit = {
    voltage: ' p.u.',
    angle: '°',
    rating: ' MVA',
    'active-power': ' MW',
    'reactive-power': ' MVAr',
  }[kind];
  // Enough decimals that the value never reads the same as its limit.
  const decimals = Math.max(
    kind === 'voltage' ? 3 : 1,
    Math.ceil(-Math.log10(Math.abs(value - limit) * scale)),
  );
  const actual = `${(value * scale).toFixed(decimals)}${unit}`;
  const allowed = `${Number((limit * scale).toFixed(decimals))}${unit}`;
  const beyond = `${value > limit ? 'above' : 'below'} its limit of ${allowed}`;
  const name = describeElement(grid.network, element);
  const message =
    kind === 'voltage'
      ? `${capitalize(name)} is at ${actual}, ${beyond}`
      : kind === 'rating'
        ? `${capitalize(name)} carries ${actual}, ${Number((100 * (value / limit - 1)).toPrecision(2))}% over its rating of ${allowed}`
        : kind === 'angle'
          ? `The angle across ${name} is ${actual}, ${beyond}`
          : `Generation at ${name} is ${actual}, ${beyond}`;
  return {
    kind,
    message: message.endsWith('.') ? message : `${message}.`,
    elements: [element],
    value: value * scale,
    limit: limit * scale,
    without: null,
  };
}

/** A violation that no single number describes. */
export function fault(kind: Violation['kind'], message: string, elements: ElementRef[]): Violation {
  return { kind, message, elements, value: null, limit: null, without: null };
}
