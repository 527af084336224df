import { z } from 'zod';
import type { Change } from '../../src-shared/changes.ts';
import { ELEMENT_TABLES } from '../../src-shared/elements.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import { propertiesSchema, rowSchemas, TABLE_NAMES } from '../../src-shared/network.ts';

export const elementSchema: z.ZodType<ElementRef> = z.object({
  table: z.enum(ELEMENT_TABLES),
  id: z.int(),
});

export const changeSchema = z
  .discriminatedUnion('table', [
    z.strictObject({ table: z.literal('properties'), row: propertiesSchema }),
    ...TABLE_NAMES.map((table) =>
      z.strictObject({ table: z.literal(table), id: z.int().positive(), row: rowSchemas[table].nullable() }),
    ),
  ])
  .refine(
    (change) => !('id' in change) || !change.row || change.row.id === change.id,
    'the row has another id than the change',
  ) as z.ZodType<Change>;
