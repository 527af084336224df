import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Network } from '../../src-shared/network.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import type { Solution } from '../../src-shared/results.ts';
import { count } from '../../src-shared/text.ts';
import type { Imported } from '../formats/format.ts';
import { exportNetwork, FORMATS, importNetwork } from '../formats/index.ts';
import { MAX_FILE_BYTES } from '../formats/limits.ts';
import { explained, fileError } from '../store/failures.ts';
import { checkReadable, checkWritable, writeWhole } from '../store/files.ts';

const MOST_REASONS = 10;

export function importFile(path: string): Promise<Imported> {
  checkReadable(path, MAX_FILE_BYTES);
  return importNetwork(
    basename(path),
    explained('open', path, () => readFileSync(path)),
  );
}

/** Refuses a target before any time is spent on what would go into it. */
export function checkExportable(path: string): void {
  const extensions = FORMATS.filter((format) => format.writes).flatMap((format) => format.extensions);
  if (!extensions.some((extension) => path.toLowerCase().endsWith(`.${extension}`)))
    throw fileError('write', path, `its name must end in one of .${extensions.join(', .')}`);
  checkWritable(path);
}

function warnings({ acValid, violations }: Solution): string[] {
  if (acValid) return [];
  const unlisted = violations.length - MOST_REASONS;
  return [
    `This plan is not valid in AC${violations.length > 0 ? ':' : ': no AC solve has confirmed it.'}`,
    ...violations.slice(0, MOST_REASONS).map(({ message }) => message),
    ...(unlisted > 0 ? [`And ${count(unlisted, 'more violation')}.`] : []),
  ];
}

/** Writes a solution's plan, or with none the whole problem. Returns what the format had to say. */
export async function exportFile(path: string, input: Network, solution: Solution | null): Promise<string[]> {
  const network = solution ? plannedNetwork(input, solution.changes) : input;
  const options = { plan: solution !== null, comments: solution ? warnings(solution) : [] };
  const { bytes, notes } = await exportNetwork(basename(path), network, options);
  writeWhole(path, bytes);
  return notes;
}
