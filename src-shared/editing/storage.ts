import { put } from '../changes.ts';
import { newProfileStep, newStorageSite, nextId } from '../defaults.ts';
import type { Bus, Network, ProfileStep, StorageSite } from '../network.ts';
import { count } from '../text.ts';
import { costUnit } from './branch-fields.ts';
import { per } from './cost-fields.ts';
import type { Edit } from './edit.ts';
import { busField, fieldsOf } from './field.ts';
import type { Field } from './field.ts';

const site = fieldsOf<StorageSite>('');
const step = fieldsOf<ProfileStep>('');

export const STORAGE_SITE_FIELDS: Field<StorageSite>[] = [
  busField('busId', 'Bus'),
  site.text('name', 'Name'),
  site.number('maxMw', 'Most power', { unit: 'MW' }),
  site.number('maxMwh', 'Most energy', { unit: 'MWh' }),
  site.number('costPerMw', 'Power cost', { unit: (network) => `${costUnit(network)}/MW` }),
  site.number('costPerMwh', 'Energy cost', { unit: (network) => `${costUnit(network)}/MWh` }),
  site.number('fixedCost', 'Fixed cost', { unit: costUnit, help: 'Due once anything is built here.' }),
  site.number('chargeEfficiency', 'Charge efficiency'),
  site.number('dischargeEfficiency', 'Discharge efficiency'),
];

export const PROFILE_FIELDS: Field<ProfileStep>[] = [
  step.text('day', 'Day', { help: 'Rows that follow each other under one name are a day.' }),
  step.number('daysPerYear', 'Weight', { unit: 'days/year' }),
  step.number('hours', 'Duration', { unit: 'h' }),
  step.number('load', 'Load factor', { help: 'Multiplies every load.' }),
  step.number('solar', 'Solar factor'),
  step.number('wind', 'Wind factor'),
  step.number('price', 'Price', { unit: per('MWh') }),
];

/** Round prices of a large battery, in the plain currency, for the engineer to replace. */
const USUAL_COSTS = { perMw: 150_000, perMwh: 250_000 };

/** A new site is like the last one. */
export function addStorageSites(network: Network, buses: readonly Bus[]): Edit {
  const { storageSites, properties } = network;
  const like = storageSites.at(-1) ?? {
    costPerMw: USUAL_COSTS.perMw / properties.costUnit,
    costPerMwh: USUAL_COSTS.perMwh / properties.costUnit,
  };
  const sites = buses.map((bus, index) =>
    newStorageSite({ ...like, id: nextId(storageSites) + index, busId: bus.id, name: '' }),
  );
  return {
    label: `Add ${sites.length === 1 ? 'storage site' : count(sites.length, 'storage site')}`,
    changes: sites.map((row) => put('storageSites', row)),
  };
}

/** A new step goes on with the day of the last one. */
export function nextProfileStep({ profileSteps }: Network): ProfileStep {
  return newProfileStep({ ...profileSteps.at(-1), id: nextId(profileSteps) });
}
