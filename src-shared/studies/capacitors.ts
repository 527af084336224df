import { z } from 'zod';
import { optimizerSettings, pricePerMwh, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';
import { design } from './design.ts';

const voltage = z.number().positive().max(2).nullable();
const mvar = z.number().positive().max(1e10).nullable();

const settings = z.strictObject({
  objective: setting(z.enum(['count', 'cost', 'losses']).default('count'), {
    label: 'Objective',
    help: 'What to make least, while every limit is met.',
    choices: { count: 'Fewest banks', cost: 'Least cost', losses: 'Least losses' },
  }),
  maxBanks: setting(z.int().min(0).nullable().default(null), {
    label: 'Most banks',
    help: 'The most new banks. Unset, there is no limit.',
  }),
  vmin: setting(voltage.default(null), {
    label: 'Lowest voltage',
    unit: 'p.u.',
    help: "Replaces every bus's own lower limit.",
  }),
  vmax: setting(voltage.default(null), {
    label: 'Highest voltage',
    unit: 'p.u.',
    help: "Replaces every bus's own upper limit.",
  }),
  maxMvar: setting(mvar.default(null), {
    label: 'Largest bank',
    unit: 'MVAr',
    help: "Rated at 1 p.u. Unset, it is the network's total reactive load.",
  }),
  stepMvar: setting(mvar.default(null), {
    label: 'Size step',
    unit: 'MVAr',
    help: 'Every bank is a whole number of these.',
  }),
  sizes: setting(z.enum(['auto', 'any', 'catalogue']).default('auto'), {
    label: 'Sizes',
    help: 'Automatic takes the catalogue for least cost, unless a step is set, and otherwise any size.',
    choices: { auto: 'Automatic', any: 'Any size', catalogue: 'From the catalogue' },
  }),
  lifetime: setting(z.int().min(1).max(200).nullable().default(null), {
    label: 'Lifetime',
    unit: 'years',
    advanced: true,
    help: 'Once set, losses are valued over this time, and least cost counts them beside the banks.',
  }),
  discountRate: design.settings.shape.discountRate,
  lossPrice: setting(pricePerMwh.default(60), {
    label: 'Price of losses',
    unit: 'per MWh',
    advanced: true,
    help: 'In the currency. It counts once a lifetime is set.',
  }),
  ...optimizerSettings,
});

export type CapacitorSettings = z.infer<typeof settings>;

export const capacitors = {
  title: 'Capacitors',
  question: 'Where should capacitor banks go, and how large should they be?',
  plans: true,
  exportsModel: true,
  settings,
} satisfies StudyDefinition;
