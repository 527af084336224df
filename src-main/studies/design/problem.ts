import { describeElement } from '../../../src-shared/elements.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Branch, CandidateUnit, Network, Row } from '../../../src-shared/network.ts';
import type { DesignSettings } from '../../../src-shared/studies/design.ts';
import { capitalize, formatNumber } from '../../../src-shared/text.ts';
import { acEquations } from '../../flow/equations.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import { compileGrid, isUsable } from '../../flow/grid.ts';
import type { Grid } from '../../flow/grid.ts';
import type { LimitRules } from '../../flow/limits.ts';
import { DEAD, scheduledPoint } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import type { Formulation } from '../../formulations/formulation.ts';
import { FORMULATIONS } from '../../formulations/index.ts';
import { loadCases } from '../load-cases.ts';
import type { LoadCase } from '../load-cases.ts';
import { checkLimits } from '../solvable.ts';

/** How many of each option are built, by the option's `at`. */
export type Plan = Int32Array;

export interface Option {
  at: number;
  min: number;
  max: number;
  /** Of one. */
  cost: number;
}

/** Identical parallel candidates are one option, so that no search tells apart which of them is built. */
export interface CircuitOption extends Option {
  /** In the order in which they are built. */
  branches: number[];
  from: number;
  to: number;
}

export interface UnitOption extends Option {
  bus: number;
  unit: CandidateUnit;
}

export interface BankOption extends Option {
  bus: number;
  type: Row<'bankTypes'>;
}

export interface DesignProblem {
  network: Network;
  settings: DesignSettings;
  grid: Grid;
  /** The existing network, with nothing built. */
  existing: Point;
  circuits: CircuitOption[];
  units: UnitOption[];
  banks: BankOption[];
  options: Option[];
  /** Buses that every plan must connect. The others may stay out. */
  mustServe: Uint8Array;
  /** How many circuits must cross every cut: 2 where no single loss may split the network. */
  connectivity: 1 | 2;
  loadCases: LoadCase[];
  /** The active load of the heaviest case, in per unit. */
  peakLoad: number;
  formulation: Formulation;
  /** The equations in which a plan must hold: AC, or without repair the linear model's own. */
  equations: FlowEquations;
  intactRules: LimitRules;
  outageRules: LimitRules;
}

const MOST_BANKS_OF_A_TYPE = 4;
const MOST_UNITS_OF_A_TYPE = 10_000;

function electricalKey(branch: Branch): string {
  const { fromBusId, toBusId, tap, shiftDeg, angleMinDeg, angleMaxDeg } = branch;
  const reversible = (tap || 1) === 1 && shiftDeg === 0 && angleMinDeg === -angleMaxDeg;
  const ends = reversible && fromBusId > toBusId ? [toBusId, fromBusId] : [fromBusId, toBusId];
  const { rPu, xPu, bPu, ratingMva, emergencyRatingMva, cost } = branch;
  return [
    ...ends,
    rPu,
    xPu,
    bPu,
    ratingMva,
    emergencyRatingMva,
    tap || 1,
    shiftDeg,
    angleMinDeg,
    angleMaxDeg,
    cost,
  ].join();
}

function circuitOptions(grid: Grid): Omit<CircuitOption, 'at'>[] {
  const { branches } = grid.network;
  const offered = [...branches.keys()].filter(
    (k) =>
      branches[k].candidate &&
      branches[k].pin !== 'forbidden' &&
      isUsable(grid, k) &&
      grid.from[k] !== grid.to[k],
  );
  return [...Map.groupBy(offered, (k) => electricalKey(branches[k])).values()].map((alike) => {
    const required = alike.filter((k) => branches[k].pin === 'required');
    return {
      branches: [...new Set([...required, ...alike])],
      from: grid.from[alike[0]],
      to: grid.to[alike[0]],
      min: required.length,
      max: alike.length,
      cost: branches[alike[0]].cost,
    };
  });
}

/** Each unit is a binary, so a count that stands for "no limit" is cut to far more than the load could use. */
function usefulCount({ maxUnits, pMaxMw }: CandidateUnit, peakMw: number): number {
  return Math.min(maxUnits, 20 + (pMaxMw > 0 ? Math.ceil((2 * Math.abs(peakMw)) / pMaxMw) : 0));
}

