import { z } from 'zod';
import { optimizerSettings, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  model: setting(z.enum(['lolin', 'lin', 'mip', 'dc']).default('lolin'), {
    label: 'Linear model',
    help: 'The equations that give the first dispatch and the bound.',
    choices: {
      lolin: 'With losses (LOLIN)',
      lin: 'Lossless (LIN)',
      mip: 'With exact losses (MIP)',
      dc: 'DC',
    },
  }),
  ...optimizerSettings,
});

export type DispatchSettings = z.infer<typeof settings>;

export const dispatch = {
  title: 'Dispatch',
  question: 'What does the network cost to run, and what is power worth at each bus?',
  plans: true,
  exportsModel: true,
  settings,
} satisfies StudyDefinition;
