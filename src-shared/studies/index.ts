import type { z } from 'zod';
import { capacitors } from './capacitors.ts';
import { compare } from './compare.ts';
import type { StudyDefinition } from './definition.ts';
import { design } from './design.ts';
import { dispatch } from './dispatch.ts';
import { energize } from './energize.ts';
import { flow } from './flow.ts';
import { outages } from './outages.ts';
import { restore } from './restore.ts';
import { storage } from './storage.ts';
import { switching } from './switch.ts';

/** Each key is also a command. The order is that of the app's list. */
export const STUDIES = {
  design,
  capacitors,
  dispatch,
  storage,
  restore,
  switch: switching,
  energize,
  flow,
  outages,
  compare,
} satisfies Record<string, StudyDefinition>;

export type StudyId = keyof typeof STUDIES;
export const STUDY_IDS = Object.keys(STUDIES) as StudyId[];
/** Energization is asked from a line's menu, and so has no place in the app's list. */
export const LISTED_STUDIES = STUDY_IDS.filter((id) => id !== 'energize');
export type SettingsOf<S extends StudyId> = z.infer<(typeof STUDIES)[S]['settings']>;
export type Settings = Record<string, unknown>;
