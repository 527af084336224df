import type { Draft } from './draft.ts';
import type { Judge } from './judge.ts';
import type { Shortlist } from './shortlist.ts';

const SLOTS = 2 ** 18;

/** The judge with a memory of bad plans, since a search meets the same ones again and again. Good plans go on the shortlist. */
export class Appraiser {
  /** How many plans have been solved, and not just looked up. */
  solved = 0;
  private readonly judge: Judge;
  private readonly shortlist: Shortlist;
  private readonly hashes = new Int32Array(2 * SLOTS);
  private readonly severities = new Float64Array(SLOTS);

  constructor(judge: Judge, shortlist: Shortlist) {
    this.judge = judge;
    this.shortlist = shortlist;
  }

  /** A verdict depends on the dispatch that it started from, so none is held against a plan for ever. */
  forget(): void {
    this.severities.fill(0);
  }

  /** Returns infinity for a severity above `ceiling`. Otherwise the judge is left with this draft. */
  severity({ plan, cost, hashLow, hashHigh }: Draft, ceiling: number): number {
    const { judge, hashes, severities, shortlist } = this;
    const slot = hashLow & (SLOTS - 1);
    if (hashes[2 * slot] === hashLow && hashes[2 * slot + 1] === hashHigh && severities[slot] > ceiling)
      return Infinity;
    const severity = judge.severity(plan, { ceiling, nearby: ceiling < Infinity });
    this.solved++;
    hashes[2 * slot] = hashLow;
    hashes[2 * slot + 1] = hashHigh;
    severities[slot] = severity;
    if (severity > ceiling || severity === Infinity) return Infinity;
    if (shortlist.wants(plan, cost + judge.runningCost, severity))
      shortlist.offer(judge.snapshot(plan, severity));
    return severity;
  }
}
