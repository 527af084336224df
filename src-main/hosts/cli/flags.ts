import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import type { z } from 'zod';
import { settingFields } from '../../../src-shared/studies/definition.ts';
import type { SettingField, StudyDefinition } from '../../../src-shared/studies/definition.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../../src-shared/studies/index.ts';
import { listed } from '../../../src-shared/text.ts';

export interface StudyRequest {
  study: StudyId;
  file: string;
  /** Only the settings that were given as flags. */
  settings: Settings;
  json: boolean;
  outs: string[];
  /** Another solver's solution file. */
  solution: string | null;
}

/** The parser of an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function parseNumber(text: string, schema: z.ZodType): unknown {
  if (text === 'none' && schema.safeParse(null).success) return null;
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  const parsed = schema.safeParse(Number(text));
  if (!parsed.success) throw new InvalidArgumentError(`${parsed.error.issues[0].message}.`);
  return parsed.data;
}

function addItem(text: string, earlier: string[] | undefined, schema: z.ZodType): unknown {
  const parsed = schema.safeParse([...(earlier ?? []), text]);
  if (!parsed.success) throw new InvalidArgumentError(`${parsed.error.issues[0].message}.`);
  return parsed.data;
}

function optionFor(field: SettingField, schema: z.ZodType): Option {
  const { flag, type, help, unit, choices, defaultValue } = field;
  if (type === 'boolean') return new Option(`--${flag}`, defaultValue ? `Turns off: ${help}` : help);
  const shown = defaultValue === null ? 'none' : [defaultValue, unit].join(' ').trim();
  if (type === 'list') {
    return new Option(`--${flag} <${field.item}>`, `${help} May be repeated.`).argParser(
      (text, earlier: unknown) => addItem(text, earlier as string[] | undefined, schema),
    );
  }
  const described = `${help} (default: ${shown})`;
  if (choices) return new Option(`--${flag} <NAME>`, described).choices(Object.keys(choices));
  return new Option(`--${flag} <N>`, described).argParser((text) => parseNumber(text, schema));
}

/** A study's command, with one flag for each of its settings. */
export function addStudyCommand(
  program: Command,
  study: StudyId,
  run: (request: StudyRequest) => Promise<void>,
): void {
  const definition: StudyDefinition = STUDIES[study];
  const command = program.command(study).description(definition.question).argument('<FILE>');
  const flags = settingFields(definition).map((field) => {
    const option = optionFor(field, definition.settings.shape[field.key]);
    command.addOption(option);
    return { field, name: option.attributeName() };
  });
  const { plans, exportsModel } = definition;
  const outputs = [
    plans && 'the plan (.m or another format)',
    'the report (.html)',
    'the drawing (.svg, .png)',
    exportsModel && 'the model (.mps, .lp)',
  ];
  const written = listed(
    outputs.filter((output) => typeof output === 'string'),
    Infinity,
  );
  command.option('--out <FILE>', `By the extension, it writes ${written}. May be repeated.`, collect);
  if (exportsModel)
    command.option('--solution <FILE>', "Check another solver's solution of the model in AC.");
  command.option('--json', 'Print one JSON object.');
  command.action((file: string, options: { json?: boolean; out?: string[]; solution?: string }) => {
    const given = flags.filter(({ name }) => command.getOptionValueSource(name) === 'cli');
    const values = given.map(({ field, name }) => {
      const value: unknown = command.getOptionValue(name);
      // Commander turns a parsed null into an empty string.
      return [field.key, field.type === 'boolean' ? !field.defaultValue : value === '' ? null : value];
    });
    const { json = false, out: outs = [], solution = null } = options;
    return run({ study, file, settings: Object.fromEntries(values), json, outs, solution });
  });
}
