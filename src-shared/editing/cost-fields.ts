import { InputError } from '../errors.ts';
import type { Generator, Network } from '../network.ts';
import { fieldsOf, parseNumber, showNumber } from './field.ts';
import type { Field } from './field.ts';

export const per =
  (what: string) =>
  (network: Network): string =>
    `${network.properties.currency}/${what}`;

const cost = fieldsOf<Generator>('Operating cost');

/** One term of a polynomial cost curve. Curves of a higher degree are kept as they were imported. */
function costTerm(power: number, label: string, unit: string): Field<Generator> {
  const terms = (unit: Generator): number[] => [0, 0, 0, ...(unit.activeCost?.values ?? [])].slice(-3);
  return cost.number('activeCost', label, {
    key: `cost${power}`,
    unit: per(unit),
    applies: ({ activeCost }) =>
      !activeCost || (activeCost.model === 'polynomial' && activeCost.values.length <= 3),
    get: (generator) => terms(generator)[2 - power],
    set: (generator, value) => ({
      ...generator,
      activeCost: {
        model: 'polynomial',
        startup: 0,
        shutdown: 0,
        ...generator.activeCost,
        values: terms(generator).with(2 - power, Number(value)),
      },
    }),
  });
}

function parsePoints(text: string): number[] {
  const points = text
    .split(';')
    .flatMap((point) => (point.trim() ? [point.split(':').map(parseNumber)] : []));
  if (points.length < 2 || points.some((point) => point.length !== 2 || !point.every(Number.isFinite)))
    throw new InputError('give two or more points of MW and cost per hour, as in 0: 0; 30: 600');
  if (points.some(([mw], at) => at > 0 && mw <= points[at - 1][0]))
    throw new InputError('the MW must rise from each point to the next');
  return points.flat();
}

const costPoints = cost.text('activeCost', 'Cost points', {
  key: 'costPoints',
  help: 'A piecewise-linear cost in place of the terms: MW and cost per hour, as in 0: 0; 30: 600; 50: 1400.',
  get({ activeCost }) {
    const values = activeCost?.model === 'piecewise' ? activeCost.values.map((x) => showNumber(x, 15)) : [];
    return values.flatMap((mw, at) => (at % 2 ? [] : `${mw}: ${values[at + 1]}`)).join('; ');
  },
  set(generator, text) {
    const { activeCost } = generator;
    if (!text) return activeCost?.model === 'piecewise' ? { ...generator, activeCost: null } : generator;
    const values = parsePoints(String(text));
    return {
      ...generator,
      activeCost: { startup: 0, shutdown: 0, ...activeCost, model: 'piecewise', values },
    };
  },
});

export const COST_FIELDS: Field<Generator>[] = [
  costTerm(1, 'Linear cost', 'MWh'),
  costTerm(2, 'Quadratic cost', 'MW²h'),
  costTerm(0, 'Fixed cost', 'h'),
  costPoints,
  cost.choice(
    'profile',
    'Follows',
    { none: 'No profile', solar: 'Solar', wind: 'Wind', price: 'Price' },
    {
      help: 'In a storage study, the solar or wind profile scales its most output, and the price replaces its cost.',
    },
  ),
];
