import { z } from 'zod';
import { optimizerSettings, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  objective: setting(z.enum(['cost', 'losses']).default('cost'), {
    label: 'Objective',
    help: 'For least cost the generators are dispatched anew. For least losses no schedule or set-point moves.',
    choices: { cost: 'Least cost', losses: 'Least losses' },
  }),
  radial: setting(z.boolean().default(false), {
    label: 'Radial',
    help: 'Leave one path from each bus to one reference bus. A branch that is out of service is then an open tie, and may be closed.',
  }),
  maxOperations: setting(z.int().min(0).nullable().default(null), {
    label: 'Most operations',
    help: 'Opening or closing a branch is one operation. Unset, there is no limit.',
  }),
  model: setting(z.enum(['fitted', 'lpac']).default('fitted'), {
    label: 'Linear model',
    advanced: true,
    help: 'The equations that propose plans and give the bound.',
    choices: { fitted: 'Fitted', lpac: 'LPAC' },
  }),
  ...optimizerSettings,
});

export type SwitchSettings = z.infer<typeof settings>;

export const switching = {
  title: 'Switching',
  question: 'Which branches should be open, for least cost or least losses?',
  plans: true,
  exportsModel: true,
  settings,
} satisfies StudyDefinition;
