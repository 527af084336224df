import { z } from 'zod';
import { optimizerSettings, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  outages: setting(z.array(z.string().regex(/^\d+-\d+$/, 'Give two bus numbers, as in 4-7')).default([]), {
    label: 'Also lost',
    flag: 'outage',
    item: 'FROM-TO',
    help: 'A branch that is lost besides what is marked as damaged, by its bus numbers. Each mention takes one circuit.',
  }),
  ...optimizerSettings,
});

export type RestoreSettings = z.infer<typeof settings>;

export const restore = {
  title: 'Restoration',
  question: 'How much load can the damaged network still serve?',
  plans: true,
  settings,
} satisfies StudyDefinition;
