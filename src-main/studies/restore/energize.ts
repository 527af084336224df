import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Violation } from '../../../src-shared/results.ts';
import type { RestoreSettings } from '../../../src-shared/studies/restore.ts';
import { describeBreach, findBreaches, INTACT, severityOf } from '../../flow/limits.ts';
import { lpac } from '../../formulations/lpac.ts';
import type { Solver } from '../../solver/highs.ts';
import { AcLoop } from '../operation/ac-loop.ts';
import type { Clock } from '../operation/clock.ts';
import { operate } from '../operation/operate.ts';
import type { Operation } from '../operation/operate.ts';
import { storedSchedule } from '../operation/step.ts';
import type { Step } from '../operation/step.ts';
import { capacityMw, demandMw, sheddingStep, splitIslands, worthOf } from './islands.ts';
import { switchingOptions, unitsToStop } from './remedies.ts';

/** An island that was tried. It is energized where its operation has a cost. */
export interface Attempt {
  step: Step;
  operation: Operation;
}

/** Sound equipment that the plan switches off. */
export interface Switching {
  element: ElementRef;
  /** The limit that could not be met with it in service. */
  reason: Violation | null;
}

export interface Energized {
  attempts: Attempt[];
  switchings: Switching[];
}

/** What is switched off, and the islands that are then left. */
interface Remedy {
  off: ElementRef[];
  attempts: Attempt[];
}

export const formulation = lpac();

/** An island that still fails counts for at most this share of its load, when remedies are compared. */
const HOPE = 0.9;
/** In MW times priority. */
const NO_LOSS = 1e-7;

export function holds({ operation }: Attempt): boolean {
  return operation.cost !== null;
}

export function canServe(island: Network): boolean {
  return capacityMw(island) > 0 && demandMw(island.buses) > 0;
}

export function worstViolation({ step: { grid }, operation }: Attempt): Violation | null {
  const worst = operation.schedules && findBreaches(grid, operation.schedules[0].point, INTACT).at(0);
  return worst ? describeBreach(grid, worst) : null;
}

function severity({ step, operation }: Attempt): number {
  return findBreaches(step.grid, operation.schedules![0].point, INTACT).reduce(
    (total, each) => total + severityOf(each),
    1e-9,
  );
}

/** Finds the most load that islands can serve. One that cannot run as it stands is mended by switching, before it is left dark. */
export class Energizer {
  private readonly solver: Solver;
  private readonly settings: RestoreSettings;

  constructor(solver: Solver, settings: RestoreSettings) {
    this.solver = solver;
    this.settings = settings;
  }

  attempt(island: Network, clock: Clock, onRound?: (best: Attempt | null) => void): Attempt {
    const { repair, gap } = this.settings;
    const step = sheddingStep(island);
    const options = { formulation, gap, repair, priced: true };
    const report = (operation: Operation | null): void => onRound?.(operation && { step, operation });
    const operation = operate(this.solver, { steps: [step] }, { ...options, onRound: report }, clock);
    const servesAll = repair && operation.cost !== null && operation.cost < NO_LOSS;
    return { step, operation: (servesAll && this.nearStored(step, operation, clock)) || operation };
  }

  /** Where all is served, LPAC's voltages are any that do, often at their limits. The network's own are the better start. */
  private nearStored(step: Step, found: Operation, clock: Clock): Operation | null {
    const loop = new AcLoop(this.solver, { steps: [step] }, clock.share(1 / 2), {
      gap: this.settings.gap,
      priced: false,
    });
    const { states, cost, severity } = loop.run([storedSchedule(step)]);
    return severity || cost > found.cost! + NO_LOSS ? null : { ...found, schedules: states, cost };
  }

  /** Each remedy removes something, so this ends. */
  mend(attempt: Attempt, clock: Clock): Energized {
    if (holds(attempt) || clock.expired) return { attempts: [attempt], switchings: [] };
    const remedy = this.bestRemedy(attempt, clock);
    if (!remedy) return { attempts: [attempt], switchings: [] };
    const parts = remedy.attempts.map((part) => this.mend(part, clock));
    if (!parts.some(({ attempts }) => attempts.some(holds))) return { attempts: [attempt], switchings: [] };
    const reason = worstViolation(attempt);
    return {
      attempts: parts.flatMap((part) => part.attempts),
      switchings: [
        ...remedy.off.map((element) => ({ element, reason })),
        ...parts.flatMap((part) => part.switchings),
      ],
    };
  }

  private bestRemedy(failed: Attempt, clock: Clock): Remedy | null {
    const { step, operation } = failed;
    const stopped = unitsToStop(this.solver, step, clock.share(1 / 3));
    if (stopped.length) return { off: stopped, attempts: this.attemptWithout(step, stopped, clock) };
    if (!operation.schedules) return null;
    const worth = (part: Attempt): number => {
      const whole = worthOf(part.step.grid.network.buses);
      if (holds(part)) return whole - part.operation.cost!;
      return HOPE * whole * Math.max(1 - severity(part) / severity(failed), 1e-3);
    };
    let best: (Remedy & { score: number }) | null = null;
    for (const element of switchingOptions(step, operation.schedules[0])) {
      if (clock.expired) break;
      const attempts = this.attemptWithout(step, [element], clock);
      const score = attempts.reduce((total, part) => total + worth(part), 0);
      if (score > (best?.score ?? 0) + 1e-6) best = { off: [element], attempts, score };
    }
    return best;
  }

  private attemptWithout({ grid: { network } }: Step, off: ElementRef[], clock: Clock): Attempt[] {
    const stays =
      (table: ElementRef['table']) =>
      (row: { id: number }): boolean =>
        !off.some((element) => element.table === table && element.id === row.id);
    const branches = network.branches.filter(stays('branches'));
    const generators = network.generators.filter(stays('generators'));
    return splitIslands({ ...network, branches, generators })
      .filter(canServe)
      .map((island) => this.attempt(island, clock));
  }
}
