import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../src-shared/errors.ts';
import type { Network } from '../../src-shared/network.ts';
import { OUTPUT_FORMATS } from '../../src-shared/outputs.ts';
import type { OutputKind } from '../../src-shared/outputs.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import type { Solution, StudyResult } from '../../src-shared/results.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { count } from '../../src-shared/text.ts';
import { extensionOf } from '../formats/format.ts';
import type { Exported, Imported } from '../formats/format.ts';
import { exportNetwork, FORMATS, importNetwork } from '../formats/index.ts';
import { MAX_FILE_BYTES } from '../formats/limits.ts';
import { explained, fileError } from '../store/failures.ts';
import { checkReadable, checkWritable, writeWhole } from '../store/files.ts';
import { workerUrl } from '../threads.ts';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export interface Answer {
  result: StudyResult;
  /** The one of the result's solutions to write, or null where it has none. */
  solution: Solution | null;
  isBest: boolean;
  finishedAt: string;
  stale: boolean;
}

/** What a file is written from. A model needs `asked`, and a report needs `answer` too. */
export interface Subject {
  network: Network;
  /** `file` is what a command line would call the network. */
  asked?: { study: StudyId; settings: Settings; file: string };
  answer?: Answer;
}

export type ExportKind = OutputKind | 'network';

const MOST_REASONS = 10;
const WRITTEN: Record<ExportKind, { extensions: string[] }[]> = {
  network: FORMATS.filter((format) => format.writes),
  ...OUTPUT_FORMATS,
};

export function readNamed(path: string): NamedBytes {
  checkReadable(path, MAX_FILE_BYTES);
  return { name: basename(path), bytes: explained('open', path, () => readFileSync(path)) };
}

export function importFile(path: string): Promise<Imported> {
  const { name, bytes } = readNamed(path);
  return importNetwork(name, bytes);
}

/** Tells which of `kinds` a target is, or refuses it before any time is spent on what would go into it. */
export function checkExportable(path: string, kinds: readonly ExportKind[]): ExportKind {
  const extensionsOf = (kind: ExportKind): string[] => WRITTEN[kind].flatMap((format) => format.extensions);
  const kind = kinds.find((each) => extensionsOf(each).includes(extensionOf(path)));
  if (!kind)
    throw fileError('write', path, `its name must end in one of .${kinds.flatMap(extensionsOf).join(', .')}`);
  checkWritable(path);
  return kind;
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

/** A layout, an outage screen or a large model takes long enough to freeze a window. */
async function renderInThread(path: string, subject: Subject): Promise<Exported> {
  const workerData = { extension: extensionOf(path), subject };
  const worker = new Worker(workerUrl('rendering', import.meta.url), { workerData, stdout: true });
  try {
    const [reply] = (await once(worker, 'message')) as [Exported | { refused: string }];
    if ('refused' in reply) throw new InputError(reply.refused);
    return reply;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError('write', path, `it could not be made (${(error as Error).message})`);
  } finally {
    await worker.terminate();
  }
}

/** Writes the kind of file that the extension names. Returns what the format had to say. */
export async function writeOutput(path: string, subject: Subject): Promise<string[]> {
  const { asked, answer } = subject;
  const more: ExportKind[] = answer ? ['report'] : asked ? ['model'] : [];
  const kind = checkExportable(path, ['network', 'drawing', ...more]);
  if (kind === 'network') return exportFile(path, subject.network, answer?.solution ?? null);
  const { bytes, notes } = await renderInThread(path, subject);
  writeWhole(path, bytes);
  return notes;
}
