import { POWER_TOLERANCE } from '../../flow/limits.ts';
import { sum, valueOf } from '../../solver/model.ts';
import type { Linear } from '../../solver/model.ts';
import type { Program } from './program.ts';
import type { Question } from './step.ts';

/** The sides of the octagon whose corners lie on a rating's circle: |P| + a·|Q| and a·|P| + |Q|. */
const SLANT = Math.SQRT2 - 1;
const OCTAGON = [1, -1].flatMap((sign) => [
  [1, sign * SLANT],
  [SLANT, sign],
]);

interface Rated {
  t: number;
  k: number;
  rating: number;
  /** What passes through, without losses and charging. */
  p: Linear;
  q: Linear;
}

/** The ratings of a linear model. Few of them bind, so a branch gets its rows once a solution overloads it. */
export class Octagons {
  private readonly program: Program;
  private readonly sides: number[][];
  private readonly waiting = new Set<Rated>();

  constructor(program: Program, { steps }: Question, reactive: boolean) {
    this.program = program;
    this.sides = reactive ? OCTAGON : [[1, 0]];
    const through = (from: Linear, to: Linear): Linear =>
      sum([
        [0.5, from],
        [-0.5, to],
      ]);
    program.networks.forEach(({ branches }, t) => {
      for (const { k, pFrom, qFrom, pTo, qTo } of branches.values()) {
        const rating = steps[t].grid.rating[k];
        if (rating < Infinity)
          this.waiting.add({ t, k, rating, p: through(pFrom, pTo), q: through(qFrom, qTo) });
      }
    });
  }

  broken(values: Float64Array): Rated[] {
    return [...this.waiting].filter(({ rating, p, q }) => {
      const [active, reactive] = [valueOf(p, values), valueOf(q, values)];
      return this.sides.some(
        ([byP, byQ]) => Math.abs(byP * active + byQ * reactive) > rating + POWER_TOLERANCE / 10,
      );
    });
  }

  /** Says whether it added rows. */
  tighten(values: Float64Array): boolean {
    const broken = this.broken(values);
    this.add(broken);
    return broken.length > 0;
  }

  addAll(): void {
    this.add([...this.waiting]);
  }

  private add(branches: Rated[]): void {
    for (const branch of branches) {
      const { t, k, rating, p, q } = branch;
      this.waiting.delete(branch);
      this.sides.forEach(([byP, byQ], side) =>
        this.program.limit(
          { t, kind: 'rating', index: k, side },
          -rating,
          [
            [byP, p],
            [byQ, q],
          ],
          rating,
        ),
      );
    }
  }
}
