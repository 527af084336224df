import { z } from 'zod';
import type { Api, Reply } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import { STUDY_IDS } from '../../src-shared/studies/index.ts';
import { TABLE_KINDS } from '../../src-shared/table-import.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { MAX_FILE_BYTES } from '../formats/limits.ts';
import { changeSchema, elementSchema } from '../store/schemas.ts';
import { preferenceSchema } from './user-data.ts';

/** Room for the largest file that can be dropped, in base64. */
export const MOST_CALL_BYTES = Math.ceil(MAX_FILE_BYTES * 1.5);

const none = z.null().optional();
const id = z.int().positive();
const name = z.string().min(1).max(500);
const path = z.string().min(1).max(4096);
const study = z.enum(STUDY_IDS);
const solution = z.strictObject({ runId: id, index: z.int().nonnegative() }).nullable();
const dropped = z.strictObject({ name, base64: z.string() });
const source = z.union([z.strictObject({ path }), dropped]);
const tableMatch = z.strictObject({
  kind: z.enum(TABLE_KINDS).nullable(),
  decimalMark: z.enum(['.', ',']).nullable(),
  columns: z.array(z.strictObject({ field: name.nullable(), unit: name.nullable() })),
});
const tableImport = z.strictObject({ source, matches: z.array(tableMatch) });

type RequestOf<M extends keyof Api> = Parameters<Api[M]> extends [infer Request] ? Request : null | undefined;

const REQUESTS: { [M in keyof Api]: z.ZodType<RequestOf<M>> } = {
  session: none,
  newProject: none,
  openFile: z.strictObject({ path }),
  openBytes: dropped,
  openExample: z.strictObject({ id: name }),
  saveAs: z.strictObject({ path }),
  exportFile: z.strictObject({ path, solution }),
  exportModel: z.strictObject({ path, study }),
  previewTables: z.strictObject({ source }),
  openTables: tableImport,
  mergeTables: tableImport,
  writeTemplate: z.strictObject({ path }),
  formats: none,
  listFolder: z.strictObject({ path: path.nullable() }),
  edit: z.strictObject({ label: name.nullable(), changes: z.array(changeSchema) }),
  undo: none,
  redo: none,
  setSettings: z.strictObject({ study, settings: z.record(z.string(), z.unknown()) }),
  startRun: z.strictObject({ study, startFrom: solution }),
  checkSolution: z.strictObject({ study, path }),
  stopRun: none,
  getRun: z.strictObject({ id }),
  renameRun: z.strictObject({ id, name }),
  deleteRun: z.strictObject({ id }),
  solveFlow: z.strictObject({ solution, without: elementSchema.nullable() }),
  preferences: none,
  setPreference: z.strictObject({ key: name, value: preferenceSchema }),
};

const callSchema = z.strictObject({
  method: z.enum(Object.keys(REQUESTS) as (keyof Api)[]),
  request: z.unknown().optional(),
});

/** Parses `value`, or says which of its fields is wrong. */
export function validated<T>(schema: z.ZodType<T>, value: unknown, subject: string): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const place = issue.path.length > 0 ? ` at ${issue.path.join('.')}` : '';
  throw new InputError(`${subject} is not valid${place}. ${issue.message.slice(0, 300)}.`);
}

function decoded(text: unknown): unknown {
  try {
    if (typeof text === 'string' && text.length <= MOST_CALL_BYTES) return decode(text);
  } catch {
    // Refused below, with all else that is no message.
  }
  throw new InputError('The call is not a JSON message of a size that can be read.');
}

export function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  return `Gridwright met an unexpected error: ${error instanceof Error ? error.message : String(error)}`;
}

/** The service's boundary, which every transport goes through: an encoded `Call` in, an encoded `Reply` out. */
export async function answer(api: Api, text: unknown): Promise<string> {
  try {
    const { method, request } = validated(callSchema, decoded(text), 'The call');
    const checked = validated<unknown>(REQUESTS[method], request, `The request ${method}`);
    return encode({ value: await api[method](checked as never) } satisfies Reply);
  } catch (error) {
    if (!(error instanceof InputError)) console.error(error);
    return encode({ error: messageOf(error) } satisfies Reply);
  }
}
