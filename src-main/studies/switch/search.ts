import { Random } from '../../numerics/random.ts';
import type { Clock } from '../operation/clock.ts';
import type { Judge, Judged } from './flow-judge.ts';
import { operationsOf } from './problem.ts';
import type { SwitchProblem, Topology } from './problem.ts';
import { moved } from './topologies.ts';
import type { Move, Topologies } from './topologies.ts';

/** What every stage of a run shares. */
export interface Setting {
  problem: SwitchProblem;
  topologies: Topologies;
  clock: Clock;
}

export interface SearchOptions<J> {
  /** What an operation must save to be worth making. */
  leastGain: number;
  /** Called with each topology that is judged, and the best so far. */
  onJudged?(best: J): void;
}

/** Severities nearer than this differ by rounding alone. */
const SAME_SEVERITY = 1e-6;
const MOST_KICKS = 6;

/** A local search over topologies, by any judge. It keeps the best that it has seen. */
export class Search<J extends Judged> {
  best: J;
  private readonly setting: Setting;
  private readonly judge: Judge<J>;
  private readonly options: SearchOptions<J>;
  private readonly random = new Random(1);

  constructor(setting: Setting, judge: Judge<J>, start: J, options: SearchOptions<J>) {
    this.setting = setting;
    this.judge = judge;
    this.options = options;
    this.best = start;
  }

  /** Below 0 where `a` is better: nearer to meeting the limits, or else cheaper. */
  compare = (a: Judged, b: Judged): number => {
    const apart = a.severity - b.severity;
    if (apart && (Math.abs(apart) > SAME_SEVERITY || !a.severity || !b.severity)) return apart;
    const operations = ({ topology }: Judged): number => operationsOf(this.setting.problem, topology).length;
    const difference = a.value - b.value + this.options.leastGain * (operations(a) - operations(b));
    return Math.abs(difference) > this.options.leastGain / 10 ? difference : 0;
  };

  try(topology: Topology, near: J | null = this.best): J {
    const judged = this.judge.judge(topology, near);
    if (this.compare(judged, this.best) < 0) this.best = judged;
    this.options.onJudged?.(this.best);
    return judged;
  }

  /** Says whether there was time for all of them. */
  tryEach(topologies: Topology[]): boolean {
    const { clock } = this.setting;
    return topologies.every((topology) => !clock.expired && this.try(topology)) && !clock.expired;
  }

  /** The moves with their outcomes, best first. */
  rank(from: J, moves: Move[]): (Judged & { move: Move })[] {
    const ranked = [];
    for (const move of moves) {
      if (this.setting.clock.expired) break;
      const { topology, severity, value } = this.try(moved(from.topology, move), from);
      ranked.push({ move, topology, severity, value });
    }
    return ranked.sort(this.compare);
  }

  /** Makes each of the ranked moves that still gains after those before it. Returns the topologies on the way. */
  follow(from: J, ranked: (Judged & { move: Move })[]): J[] {
    const { topologies, clock } = this.setting;
    const trail: J[] = [];
    for (const outcome of ranked) {
      if (this.compare(outcome, from) >= 0 || clock.expired) break;
      const current = trail.at(-1) ?? from;
      const next = moved(current.topology, outcome.move);
      if (outcome.move.some((k) => next[k] === from.topology[k]) || !topologies.allows(next)) continue;
      const judged = next.every((on, k) => on === this.best.topology[k])
        ? this.best
        : this.try(next, current);
      if (this.compare(judged, current) < 0) trail.push(judged);
    }
    return trail;
  }

  /** Moves on until no move within reach gains. */
  descend(from: J, reach: 'near' | 'all'): J {
    const step = (at: J, within: 'near' | 'all'): J | undefined =>
      this.follow(at, this.rank(at, this.setting.topologies.moves(at.topology, within))).at(-1);
    let current = from;
    for (;;) {
      const next = step(current, 'near') ?? (reach === 'all' ? step(current, 'all') : undefined);
      if (!next) return current;
      current = next;
    }
  }

  /** Kicks the best topology by a few random moves and descends again, until so many kicks in a row gain nothing. */
  explore(patience: number, clock: Clock): void {
    const { topologies } = this.setting;
    const { random } = this;
    for (let idle = 0; idle < patience && !clock.expired; idle++) {
      const before = this.best;
      let { topology } = before;
      for (let kicks = 2 + random.below(MOST_KICKS - 1); kicks > 0; kicks--) {
        const moves = topologies.moves(topology, random.next() < 0.5 ? 'near' : 'all');
        if (moves.length) topology = moved(topology, random.pick(moves));
      }
      const kicked = this.try(topology);
      if (kicked.severity < Infinity) this.descend(kicked, 'near');
      if (this.best === before) continue;
      this.descend(this.best, 'all');
      idle = 0;
    }
  }
}
