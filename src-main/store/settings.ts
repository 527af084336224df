import type { z } from 'zod';
import { STUDIES } from '../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { encode } from '../../src-shared/wire.ts';
import type { Connection } from './database.ts';

function parsedOrUndefined(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return undefined;
  }
}

/** A setting that is missing, or that this version does not accept, takes its default. */
export function readSettings(db: Connection, study: StudyId): Settings {
  const stored = db.prepare('SELECT value FROM settings WHERE study = ? AND name = ?').pluck();
  const fields: [string, z.ZodType][] = Object.entries(STUDIES[study].settings.shape);
  return Object.fromEntries(
    fields.map(([name, schema]) => {
      const parsed = schema.safeParse(parsedOrUndefined(stored.get(study, name)));
      return [name, parsed.success ? parsed.data : schema.parse(undefined)];
    }),
  );
}

/** Rows of settings and studies that this version does not know are left as they are. */
export function writeSettings(db: Connection, study: StudyId, settings: Settings): void {
  const statement = db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?, ?)');
  for (const [name, value] of Object.entries(settings)) statement.run(study, name, encode(value));
}
