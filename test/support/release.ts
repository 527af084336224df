import { Command } from 'commander';
import { addStudyCommand } from '../../src-main/hosts/cli/flags.ts';
import { resultJson } from '../../src-main/hosts/cli/json.ts';
import { loadStudy } from '../../src-main/studies/index.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import { runStudy } from './studies.ts';

/** Each flag of a study's command, alone and with each value that it offers. */
export function flagsOf(study) {
  const program = new Command();
  addStudyCommand(program, study, null);
  return program.commands[0].options.flatMap(({ long, argChoices = [] }) => [
    long,
    ...argChoices.map((choice) => `${long} ${choice}`),
  ]);
}

function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    `${path}.${key}`,
    ...fieldsOf(inner, `${path}.${key}`),
  ]);
}

/** Runs a study, and lists the fields of its `--json` by their paths. */
export async function answerOf(study, network, settings) {
  const result = await runStudy(study, network, STUDIES[study].settings.parse(settings));
  const json = { ...resultJson(network, result), ...(await loadStudy(study)).json?.(network, result) };
  return { result, fields: [...new Set(fieldsOf(json, ''))] };
}
