import { z } from 'zod';
import { optimizerSettings, pricePerMwh, setting } from './definition.ts';
import type { StudyDefinition } from './definition.ts';

const settings = z.strictObject({
  model: setting(z.enum(['linear-ac', 'dc', 'lpac', 'fitted', 'lolin']).default('linear-ac'), {
    label: 'Linear model',
    help: 'The equations that propose plans and give the bound.',
    choices: { 'linear-ac': 'Linear AC', dc: 'DC', lpac: 'LPAC', fitted: 'Fitted', lolin: 'LOLIN' },
  }),
  twoConnected: setting(z.boolean().default(false), {
    label: 'Two-connected',
    help: "No single circuit's loss splits the network.",
  }),
  circuitOutages: setting(z.boolean().default(false), {
    label: 'N-1 circuits',
    flag: 'n-1',
    help: 'Every limit holds after the loss of any one circuit.',
  }),
  unitOutages: setting(z.boolean().default(false), {
    label: 'N-1 units',
    help: 'Every limit holds after the loss of any one generating unit, once the others are redispatched.',
  }),
  outageBand: setting(z.number().min(0).max(0.5).default(0), {
    label: 'Wider band after an outage',
    unit: 'p.u.',
    advanced: true,
    help: 'Added to both ends of every voltage band after an outage.',
  }),
  growth: setting(z.number().min(-0.5).max(1).default(0), {
    label: 'Load growth',
    unit: 'per year',
    advanced: true,
    help: 'As a fraction: 0.02 is 2% a year.',
  }),
  horizon: setting(z.int().min(0).max(100).default(0), {
    label: 'Horizon',
    unit: 'years',
    advanced: true,
    help: 'Load grows for this long. The plan holds today and then.',
  }),
  lifetime: setting(z.int().min(1).max(200).nullable().default(null), {
    label: 'Lifetime',
    unit: 'years',
    advanced: true,
    help: 'Once set, the present value of operation and losses is added to the construction cost.',
  }),
  discountRate: setting(z.number().min(0).max(1).default(0.05), {
    label: 'Discount rate',
    unit: 'per year',
    advanced: true,
    help: 'As a fraction: 0.05 is 5% a year.',
  }),
  lossPrice: setting(pricePerMwh.default(0), {
    label: 'Price of losses',
    unit: 'per MWh',
    advanced: true,
    help: 'In the currency. Where generators have operating costs, this comes on top of the fuel for the losses.',
  }),
  ...optimizerSettings,
  seed: setting(
    z
      .int()
      .min(0)
      .max(2 ** 31)
      .default(1),
    {
      label: 'Seed',
      advanced: true,
      help: 'Starts the random search. It is recorded with the result.',
    },
  ),
});

export type DesignSettings = z.infer<typeof settings>;

export const design = {
  title: 'Design',
  question: 'Which candidates make the cheapest network that holds in AC?',
  plans: true,
  exportsModel: true,
  settings,
} satisfies StudyDefinition;
