import { z } from 'zod';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({});

export type CompareSettings = z.infer<typeof settings>;

export const compare = {
  title: 'Comparison',
  question: 'Which linear model is good enough for this network?',
  plans: false,
  settings,
} satisfies StudyDefinition;
