import { severityOf } from '../../flow/limits.ts';
import { distancesFrom } from '../../numerics/paths.ts';
import { isBetter } from './judge.ts';
import type { Judge, Judged } from './judge.ts';
import { LocalModel } from './local-model.ts';
import type { NewBank } from './problem.ts';

/** How many banks are sized together. The others keep their sizes meanwhile. */
const SIZED_TOGETHER = 16;
const SCREENED_TOGETHER = 7;
const MOST_SIZING_STEPS = 8;
/** The additions that look best in the local model go on to AC. */
const TRIED_IN_AC = 3;
/** Buses times sites that one addition may look at. In a larger network it looks near the trouble. */
const SCREENING_EFFORT = 4e5;
const FEWEST_SCREENED = 40;
const MOST_TROUBLE_SPOTS = 6;
/** As a share of the usual size. */
const NEGLIGIBLE = 1e-4;

/** The small changes that the search is made of. Each returns a plan as AC has judged it. */
export class Moves {
  private readonly judge: Judge;
  private readonly timeIsUp: () => boolean;
  private readonly impedances: Float64Array;
  private readonly distances = new Map<number, Float32Array>();

  constructor(judge: Judge, timeIsUp: () => boolean) {
    const { grid, scenarios } = judge.problem;
    this.judge = judge;
    this.timeIsUp = timeIsUp;
    this.impedances = grid.r.map((r, k) =>
      scenarios[0].point.branchOn[k] ? Math.hypot(r, grid.x[k]) : Infinity,
    );
  }

  withBanks(from: Judged, banks: NewBank[]): Judged {
    return this.judge.judge({ ...from.plan, banks }, from);
  }

  without(from: Judged, buses: number[]): Judged {
    return this.withBanks(
      from,
      from.plan.banks.filter(({ bus }) => !buses.includes(bus)),
    );
  }

  /** The banks that are electrically nearest to a bus. */
  nearest(banks: NewBank[], bus: number, most: number): NewBank[] {
    if (banks.length <= most) return banks;
    const away = (bank: NewBank): number => this.distancesFrom(bank.bus)[bus];
    return banks.toSorted((a, b) => away(a) - away(b)).slice(0, most);
  }

  /**
   * The best sizes for the banks near a bus: the local model proposes, AC answers, and the model is
   * built again there until the two agree. Sizes of any amount are then rounded in the same way.
   */
  resize(from: Judged, bus: number): Judged {
    const { offer, usualMvar } = this.judge.problem;
    const buses = new Set(this.nearest(from.plan.banks, bus, SIZED_TOGETHER).map((bank) => bank.bus));
    const isOnOffer = ({ plan }: Judged): boolean =>
      plan.banks.every(({ mvar }) => offer.nearest(mvar) === mvar);
    let best = isOnOffer(from) ? from : null;
    let now = from;
    for (let round = 0; round < MOST_SIZING_STEPS && now.severity < Infinity && !this.timeIsUp(); round++) {
      const free = now.plan.banks.filter((bank) => buses.has(bank.bus));
      const model = new LocalModel(this.judge, now);
      // Steps get shorter towards the end, in case they swing to and fro.
      const stiffness = 30 ** Math.max(0, round - 2);
      const sizes = offer.isDiscrete ? model.sizesOnOffer(free) : model.bestSizes(free, stiffness).sizes;
      const moved = Math.max(0, ...free.map(({ mvar }, j) => Math.abs(sizes[j] - mvar)));
      if (moved <= (now.severity > 0 ? 0 : NEGLIGIBLE * usualMvar) && best) break;
      const before = now;
      now = this.withSizes(now, free, sizes);
      if (!best || isBetter(now, best)) best = now;
      else if (Math.abs(now.severity - before.severity) < 1e-3 * before.severity) break;
    }
    const rounded = (): number[] => from.plan.banks.map(({ mvar }) => offer.nearest(mvar));
    return best ?? this.withSizes(from, from.plan.banks, rounded());
  }

