import { z } from 'zod';
import { optimizerSettings, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  model: setting(z.enum(['lolin', 'lin', 'mip', 'dc']).default('lolin'), {
    label: 'Linear model',
    help: 'The equations that give the first dispatch. LOLIN has losses, LIN has none, and MIP forbids fictitious ones.',
    choices: {
      lolin: 'LOLIN',
      lin: 'LIN',
      mip: 'MIP',
      dc: 'DC',
    },
  }),
  controls: setting(z.boolean().default(true), {
    label: 'Move taps and shunts',
    advanced: true,
    help: 'Automatic tap changers, phase shifters and shunts are decisions. Without, they stay at their stored settings.',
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
