import { lineKv } from '../derive.ts';
import { findRow } from '../elements.ts';
import { InputError } from '../errors.ts';
import type { Branch, Network } from '../network.ts';
import { costUnitLabel } from '../text.ts';
import { fieldsOf } from './field.ts';
import type { Choice, Field } from './field.ts';

export const PINS = { free: 'Free to choose', required: 'Required', forbidden: 'Forbidden' };
export const costUnit = (network: Network): string => costUnitLabel(network.properties);

export function typeChoices(types: readonly { id: number; name: string }[]): Choice[] {
  return [
    { value: null, label: 'Custom' },
    ...types.map(({ id, name }) => ({ value: id, label: name || `Type ${id}` })),
  ];
}

/** Users know a bus by its number, and rows by its id. */
export function busField<R>(key: keyof R & string, label: string): Field<R> {
  return fieldsOf<R>('').number(key, label, {
    get: (row, network) => findRow(network, 'buses', row[key] as number)?.number ?? null,
    set(row, number, network) {
      const bus = network.buses.find((each) => each.number === number);
      if (!bus)
        throw new InputError(number === null ? 'a bus number is needed' : `there is no bus ${number}`);
      return { ...row, [key]: bus.id };
    },
  });
}

export function damagedField<R extends { damaged: boolean }>(notes: Partial<Field<R>> = {}): Field<R> {
  const help = 'Restoration takes it as lost. Other studies do not.';
  return fieldsOf<R>('Restoration').boolean('damaged', 'Damaged', { help, ...notes });
}

type Derivable = Branch['typed'][number];

/** `scale` turns the stored value into the one shown. */
function derivable(
  key: Derivable,
  label: string,
  notes: Partial<Field<Branch>>,
  scale: (branch: Branch, network: Network) => number = () => 1,
): Field<Branch> {
  const follows = (branch: Branch, network: Network): boolean =>
    key === 'lengthKm' ? network.properties.geographic : branch.typeId !== null;
  return fieldsOf<Branch>('Electrical').number(key, label, {
    get: (branch, network) => (branch[key] === null ? null : branch[key] * scale(branch, network)),
    set(branch, value, network) {
      const typed = branch.typed.filter((each) => each !== key);
      if (typeof value !== 'number') {
        if (!follows(branch, network)) throw new InputError('a number is needed');
        return { ...branch, typed };
      }
      if (key === 'lengthKm' && value <= 0) throw new InputError('it must be above 0');
      if ((key === 'cost' || key === 'ratingMva') && value < 0) throw new InputError('it must be at least 0');
      return { ...branch, [key]: value / scale(branch, network), typed: [...typed, key] };
    },
    origin: (branch, network) =>
      !follows(branch, network) ? null : branch.typed.includes(key) ? 'typed' : 'derived',
    ...notes,
  });
}

const isLine = (branch: Branch): boolean => branch.kind === 'line';
const baseOhm = (branch: Branch, network: Network): number =>
  lineKv(network, branch) ** 2 / network.properties.baseMva;
const inOhms = {
  group: 'In ohms',
  applies: (branch: Branch, network: Network): boolean => isLine(branch) && lineKv(network, branch) > 0,
};
const main = fieldsOf<Branch>('');
const electrical = fieldsOf<Branch>('Electrical');
const more = fieldsOf<Branch>('More');

export const BRANCH_FIELDS: Field<Branch>[] = [
  busField('fromBusId', 'From bus'),
  busField('toBusId', 'To bus'),
  main.text('name', 'Name'),
  main.boolean('candidate', 'Candidate', { help: 'A candidate carries nothing until a plan builds it.' }),
  main.boolean('inService', 'In service', { help: 'A candidate that is not in service is not on offer.' }),
  main.choice('pin', 'Pin', PINS, {
    applies: (branch) => branch.candidate,
    help: 'Every plan builds a required candidate, and none a forbidden one.',
  }),
  main.choice(
    'typeId',
    'Type',
    {},
    {
      group: 'Construction',
      choices: (branch, network) =>
        typeChoices(isLine(branch) ? network.conductors : network.transformerTypes),
      set(branch, typeId, network) {
        if (typeId !== null && isLine(branch) && branch.lengthKm === null && !network.properties.geographic)
          throw new InputError('give the line a length first');
        return {
          ...branch,
          typeId: typeId as number | null,
          typed: branch.typed.filter((key) => key === 'lengthKm'),
        };
      },
    },
  ),
  derivable('lengthKm', 'Length', { group: 'Construction', unit: 'km', applies: isLine }),
  derivable('cost', 'Cost', { group: 'Construction', unit: costUnit, applies: (branch) => branch.candidate }),
  derivable('ratingMva', 'Rating', { unit: 'MVA', help: '0 means no limit.' }),
  derivable('rPu', 'R', { unit: 'p.u.' }),
  derivable('xPu', 'X', { unit: 'p.u.' }),
  derivable('bPu', 'B', { unit: 'p.u.' }),
  electrical.number('tap', 'Tap ratio', {
    applies: (branch) => !isLine(branch),
    help: 'On the from side. 0 means 1.',
  }),
  electrical.number('shiftDeg', 'Phase shift', { unit: '°', applies: (branch) => !isLine(branch) }),
  derivable('rPu', 'Resistance', { ...inOhms, key: 'rOhm', unit: 'Ω' }, baseOhm),
  derivable('xPu', 'Reactance', { ...inOhms, key: 'xOhm', unit: 'Ω' }, baseOhm),
  derivable(
    'bPu',
    'Charging',
    { ...inOhms, key: 'bMicrosiemens', unit: 'µS' },
    (branch, network) => 1e6 / baseOhm(branch, network),
  ),
  more.choice(
    'kind',
    'Kind',
    { line: 'Line', transformer: 'Transformer' },
    {
      set(branch, kind) {
        if (kind === branch.kind) return branch;
        const ratio = kind === 'line' ? { tap: 0, shiftDeg: 0 } : { tap: branch.tap || 1 };
        return { ...branch, ...ratio, kind: kind as Branch['kind'], typeId: null };
      },
    },
  ),
  more.number('emergencyRatingMva', 'Outage rating', {
    unit: 'MVA',
    help: 'Holds after an outage. 0 means the same as the rating.',
  }),
  more.number('angleMinDeg', 'Lowest angle', { unit: '°' }),
  more.number('angleMaxDeg', 'Highest angle', { unit: '°' }),
  damagedField<Branch>({ applies: (branch) => !branch.candidate }),
];
