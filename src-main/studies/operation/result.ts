import type { StudyResult } from '../../../src-shared/results.ts';
import { studyResult } from '../result.ts';

/** A result whose own figures, which are the answer, stand before those of its plan's flow. */
export function operationResult(...given: Parameters<typeof studyResult>): StudyResult {
  const result = studyResult(...given);
  const solutions = result.solutions.map((plan) => ({
    ...plan,
    figures: [...result.figures, ...plan.figures],
  }));
  return { ...result, solutions };
}
