import { breachWeight, severityOf } from '../../flow/limits.ts';
import type { Breach } from '../../flow/limits.ts';
import { PQ, SLACK } from '../../flow/point.ts';
import type { Bench, Judge, Judged } from './judge.ts';

type PlacedBreach = Breach & { bench: Bench };

/** The room that a widened limit leaves beyond what was reached: a share of the excess, and 0.0005 p.u. or its like. */
const ROOM_SHARE = 0.02;
const ROOM = 0.005;
/** Beside a large breach, a small one may only look stubborn. It gets another try once the large one is waived. */
const STUBBORN_SHARE = 0.3;

/** It is a set-point or a schedule that breaks the limit, and this study moves neither. */
export function isScheduled(
  { kind, index }: Pick<Breach, 'kind' | 'index'>,
  { role }: Bench['point'],
): boolean {
  if (kind === 'voltage') return role[index] !== PQ;
  return kind === 'active-power' ? role[index] !== SLACK : kind === 'reactive-power' && role[index] === PQ;
}

function widen({ kind, index, value, limit, bench: { grid, point } }: PlacedBreach): void {
  const [lower, upper] = {
    voltage: [grid.vmin, grid.vmax],
    rating: [grid.rating, grid.rating],
    angle: [grid.angleMin, grid.angleMax],
    'active-power': [point.pMin, point.pMax],
    'reactive-power': [point.qMin, point.qMax],
  }[kind];
  const room = ROOM_SHARE * Math.abs(value - limit) + ROOM / breachWeight(kind, limit);
  if (value > limit) upper[index] = value + room;
  else lower[index] = value - room;
}

/**
 * Sets aside limits that banks cannot meet, so that the search can still make the best of the rest.
 * Only the search sees this. The verdict on a plan is always by the real limits.
 */
export class Waivers {
  /** Whether any limit has been set aside. */
  any = false;
  private readonly judge: Judge;
  /** Null where the network has no solution without banks. */
  private readonly brokenAtFirst: Set<string> | null;

  constructor(judge: Judge, start: Judged) {
    this.judge = judge;
    this.brokenAtFirst =
      start.severity < Infinity ? new Set(judge.breaches(start).map((breach) => this.key(breach))) : null;
    this.waiveScheduled(start);
  }

  waiveScheduled(judged: Judged): void {
    const found = this.judge.breaches(judged).filter((breach) => isScheduled(breach, breach.bench.point));
    found.forEach(widen);
    this.any ||= found.length > 0;
  }

  /** Widens the worst limits that the nearest plan leaves broken, but none that banks broke. Says whether there was one. */
  waiveStubborn(nearest: Judged): boolean {
    const old = this.judge
      .breaches(nearest)
      .filter((each) => this.brokenAtFirst?.has(this.key(each)) ?? true);
    const worst = old.reduce((most, breach) => Math.max(most, severityOf(breach)), 0);
    const found = old.filter((breach) => severityOf(breach) >= STUBBORN_SHARE * worst);
    found.forEach(widen);
    this.any ||= found.length > 0;
    return found.length > 0;
  }

  private key({ kind, index, value, limit, bench }: PlacedBreach): string {
    return `${this.judge.benches.indexOf(bench)} ${kind} ${index} ${value > limit}`;
  }
}
