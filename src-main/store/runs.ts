import { z } from 'zod';
import type { Run, RunSummary } from '../../src-shared/api.ts';
import { STUDY_IDS } from '../../src-shared/studies/index.ts';
import type { Connection } from './database.ts';
import { dropUnusedSnapshots, keepSnapshot, readNetwork } from './networks.ts';
import { elementSchema } from './schemas.ts';
import { displayShape, readSolutions, writeSolution } from './solutions.ts';
import { anyNumber, Table } from './table.ts';

/** The store keeps the fingerprint of a run's input. Whether it is stale is for the caller to say. */
type Stored<R> = Omit<R, 'stale'> & { fingerprint: string };
export type StoredSummary = Stored<RunSummary>;
export type StoredRun = Stored<Run>;
export type NewRun = Omit<StoredRun, 'id' | 'answered' | 'headline' | 'objective'>;

const summary = z.object({
  study: z.enum(STUDY_IDS),
  name: z.string(),
  finishedAt: z.iso.datetime(),
  answered: z.boolean(),
  headline: z.string(),
  objective: anyNumber.nullable(),
  fingerprint: z.string(),
});
const series = z.looseObject({
  label: z.string(),
  mark: z.enum(['line', 'step', 'dot', 'bar']),
  points: z.array(z.tuple([anyNumber, anyNumber])),
});
const whole = summary.extend({
  networkId: z.int(),
  seconds: anyNumber,
  status: z.enum(['optimal', 'feasible', 'infeasible', 'no-solution']).nullable(),
  bound: anyNumber.nullable(),
  boundModel: z.string().nullable(),
  settings: z.record(z.string(), z.unknown()),
  display: z.looseObject({
    ...displayShape,
    findings: z.array(z.looseObject({ message: z.string(), elements: z.array(elementSchema) })),
    charts: z.array(
      z.looseObject({ title: z.string(), xLabel: z.string(), yLabel: z.string(), series: z.array(series) }),
    ),
    details: z.record(z.string(), z.unknown()),
  }),
});

const summaries = new Table('runs', 'id', summary);
const runs = new Table('runs', 'id', whole);

export function writeRun(db: Connection, { network, result, ...fields }: NewRun): number {
  const { answered, headline, seconds, optimization, solutions, ...display } = result;
  const row = {
    ...fields,
    networkId: keepSnapshot(db, network),
    answered,
    headline,
    seconds,
    ...(optimization ?? { status: null, objective: null, bound: null, boundModel: null }),
    display: display as never,
  };
  const id = runs.write(db, null, [row]);
  for (const solution of solutions) writeSolution(db, id, solution);
  return id;
}

/** Oldest first. Runs of a study that this version lacks stay in the file and are not listed. */
export function listRuns(db: Connection): StoredSummary[] {
  const ids = db
    .prepare('SELECT id FROM runs WHERE study IN (SELECT value FROM json_each(?)) ORDER BY id')
    .pluck()
    .all(JSON.stringify(STUDY_IDS)) as number[];
  return ids.map((id) => ({ id, ...summaries.read(db, id)[0] }));
}

export function readRun(db: Connection, id: number): StoredRun {
  const { networkId, seconds, status, bound, boundModel, display, ...fields } = runs.read(db, id)[0];
  const { answered, headline, objective } = fields;
  const optimization = status && { status, objective, bound, boundModel: boundModel ?? '' };
  return {
    id,
    ...fields,
    network: readNetwork(db, networkId),
    result: { ...display, answered, headline, seconds, optimization, solutions: readSolutions(db, id) },
  };
}

export function renameRun(db: Connection, id: number, name: string): void {
  db.prepare('UPDATE runs SET name = ? WHERE id = ?').run(name, id);
}

export function deleteRun(db: Connection, id: number): void {
  db.prepare('DELETE FROM runs WHERE id = ?').run(id);
  dropUnusedSnapshots(db);
}
