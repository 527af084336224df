import { InputError } from '../../../src-shared/errors.ts';
import type { StudyResult } from '../../../src-shared/results.ts';
import type { StudyContext, WholeModel } from '../study.ts';
import { plainCauses } from './causes.ts';
import { buildProgram, chordsOf, hasCurvedCosts, readValues } from './linear-stage.ts';
import type { LinearAnswer, LinearOptions } from './linear-stage.ts';
import type { Question } from './step.ts';

/** A question's linear model for another solver. `finish` is the study's run, from a given answer on. */
export function wholeOperation(
  question: Question,
  options: LinearOptions,
  finish: (given: LinearAnswer, context: StudyContext) => Promise<StudyResult>,
): WholeModel {
  const { formulation, exactLosses } = options;
  for (const step of question.steps) {
    const [cause] = plainCauses(step, formulation.equations);
    if (cause) throw new InputError(`No plan can hold. ${cause.message}`);
  }
  const built = buildProgram(question, options, [], () => false)!;
  const { program, octagons, lossy, tightenOwn } = built;
  octagons.addAll();
  // These rules say that of two variables only one is above 0, so a point of ones calls for every one of them.
  const ones = new Float64Array(program.model.columns.names.length).fill(1);
  tightenOwn?.(ones);
  const binaries = exactLosses ? lossy.reduce((n, { branch }) => n + branch.forbidFictitious(ones, 0), 0) : 0;
  return {
    model: program.model,
    notes: [
      `This is the ${formulation.title} model. Its optimum may fail in AC.`,
      ...(hasCurvedCosts(question) ? [`Each curved cost is ${chordsOf(options)} straight pieces.`] : []),
    ],
    check(values, feasible, context): Promise<StudyResult> {
      const read = feasible ? readValues(built, question, formulation, values) : null;
      if (!read)
        throw new InputError(
          'Its values break the model as it is now. The file may be incomplete, or the network or settings may have changed.',
        );
      return finish({ status: 'given', bound: null, prices: null, binaries, ...read }, context);
    },
  };
}
