import { z } from 'zod';

export interface SettingNotes {
  label: string;
  help: string;
  unit?: string;
  /** The flag, where it is not the key in kebab case. */
  flag?: string;
  /** The form folds it away. */
  advanced?: boolean;
  /** What the form calls each value of an enum. */
  choices?: Record<string, string>;
  /** The form of each item of a list, such as FROM-TO. Its flag may be repeated. */
  item?: string;
}

const settingNotes = z.registry<SettingNotes>();

/** Every setting is a boolean, a number, a nullable number, an enum or a list of words, with a default. */
export function setting<S extends z.ZodDefault>(schema: S, notes: SettingNotes): S {
  settingNotes.add(schema, notes);
  return schema;
}

export interface StudyDefinition<Settings extends z.ZodObject = z.ZodObject> {
  title: string;
  /** What the study answers, in one sentence. */
  question: string;
  /** Its solutions are plans, to export with `--out` or to adopt. */
  plans: boolean;
  /** Its plans show one moment of many, and so cannot be adopted. */
  snapshots?: true;
  /** Its `Study` has a `wholeModel`, for other solvers. */
  exportsModel?: true;
  settings: Settings;
}

export interface SettingField extends SettingNotes {
  key: string;
  type: 'boolean' | 'number' | 'enum' | 'list';
  /** Without dashes. A boolean that is on by default has a `no-` flag. */
  flag: string;
  /** Null where a number may be left unset. */
  defaultValue: boolean | number | string | string[] | null;
}

/** The form's fields and the command's flags. */
export function settingFields({ settings }: StudyDefinition): SettingField[] {
  return Object.entries(settings.shape as Record<string, z.ZodDefault>).map(([key, schema]) => {
    const notes = settingNotes.get(schema);
    if (!notes) throw new Error(`The setting ${key} was declared without setting()`);
    const defaultValue = schema.parse(undefined) as SettingField['defaultValue'];
    const type = notes.item
      ? 'list'
      : notes.choices
        ? 'enum'
        : typeof defaultValue === 'boolean'
          ? 'boolean'
          : 'number';
    const kebab = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return { flag: defaultValue === true ? `no-${kebab}` : kebab, ...notes, key, type, defaultValue };
  });
}

/** Over a lifetime, a much higher price makes costs that HiGHS refuses. */
export const pricePerMwh = z.number().min(0).max(1e10);

/** The settings that every optimizing study has. */
export const optimizerSettings = {
  timeLimit: setting(z.number().positive().max(1e6).default(60), {
    label: 'Time limit',
    unit: 's',
    help: 'For the whole run. The best plan so far is kept.',
  }),
  gap: setting(z.number().min(0).max(1).default(0.0001), {
    label: 'Gap',
    advanced: true,
    help: "Stop once the plan is within this fraction of the linear model's bound.",
  }),
  repair: setting(z.boolean().default(true), {
    label: 'Repair in AC',
    advanced: true,
    help: "Search on until the plan holds in AC. Without repair, the linear model's own answer is returned with its AC verdict.",
  }),
};
