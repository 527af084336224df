import { newProfileStep, newStorageSite } from '../../../src-shared/defaults.ts';
import type { Draft } from './draft.ts';
import { eachAtBus } from './equipment.ts';
import { given, NOT_NEGATIVE, POSITIVE } from './row.ts';
import type { TableRow } from './row.ts';

export function applyStorage(draft: Draft, rows: TableRow[]): void {
  eachAtBus(draft, 'storageSites', rows, (row, key, before) => {
    const site = before ?? newStorageSite({ ...key, maxMw: Infinity, maxMwh: Infinity });
    const cost = (id: string): number | undefined => draft.costIn(row, id, NOT_NEGATIVE);
    const efficiency = (id: string): number | undefined => {
      if (!before && !row.has(id))
        draft.assumed.add(`Efficiencies that are not given are ${site.chargeEfficiency}.`);
      return row.number(id, [(value) => value > 0 && value <= 1, 'above 0 and at most 1']);
    };
    const read = given({
      maxMw: row.number('maxMw', NOT_NEGATIVE),
      maxMwh: row.number('maxMwh', NOT_NEGATIVE),
      costPerMw: cost('costPerMw'),
      costPerMwh: cost('costPerMwh'),
      fixedCost: cost('fixedCost'),
      chargeEfficiency: efficiency('chargeEfficiency'),
      dischargeEfficiency: efficiency('dischargeEfficiency'),
    });
    draft.put('storageSites', { ...site, ...read });
  });
}

/** A profile is one whole, so a table of it takes the place of the project's. */
export function applyProfile(draft: Draft, rows: TableRow[]): void {
  if (draft.original.profileSteps.length)
    draft.assumed.add("The profile takes the place of the project's own.");
  draft.clear('profileSteps');
  const days = new Set(rows.map((row) => row.text('day'))).size;
  for (const row of rows) {
    if (!row.has('hours')) draft.assumed.add('Steps with no duration last an hour.');
    if (!row.has('daysPerYear')) draft.assumed.add('Days with no weight share the year evenly.');
    const read = given({
      day: row.text('day'),
      daysPerYear: row.number('daysPerYear', POSITIVE) ?? 365 / days,
      hours: row.number('hours', POSITIVE),
      load: row.number('load', NOT_NEGATIVE),
      solar: row.number('solar', NOT_NEGATIVE),
      wind: row.number('wind', NOT_NEGATIVE),
      price: row.number('price'),
    });
    draft.put('profileSteps', newProfileStep({ id: draft.nextId('profileSteps'), ...read }));
  }
}