function refuseOffer(network: Network, { id }: CandidateUnit, complaint: string): never {
  throw new InputError(
    `${capitalize(describeElement(network, { table: 'candidateUnits', id }))} ${complaint}.`,
  );
}

function checkOffers(network: Network): void {
  for (const unit of network.candidateUnits) {
    const { pin, maxUnits, pMinMw, pMaxMw, qMinMvar, qMaxMvar } = unit;
    if (pin === 'required' && !maxUnits)
      refuseOffer(network, unit, 'is required, but at most 0 may be built');
    if (pin !== 'forbidden' && maxUnits && (pMinMw > pMaxMw || qMinMvar > qMaxMvar))
      refuseOffer(network, unit, 'has a lower limit above its upper limit');
  }
}

export function designProblem(network: Network, settings: DesignSettings): DesignProblem {
  checkLimits(network);
  checkOffers(network);
  const grid = compileGrid(network);
  const existing = scheduledPoint(grid);
  const alive = (bus: number): boolean => existing.role[bus] !== DEAD;
  const cases = loadCases(network, settings);
  const load = existing.loadP.reduce((total, each, i) => total + (alive(i) ? each : 0), 0);
  const peakLoad = Math.max(...cases.map(({ factor }) => factor * load));
  let at = 0;
  const circuits = circuitOptions(grid).map((option) => ({ ...option, at: at++ }));
  const units = network.candidateUnits
    .map((unit) => ({ unit, bus: grid.busIndex.get(unit.busId)! }))
    .filter(({ unit, bus }) => unit.pin !== 'forbidden' && unit.maxUnits > 0 && alive(bus))
    .map(({ unit, bus }) => ({
      unit,
      bus,
      at: at++,
      min: unit.pin === 'required' ? 1 : 0,
      max: usefulCount(unit, peakLoad * grid.baseMva),
      cost: unit.cost,
    }));
  const swarm = units.find(({ max }) => max > MOST_UNITS_OF_A_TYPE);
  if (swarm)
    refuseOffer(
      network,
      swarm.unit,
      `may be built over ${formatNumber(MOST_UNITS_OF_A_TYPE)} times. Allow fewer`,
    );
  const banks = network.buses.flatMap(({ banksAllowed }, bus) =>
    (banksAllowed && alive(bus) ? network.bankTypes : []).map((type) => ({
      type,
      bus,
      at: at++,
      min: 0,
      max: MOST_BANKS_OF_A_TYPE,
      cost: type.cost / network.properties.costUnit,
    })),
  );

  const { loadP, loadQ, pMin, pMax, qMin, qMax, branchOn } = existing;
  const cannotIdle = (i: number): boolean => pMin[i] > 0 || pMax[i] < 0 || qMin[i] > 0 || qMax[i] < 0;
  const mustServe = existing.role.map((_, i) =>
    Number(alive(i) && (loadP[i] !== 0 || loadQ[i] !== 0 || cannotIdle(i))),
  );
  branchOn.forEach((on, k) => on && (mustServe[grid.from[k]] = mustServe[grid.to[k]] = 1));
  for (const { min, from, to } of circuits) if (min) mustServe[from] = mustServe[to] = 1;
  for (const { min, bus } of units) if (min) mustServe[bus] = 1;

  const formulation = FORMULATIONS[settings.model];
  const equations = settings.repair ? acEquations : formulation.equations;
  const { reactive } = equations;
  return {
    network,
    settings,
    grid,
    existing,
    circuits,
    units,
    banks,
    options: [...circuits, ...units, ...banks],
    mustServe,
    connectivity: settings.twoConnected || settings.circuitOutages ? 2 : 1,
    loadCases: cases,
    peakLoad,
    formulation,
    equations,
    intactRules: { reactive, afterOutage: false, band: 0 },
    outageRules: { reactive, afterOutage: true, band: settings.outageBand },
  };
}

export function constructionCost({ options }: DesignProblem, plan: Plan): number {
  let cost = 0;
  for (const option of options) cost += option.cost * plan[option.at];
  return cost;
}

export function leastPlan({ options }: DesignProblem): Plan {
  return Int32Array.from(options, (option) => option.min);
}
