import type { Grid } from './grid.ts';
import type { Islands } from './islands.ts';
import { DEAD, PQ, PV, SLACK } from './point.ts';
import type { Point } from './point.ts';

/** A control that acts between solves of Newton's method. */
export interface OuterLoop {
  name: string;
  /** Looks at a solved point and may change what it asks. Returns why it cannot be met, where that is so. */
  adjust(point: Point): 'settled' | 'changed' | { failure: string };
}

const REACTIVE_SLACK_MVAR = 5e-6;

/**
 * MATPOWER's `pf.enforce_q_lims = 1`: every bus beyond its limit is fixed at it, all at once and for
 * good. A slack that is fixed hands its role to the island's first bus that still holds a voltage.
 */
export function reactiveLimits(grid: Grid, { labels }: Islands): OuterLoop {
  const tolerance = REACTIVE_SLACK_MVAR / grid.baseMva;
  return {
    name: 'reactive limits',
    adjust({ role, running, generatedP, generatedQ, scheduledP, scheduledQ, qMin, qMax }) {
      const lostSlacks: number[] = [];
      let changed = false;
      for (let i = 0; i < role.length; i++) {
        if (role[i] === DEAD || !running[i]) continue;
        const asked = role[i] === PQ ? scheduledQ[i] : generatedQ[i];
        const allowed = Math.max(qMin[i], Math.min(qMax[i], asked));
        if (Math.abs(allowed - asked) <= tolerance) continue;
        if (role[i] === SLACK) {
          scheduledP[i] = generatedP[i];
          lostSlacks.push(i);
        }
        role[i] = PQ;
        scheduledQ[i] = allowed;
        changed = true;
      }
      for (const lost of lostSlacks) {
        const first = (wanted: number): number =>
          role.findIndex((each, i) => each === wanted && labels[i] === labels[lost]);
        if (first(SLACK) >= 0) continue;
        if (first(PV) < 0)
          return { failure: 'every generator is at a reactive limit, so none is left to hold the voltage' };
        role[first(PV)] = SLACK;
      }
      return changed ? 'changed' : 'settled';
    },
  };
}

const SHARED_SLACK_TOLERANCE = 1e-7;

/** Moves what the slack gives beyond its schedule to all generators of its island, by their size and within their limits. */
export function sharedSlack({ labels, slacks }: Islands): OuterLoop {
  return {
    name: 'sharing the slack',
    adjust({ role, running, generatedP, scheduledP, pMin, pMax }) {
      const excess = new Float64Array(slacks.length);
      const weights = new Float64Array(slacks.length);
      role.forEach((each, i) => each === SLACK && (excess[labels[i]] += generatedP[i] - scheduledP[i]));
      const weightOf = (i: number): number => {
        const wanted = excess[labels[i]];
        const hasRoom = wanted > 0 ? scheduledP[i] < pMax[i] : scheduledP[i] > pMin[i];
        if (role[i] === DEAD || !running[i] || !hasRoom || Math.abs(wanted) < SHARED_SLACK_TOLERANCE)
          return 0;
        return Number.isFinite(pMax[i]) ? Math.max(pMax[i], 0) : Math.max(scheduledP[i], 1);
      };
      for (let i = 0; i < role.length; i++) weights[labels[i]] += weightOf(i);
      for (let i = 0; i < role.length; i++) {
        const weight = weightOf(i);
        if (!weight) continue;
        const moved = scheduledP[i] + (excess[labels[i]] * weight) / weights[labels[i]];
        scheduledP[i] = moved > scheduledP[i] ? Math.min(moved, pMax[i]) : Math.max(moved, pMin[i]);
      }
      return weights.some((weight) => weight > 0) ? 'changed' : 'settled';
    },
  };
}