  /** The plan with the one bank more that does it most good, or null where there is no site for one. */
  add(from: Judged, barred: number[] = [], hint = -1): Judged | null {
    const { levelCount } = this.judge.problem;
    if (from.severity === Infinity) return null;
    const { banks } = from.plan;
    const taken = new Set([...barred, ...banks.map(({ bus }) => bus)]);
    const sites = this.promisingSites(from, hint).filter((bus) => !taken.has(bus));
    const model = new LocalModel(this.judge, from);
    const options: { bus: number; free: NewBank[]; sizes: number[]; score: number }[] = [];
    for (const bus of sites) {
      if (this.timeIsUp()) return null;
      const near = this.nearest(banks, bus, SCREENED_TOGETHER);
      for (let duty = 0; duty < levelCount; duty++) {
        const free = [...near, { bus, mvar: 0, duty }];
        const predicted = model.bestSizes(free);
        if (predicted.sizes.at(-1)! > 0) options.push({ bus, free, ...predicted });
      }
    }
    let best: Judged | null = null;
    for (const { bus, free, sizes } of options.sort((a, b) => a.score - b.score).slice(0, TRIED_IN_AC)) {
      const tried = this.resize(this.withSizes(from, free, sizes), bus);
      if (!best || isBetter(tried, best)) best = tried;
    }
    return best;
  }

  /** Plans that differ from this one in one bank's size by one step, or in when an existing bank is on. */
  *tweaks(from: Judged): Generator<Judged> {
    const { offer, switched } = this.judge.problem;
    const { plan } = from;
    for (const [at, { duties, bus }] of switched.entries()) {
      for (const duty of duties) {
        if (duty === plan.duties[at]) continue;
        yield this.resize(this.judge.judge({ ...plan, duties: plan.duties.with(at, duty) }, from), bus);
      }
    }
    for (const bank of offer.isDiscrete ? plan.banks : []) {
      const nudge = 1e-3 * offer.smallest;
      for (const size of [offer.around(bank.mvar - nudge)[0], offer.around(bank.mvar + nudge)[1]])
        if (size !== bank.mvar) yield this.withSizes(from, [bank], [size]);
    }
  }

  private withSizes(from: Judged, changed: NewBank[], sizes: number[]): Judged {
    const { usualMvar, offer } = this.judge.problem;
    const least = NEGLIGIBLE * (offer.smallest || usualMvar);
    const resized = changed
      .map((bank, j) => ({ ...bank, mvar: sizes[j] }))
      .filter(({ mvar }) => mvar > least);
    return this.withBanks(from, [...from.plan.banks.filter((bank) => !changed.includes(bank)), ...resized]);
  }

  /** All sites, or in a large network those near the hint, the worst breaches or the dearest reactive flows. */
  private promisingSites(from: Judged, hint: number): number[] {
    const { grid, sites, scenarios } = this.judge.problem;
    const most = Math.max(FEWEST_SCREENED, SCREENING_EFFORT / grid.busCount / scenarios.length);
    if (sites.length <= most) return sites;
    const breached = this.judge
      .breaches(from)
      .sort((a, b) => severityOf(b) - severityOf(a))
      .map(({ kind, index }) => (kind === 'rating' || kind === 'angle' ? grid.to[index] : index));
    const { flows } = this.judge.benches[0].point;
    const waste = (k: number): number => grid.r[k] * flows[4 * k + 1] ** 2;
    const wasteful = (): number[] =>
      [...grid.r.keys()]
        .sort((a, b) => waste(b) - waste(a))
        .map((k) => (flows[4 * k + 1] > 0 ? grid.to : grid.from)[k]);
    const spots = [...(hint < 0 ? [] : [hint]), ...(breached.length ? breached : wasteful())].slice(
      0,
      MOST_TROUBLE_SPOTS,
    );
    const around = (spot: number): number[] => {
      const away = this.distancesFrom(spot);
      return sites.toSorted((a, b) => away[a] - away[b] || 0).slice(0, most / spots.length);
    };
    return [...new Set(spots.flatMap(around))];
  }

  private distancesFrom(bus: number): Float32Array {
    const known =
      this.distances.get(bus) ??
      Float32Array.from(distancesFrom(this.judge.problem.grid.graph, this.impedances, bus));
    this.distances.set(bus, known);
    return known;
  }
}
