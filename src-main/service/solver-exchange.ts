import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import type { StudyResult } from '../../src-shared/results.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { count, listed } from '../../src-shared/text.ts';
import { inFile, quoted } from '../formats/faults.ts';
import type { Exported } from '../formats/format.ts';
import { brokenBy, columnValues, objectiveAt } from '../formats/model/columns.ts';
import { readSolution } from '../formats/model/read-solution.ts';
import { writeModel } from '../formats/model/write.ts';
import { loadStudy } from '../studies/index.ts';
import { finding } from '../studies/result.ts';
import type { StudyContext, WholeModel } from '../studies/study.ts';
import { commandOf } from './command.ts';
import type { NamedBytes } from './exchange.ts';
import { appVersion } from './paths.ts';

export interface Question {
  study: StudyId;
  network: Network;
  settings: Settings;
}

async function wholeModelOf({ study, network, settings }: Question): Promise<WholeModel> {
  const whole = (await loadStudy(study)).wholeModel?.(network, settings);
  if (!whole) throw new InputError(`The study "${STUDIES[study].title}" has no model for another solver.`);
  return whole;
}

export async function exportModel(format: 'mps' | 'lp', question: Question, file: string): Promise<Exported> {
  const { model, notes } = await wholeModelOf(question);
  const { columns, rows } = model;
  const size = `The model has ${count(columns.names.length, 'variable')}, ${columns.integer.filter(Boolean).length} of them integer, and ${count(rows.names.length, 'row')}.`;
  const comments = [
    `Written by Gridwright ${appVersion()}. Minimize. To check a solution in AC:`,
    commandOf(question.study, file, question.settings, 'ANSWER.sol'),
    ...notes,
  ];
  return { bytes: await writeModel(format, model, comments), notes: [size, ...notes] };
}

/** Another solver's answer, checked in AC, as a result like any other. */
export async function checkSolution(
  question: Question,
  { name, bytes }: NamedBytes,
  context: StudyContext,
): Promise<StudyResult> {
  const { status, values: named } = inFile(name, () => readSolution(bytes));
  const whole = await wholeModelOf(question);
  const values = inFile(name, () => columnValues(whole.model, named));
  const broken = brokenBy(whole.model, values);
  const result = await inFile(name, () => whole.check(values, !broken.length, context));
  const modelObjective = broken.length ? null : objectiveAt(whole.model, values);
  const claim = status ? `, where the solver calls it ${quoted(status)}` : '';
  const messages = [
    `The plan was read from ${name}${claim}. Whether it is the best is not checked here.`,
    ...(broken.length
      ? [
          `The values break ${count(broken.length, 'constraint')} of the model as it is now (${listed(broken, 3)}). The file may be incomplete, or the network or settings may have changed. What it builds was checked all the same.`,
        ]
      : []),
  ];
  return {
    ...result,
    findings: [...messages.map((message) => finding(message)), ...result.findings],
    figures: [
      ...result.figures,
      ...(modelObjective === null ? [] : [{ label: 'Objective in the model', value: modelObjective }]),
    ],
    details: { ...result.details, solutionFile: name, modelObjective },
  };
}
