import type { z } from 'zod';
import { capacitors } from './capacitors.ts';
import { compare } from './compare.ts';
import type { StudyDefinition } from './definition.ts';
import { design } from './design.ts';
import { dispatch } from './dispatch.ts';
import { flow } from './flow.ts';
import { outages } from './outages.ts';
import { restore } from './restore.ts';
import { storage } from './storage.ts';

/** Each key is also a command. The order is that of the app's list. */
export const STUDIES = {
  design,
  capacitors,
  dispatch,
  storage,
  restore,
  flow,
  outages,
  compare,
} satisfies Record<string, StudyDefinition>;

export type StudyId = keyof typeof STUDIES;
export const STUDY_IDS = Object.keys(STUDIES) as StudyId[];
export type SettingsOf<S extends StudyId> = z.infer<(typeof STUDIES)[S]['settings']>;
export type Settings = Record<string, unknown>;
