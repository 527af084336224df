import { z } from 'zod';
import { setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  model: setting(
    z
      .enum(['ac', 'dc', 'linear-ac', 'lpac-cold', 'lpac-warm', 'lpac-hot', 'log', 'log-ic', 'fitted'])
      .default('ac'),
    {
      label: 'Model',
      help: 'The flow equations to solve.',
      choices: {
        ac: 'Full AC',
        dc: 'DC',
        'linear-ac': 'Linear AC',
        'lpac-cold': 'LPAC, cold start',
        'lpac-warm': 'LPAC, warm start',
        'lpac-hot': 'LPAC, hot start',
        log: 'Logarithmic',
        'log-ic': 'Logarithmic, compensated',
        fitted: 'Fitted',
      },
    },
  ),
  qLimits: setting(z.boolean().default(false), {
    label: 'Reactive limits',
    help: 'A generator at its reactive limit stops holding its voltage.',
  }),
  controls: setting(z.boolean().default(true), {
    label: 'Controls',
    help: 'Automatic tap changers, phase shifters and shunts keep their bands. Without, they stay at their stored settings.',
  }),
  shareSlack: setting(z.boolean().default(false), {
    label: 'Share the slack',
    advanced: true,
    help: 'All running generators take up the imbalance in proportion to their size, not the reference bus alone.',
  }),
});

export type FlowSettings = z.infer<typeof settings>;

export const flow = {
  title: 'Power flow',
  question: 'What are the voltages and flows in the existing network?',
  plans: false,
  settings,
} satisfies StudyDefinition;
