import { Random } from '../../numerics/random.ts';
import { isBetter } from './judge.ts';
import type { Judge, Judged } from './judge.ts';
import { Moves } from './moves.ts';
import { noNewBanks } from './problem.ts';
import type { Plan } from './problem.ts';

/** Shakes in a row that may find nothing before the search ends. */
const PATIENCE = 12;
const MOST_BANKS_SHAKEN = 3;

/** A local search in AC. It adds, moves, resizes and drops banks, and shakes the best plan to find a better one. */
export class Search {
  best: Judged;
  private readonly judge: Judge;
  private readonly moves: Moves;
  private readonly timeIsUp: () => boolean;
  private readonly random = new Random(1);

  /** `timeIsUp` is called often, so it may also report. */
  constructor(judge: Judge, timeIsUp: () => boolean) {
    this.judge = judge;
    this.timeIsUp = timeIsUp;
    this.moves = new Moves(judge, timeIsUp);
    this.best = judge.judge(noNewBanks(judge.problem));
  }

  /** Takes a plan from elsewhere, sizes it in AC, and keeps it if it is the best. Returns it as sized. */
  consider(plan: Plan): Judged {
    const judged = this.judge.judge(plan);
    return this.keep(plan.banks.length ? this.moves.resize(judged, plan.banks[0].bus) : judged);
  }

  /** After the limits have changed. */
  rejudge(): void {
    this.best = this.judge.judge(this.best.plan, this.best);
  }

  /** Adds banks to the best plan while that helps. */
  grow(): void {
    this.addWhileBetter(this.tweak(this.best), this.judge.problem.maxBanks);
  }

  /** Goes on until shaking stops helping, or has not helped for `patienceMs`. */
  improve(patienceMs: number): void {
    const { maxBanks, settings } = this.judge.problem;
    this.descend(this.best, maxBanks, this.timeIsUp);
    let improvedAt = Date.now();
    const hasStalled = (): boolean => this.timeIsUp() || Date.now() - improvedAt > patienceMs;
    for (let failures = 0; failures < PATIENCE && this.best.plan.banks.length && !hasStalled(); failures++) {
      const before = this.best;
      const fewer = settings.objective === 'count' || (settings.objective === 'cost' && failures % 2 === 0);
      const most = before.severity === 0 && fewer ? before.plan.banks.length - 1 : maxBanks;
      this.descend(this.shake(before, most), most, hasStalled);
      const { severity, objective } = this.best;
      const gain = before.severity > 0 ? 1 - severity / before.severity : 1 - objective / before.objective;
      if (gain > Math.max(settings.gap, 1e-6)) [failures, improvedAt] = [-1, Date.now()];
    }
  }

  private keep(judged: Judged): Judged {
    if (isBetter(judged, this.best)) this.best = judged;
    return judged;
  }

  /** Takes out a few neighbouring banks, and makes up for them at other buses. */
  private shake(from: Judged, most: number): Judged {
    const { banks } = from.plan;
    const { bus } = banks[this.random.below(banks.length)];
    const count = 1 + this.random.below(MOST_BANKS_SHAKEN);
    const out = this.moves.nearest(banks, bus, count).map((bank) => bank.bus);
    return this.addWhileBetter(this.keep(this.moves.resize(this.moves.without(from, out), bus)), most, out);
  }

  private addWhileBetter(from: Judged, most: number, barred: number[] = []): Judged {
    const { weighsLosses } = this.judge.problem;
    let now = from;
    // A bank may take the place of others as it is sized, so the count alone would not end this.
    while (now.plan.banks.length < most && (now.severity > 0 || weighsLosses) && !this.timeIsUp()) {
      const next = this.moves.add(now, barred);
      if (!next || !isBetter(next, now)) break;
      now = this.keep(next);
    }
    return now;
  }

  private tweak(from: Judged): Judged {
    if (from.severity === Infinity) return from;
    for (const next of this.moves.tweaks(from)) {
      if (this.timeIsUp()) break;
      if (isBetter(next, from)) return this.tweak(this.keep(next));
    }
    return from;
  }

  /** Drops or moves one bank after another until none gains by it. */
  private descend(from: Judged, most: number, mustEnd: () => boolean): void {
    const { moves } = this;
    let now = from;
    for (let before: Judged | null = null; now !== before && !mustEnd();) {
      before = now;
      for (const { bus } of before.plan.banks) {
        if (mustEnd()) return;
        const rest = moves.without(now, [bus]);
        const dropped = now.severity === 0 ? moves.resize(rest, bus) : rest;
        const next = now.severity === 0 && isBetter(dropped, now) ? dropped : this.refill(rest, most, bus);
        if (next && isBetter(next, now)) now = this.keep(next);
      }
      now = this.addWhileBetter(this.tweak(now), most);
    }
  }

  private refill(rest: Judged, most: number, near: number): Judged | null {
    return rest.plan.banks.length < most ? this.moves.add(rest, [], near) : null;
  }
}
