import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { z } from 'zod';
import type { Session } from '../../src-shared/api.ts';
import { newNetwork } from '../../src-shared/defaults.ts';
import { InputError } from '../../src-shared/errors.ts';
import { rowSchemas } from '../../src-shared/network.ts';
import type { Network } from '../../src-shared/network.ts';
import { importFile } from './exchange.ts';
import { appPath } from './paths.ts';

export const FIRST_EXAMPLE = 'valley';

const catalogueSchema = z.strictObject({
  conductors: z.array(rowSchemas.conductors),
  transformerTypes: z.array(rowSchemas.transformerTypes),
  unitTypes: z.array(rowSchemas.unitTypes),
  bankTypes: z.array(rowSchemas.bankTypes),
});

/** Fills each empty catalogue table with the default one. Its prices are in the plain currency, whatever the cost unit. */
export function withCatalogue(network: Network): Network {
  const text = readFileSync(appPath('resources', 'catalogue.json'), 'utf8');
  const catalogue = catalogueSchema.parse(JSON.parse(text));
  const empty = catalogueSchema.keyof().options.filter((table) => network[table].length === 0);
  if (empty.length === 0) return network;
  return { ...network, ...Object.fromEntries(empty.map((table) => [table, catalogue[table]])) };
}

export function blankNetwork(): Network {
  return withCatalogue(newNetwork({ currency: '€', costUnit: 1000 }));
}

function examplePaths(): Map<string, string> {
  const folder = appPath('resources', 'examples');
  const names = readdirSync(folder).filter((name) => name.endsWith('.m'));
  return new Map(names.sort().map((name) => [parse(name).name, join(folder, name)]));
}

export async function loadExample(id: string): Promise<Network> {
  const path = examplePaths().get(id);
  if (!path) throw new InputError(`There is no example called ${id}.`);
  return withCatalogue((await importFile(path)).network);
}

/** The one for beginners, then the others from the smallest. */
export async function listExamples(): Promise<Session['examples']> {
  const loaded = await Promise.all(
    [...examplePaths()].map(async ([id, path]) => ({ id, ...(await importFile(path)).network })),
  );
  return loaded
    .sort(
      (a, b) =>
        Number(b.id === FIRST_EXAMPLE) - Number(a.id === FIRST_EXAMPLE) || a.buses.length - b.buses.length,
    )
    .map(({ id, properties }) => ({ id, title: properties.name, description: properties.description }));
}
