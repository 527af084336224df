import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** The folder of public cases, reference results and the plan checker. It is not part of the project. */
export const sharedFolder = resolve(
  process.env.GRIDWRIGHT_CASES ?? resolve(import.meta.dirname, '../../../shared'),
);
export const hasShared = existsSync(resolve(sharedFolder, 'cases'));
export const sharedPath = (...parts) => resolve(sharedFolder, ...parts);
