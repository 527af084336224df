import type { Progress } from '../../../src-shared/results.ts';
import { report, secondsSince } from '../result.ts';
import type { StudyContext } from '../study.ts';

const REPORT_EVERY_MS = 200;

/** The time that a study, or one stage of it, has. */
export class Clock {
  private readonly context: StudyContext;
  private readonly timeLimit: number;
  private readonly endsAt: number;
  private reportedAt = 0;

  constructor(context: StudyContext, timeLimit: number, endsAt = context.startedAt + 1000 * timeLimit) {
    this.context = context;
    this.timeLimit = timeLimit;
    this.endsAt = endsAt;
  }

  /** Zero after a stop. */
  secondsLeft(): number {
    return this.context.stopRequested() ? 0 : Math.max(0, this.endsAt - Date.now()) / 1000;
  }

  get expired(): boolean {
    return this.secondsLeft() === 0;
  }

  /** The clock of a stage that may take this share of what is left. */
  share(fraction: number): Clock {
    return new Clock(this.context, this.timeLimit, Date.now() + 1000 * fraction * this.secondsLeft());
  }

  /** Reports progress, but not more often than a reader can follow. */
  report(fields: Pick<Progress, 'message'> & Partial<Progress>): void {
    if (Date.now() - this.reportedAt < REPORT_EVERY_MS) return;
    this.reportedAt = Date.now();
    const seconds = secondsSince(this.context);
    const secondsLeft = Math.max(0, this.timeLimit - seconds);
    report(this.context, { fraction: Math.min(1, seconds / this.timeLimit), secondsLeft, ...fields });
  }
}
