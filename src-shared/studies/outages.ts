import { z } from 'zod';
import { setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  threads: setting(z.int().min(1).max(256).nullable().default(null), {
    label: 'Threads',
    advanced: true,
    help: 'Unset, all cores are used where the network is large enough to gain.',
  }),
});

export type OutageSettings = z.infer<typeof settings>;

export const outages = {
  title: 'Outages',
  question: 'What happens in AC when any one branch is lost?',
  plans: false,
  settings,
} satisfies StudyDefinition;
