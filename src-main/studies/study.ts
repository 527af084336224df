import type { Network } from '../../src-shared/network.ts';
import type { Progress, Solution, StudyResult } from '../../src-shared/results.ts';
import type { Model } from '../solver/model.ts';

export interface StudyContext {
  /** In milliseconds since the epoch. Time limits count from here. */
  startedAt: number;
  /** An earlier plan to go on from. */
  startFrom: Solution | null;
  /** Cheap enough for inner loops. A stopped study returns the best that it has. */
  stopRequested(): boolean;
  report(progress: Progress): void;
  /** Hands over the best answer so far, which stands if the study then crashes. */
  keep(result: StudyResult): void;
}

/** A study's model for another solver. That solver adds nothing as it goes, so every constraint is in it. */
export interface WholeModel {
  model: Model;
  /** Where the model is looser than the question. */
  notes: string[];
  /** The AC verdict on a value for each column. Unless `feasible`, only the integer ones are to be trusted. */
  check(values: Float64Array, feasible: boolean, context: StudyContext): StudyResult | Promise<StudyResult>;
}

export interface Study<Settings> {
  /** Throws `InputError` only where the question cannot be asked. A failure to answer is a result. */
  run(network: Network, settings: Settings, context: StudyContext): StudyResult | Promise<StudyResult>;
  /** Fields of `--json` that are too large to keep a second time in `details`. */
  json?(network: Network, result: StudyResult): Record<string, unknown>;
  /** The same network and settings always give the same columns, so that a solution can be read back. */
  wholeModel?(network: Network, settings: Settings): WholeModel;
}
