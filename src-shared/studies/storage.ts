import { z } from 'zod';
import { optimizerSettings, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  lifetime: setting(z.int().min(1).max(200).default(15), {
    label: 'Lifetime',
    unit: 'years',
    help: 'The cost of storage is spread over this long.',
  }),
  discountRate: setting(z.number().min(0).max(1).default(0.05), {
    label: 'Discount rate',
    unit: 'per year',
    help: 'As a fraction: 0.05 is 5% a year.',
  }),
  ...optimizerSettings,
});

export type StorageSettings = z.infer<typeof settings>;

export const storage = {
  title: 'Storage',
  question: 'Where would storage pay, and how large should it be?',
  plans: true,
  snapshots: true,
  exportsModel: true,
  settings,
} satisfies StudyDefinition;
