import type { CandidateUnit, CostCurve, Generator } from '../../../src-shared/network.ts';
import { DEAD } from '../../flow/point.ts';
import { costSegments, hourlyCost } from '../cost-curves.ts';
import type { CostSegment } from '../cost-curves.ts';
import type { DesignProblem, Plan, UnitOption } from './problem.ts';

/** An existing generator, or all built units of one type at one site. Its data are those of one unit. */
export interface Member {
  index: number;
  bus: number;
  row: Generator | CandidateUnit;
  /** Null for an existing generator. */
  option: UnitOption | null;
  /** The active limits, made finite. */
  lowMw: number;
  highMw: number;
  curve: CostCurve | null;
  /** From `lowMw` up. Cheaper segments are loaded first. */
  segments: CostSegment[];
}

/** Segments of one price are loaded together, in proportion to their widths. */
type Tier = { member: number; widthMw: number }[];

interface Group {
  members: Member[];
  tiers: Tier[];
}

const CHORDS = 8;

function groupOf(members: Member[]): Group {
  const segments = members.flatMap(({ index, segments }) =>
    segments.map((segment) => ({ member: index, ...segment })),
  );
  segments.sort((a, b) => a.pricePerMwh - b.pricePerMwh);
  return {
    members,
    tiers: [...Map.groupBy(segments, (segment) => segment.pricePerMwh.toPrecision(9)).values()],
  };
}

export function unitCurve({ costPerMwh }: CandidateUnit): CostCurve {
  return { model: 'polynomial', startup: 0, shutdown: 0, values: [costPerMwh, 0] };
}

/**
 * Shares output among a plan's generators: by merit order once operation has a cost, and until then
 * as near to the file's schedule as the load allows.
 */
export class Fleet {
  readonly members: Member[];
  /** How many units of each member run. */
  readonly counts: Int32Array;
  /** Of one unit of each member. */
  readonly outputMw: Float64Array;
  private readonly all: Group;
  private readonly byBus: [bus: number, group: Group][];

  constructor({ network, grid, existing, units, settings, peakLoad }: DesignProblem) {
    const ample = (2 * Math.abs(peakLoad) + 1) * grid.baseMva;
    const member = (
      row: Member['row'],
      option: UnitOption | null,
      curve: CostCurve | null,
      scheduledMw: number,
    ): Omit<Member, 'index'> => {
      const lowMw = Number.isFinite(row.pMinMw) ? row.pMinMw : -ample;
      const highMw = Math.max(lowMw, Number.isFinite(row.pMaxMw) ? row.pMaxMw : ample);
      const keptMw = Math.max(lowMw, Math.min(highMw, scheduledMw));
      const segments = settings.lifetime
        ? costSegments(curve, lowMw, highMw, CHORDS)
        : [
            { widthMw: keptMw - lowMw, pricePerMwh: 0 },
            { widthMw: highMw - keptMw, pricePerMwh: 1 },
          ];
      return { bus: grid.busIndex.get(row.busId)!, row, option, lowMw, highMw, curve, segments };
    };
    this.members = [
      ...network.generators
        .filter((unit) => unit.inService)
        .map((unit) => member(unit, null, unit.activeCost, unit.pMw)),
      ...units.map((option) => member(option.unit, option, unitCurve(option.unit), 0)),
    ]
      .filter(({ bus }) => existing.role[bus] !== DEAD)
      .map((each, index) => ({ ...each, index }));
    this.counts = new Int32Array(this.members.length);
    this.outputMw = new Float64Array(this.members.length);
    this.all = groupOf(this.members);
    this.byBus = [...Map.groupBy(this.members, ({ bus }) => bus)].map(([bus, members]) => [
      bus,
      groupOf(members),
    ]);
  }

  /** Runs what the plan has at the buses in use, less one unit of the member `lost` where that is not -1. */
  commit(plan: Plan, inUse: Uint8Array, lost: number): void {
    for (const { index, option, bus } of this.members) {
      this.counts[index] = (option ? plan[option.at] : inUse[bus]) - (index === lost ? 1 : 0);
    }
  }

  /** Returns what is left over beyond the fleet's limits. */
  dispatch(totalMw: number): number {
    return this.share(this.all, totalMw);
  }

  /** Shares each bus's generation, given in per unit, among its units. */
  split(generated: Float64Array, baseMva: number): void {
    for (const [bus, group] of this.byBus) this.share(group, generated[bus] * baseMva);
  }

  /** Of the last dispatch or split. An existing generator costs its no-load figure even where it is not connected. */
  hourlyCost(): number {
    let cost = 0;
    for (const { index, option, curve } of this.members) {
      const count = this.counts[index];
      cost += count ? count * hourlyCost(curve, this.outputMw[index]) : option ? 0 : hourlyCost(curve, 0);
    }
    return cost;
  }

  private share({ members, tiers }: Group, totalMw: number): number {
    const { counts, outputMw } = this;
    let left = totalMw;
    for (const { index, lowMw } of members) left -= counts[index] * (outputMw[index] = lowMw);
    for (const tier of tiers) {
      if (left <= 0) break;
      let room = 0;
      for (const { member, widthMw } of tier) room += counts[member] * widthMw;
      if (room === 0) continue;
      const filled = Math.min(1, left / room);
      for (const { member, widthMw } of tier) outputMw[member] += filled * widthMw;
      left -= filled * room;
    }
    return left;
  }
}
