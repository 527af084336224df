import type { Draft } from './draft.ts';
import type { Judge } from './judge.ts';
import type { Shortlist } from './shortlist.ts';

const SLOTS = 2 ** 19;

/** The judge behind a cache, since a search meets the same plans again and again. Good plans go on the shortlist. */
export class Appraiser {
  /** Of the last draft. */
  runningCost = 0;
  /** How many plans have been solved, and not just looked up. */
  solved = 0;
  private readonly judge: Judge;
  private readonly shortlist: Shortlist;
  private readonly hashes = new Int32Array(2 * SLOTS);
  /** Negative where the size is only a floor, and NaN in an empty slot. */
  private readonly severities = new Float64Array(SLOTS).fill(NaN);
  private readonly runningCosts = new Float64Array(SLOTS);

  constructor(judge: Judge, shortlist: Shortlist) {
    this.judge = judge;
    this.shortlist = shortlist;
  }

  /** A severity above `ceiling` need not be exact. */
  severity({ plan, cost, hashLow, hashHigh }: Draft, ceiling: number): number {
    const { judge, hashes } = this;
    const slot = hashLow & (SLOTS - 1);
    const known = this.severities[slot];
    if (
      hashes[2 * slot] === hashLow &&
      hashes[2 * slot + 1] === hashHigh &&
      (known >= 0 || -known > ceiling)
    ) {
      this.runningCost = this.runningCosts[slot];
      return Math.abs(known);
    }
    const severity = judge.severity(plan, { ceiling });
    this.solved++;
    hashes[2 * slot] = hashLow;
    hashes[2 * slot + 1] = hashHigh;
    this.severities[slot] = judge.complete ? severity : -severity;
    this.runningCosts[slot] = this.runningCost = judge.runningCost;
    if (judge.complete && this.shortlist.wants(plan, cost + judge.runningCost, severity)) {
      this.shortlist.offer(judge.snapshot(plan, severity));
    }
    return severity;
  }
}
