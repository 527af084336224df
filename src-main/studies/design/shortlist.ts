import type { JudgedPlan } from './judge.ts';
import type { Plan } from './problem.ts';

const PLANS_KEPT = 5;

function contains(larger: Plan, smaller: Plan): boolean {
  return larger.every((count, at) => count >= smaller[at]);
}

/** The few cheapest plans that hold. One that is only a cheaper plan with something added is not distinct. */
export class Shortlist {
  /** Cheapest first. */
  plans: JudgedPlan[] = [];
  /** While no plan holds, the one that comes nearest. */
  nearest: JudgedPlan | null = null;

  /** How often the best or the nearest plan has changed. */
  improvements = 0;

  get bestCost(): number {
    return this.plans[0]?.cost ?? Infinity;
  }

  /** No plan at this cost or above gets on the list. */
  get costToBeat(): number {
    return this.plans[PLANS_KEPT - 1]?.cost ?? Infinity;
  }

  wants(plan: Plan, cost: number, severity: number): boolean {
    if (severity > 0) return !this.plans.length && severity < (this.nearest?.severity ?? Infinity) * 0.999;
    const margin = 1e-9 * Math.abs(cost);
    return (
      cost + margin < this.costToBeat &&
      !this.plans.some((kept) => kept.cost <= cost + margin && contains(plan, kept.plan))
    );
  }

  offer(judged: JudgedPlan): void {
    if (!this.wants(judged.plan, judged.cost, judged.severity)) return;
    if (judged.severity > 0 || judged.cost < this.bestCost) this.improvements++;
    if (judged.severity > 0) this.nearest = judged;
    else {
      const distinct = this.plans.filter(
        (kept) => kept.cost < judged.cost || !contains(kept.plan, judged.plan),
      );
      this.plans = [...distinct, judged].sort((a, b) => a.cost - b.cost).slice(0, PLANS_KEPT);
    }
  }

  strike(judged: JudgedPlan): void {
    this.plans = this.plans.filter((kept) => kept !== judged);
    this.nearest ??= judged;
  }
}
