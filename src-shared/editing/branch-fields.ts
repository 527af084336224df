import { lineKv } from '../derive.ts';
import { windingsByStar } from '../equipment.ts';
import { InputError } from '../errors.ts';
import type { Branch, Network } from '../network.ts';
import { costUnitLabel } from '../text.ts';
import { TAP_CHANGER_FIELDS } from './device-fields.ts';
import { busField, fieldsOf } from './field.ts';
import type { Choice, Field } from './field.ts';

export const PINS = { free: 'Free to choose', required: 'Required', forbidden: 'Forbidden' };
export const costUnit = (network: Network): string => costUnitLabel(network.properties);

export function typeChoices(types: readonly { id: number; name: string }[]): Choice[] {
  return [
    { value: null, label: 'Custom' },
    ...types.map(({ id, name }) => ({ value: id, label: name || `Type ${id}` })),
  ];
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
const isTransformer = (branch: Branch): boolean => branch.kind === 'transformer';
const isOwnDevice = (branch: Branch, network: Network): boolean =>
  !isTransformer(branch) || !windingsByStar(network).has(branch.toBusId);
/** A line or a two-winding transformer, which a catalogue has and a plan may build. */
const isCircuit = (branch: Branch, network: Network): boolean =>
  isLine(branch) || (isTransformer(branch) && isOwnDevice(branch, network));

function asKind(branch: Branch, kind: Branch['kind']): Branch {
  if (kind === branch.kind) return branch;
  const ratio = kind === 'transformer' ? { tap: branch.tap || 1 } : { tap: 0, shiftDeg: 0, tapChanger: null };
  const plain = (kind === 'series' || kind === 'tie') && {
    candidate: false,
    bPu: 0,
    lengthKm: null,
    typed: [],
  };
  return { ...branch, ...ratio, ...plain, ...(kind === 'tie' && { rPu: 0, xPu: 0 }), kind, typeId: null };
}

const baseOhm = (branch: Branch, network: Network): number =>
  lineKv(network, branch) ** 2 / network.properties.baseMva;
const inOhms = {
  group: 'In ohms',
  applies: (branch: Branch, network: Network): boolean =>
    (isLine(branch) || branch.kind === 'series') && lineKv(network, branch) > 0,
};
const main = fieldsOf<Branch>('');
const electrical = fieldsOf<Branch>('Electrical');
const more = fieldsOf<Branch>('More');

export const BRANCH_FIELDS: Field<Branch>[] = [
  busField('fromBusId', 'From bus'),
  { ...busField<Branch>('toBusId', 'To bus'), applies: isOwnDevice },
  main.text('name', 'Name'),
  main.boolean('candidate', 'Candidate', {
    applies: isCircuit,
    help: 'A candidate carries nothing until a plan builds it.',
  }),
  main.boolean('inService', 'In service', {
    help: 'Out of service, a candidate is not on offer, and a series compensator is bypassed.',
  }),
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
      applies: isCircuit,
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
  derivable('xPu', 'X', { unit: 'p.u.', help: 'A series capacitor is negative, and a bus tie may have 0.' }),
  derivable('bPu', 'B', { unit: 'p.u.', applies: (branch) => isLine(branch) || isTransformer(branch) }),
  electrical.number('tap', 'Tap ratio', {
    applies: isTransformer,
    help: 'On the from side. 0 means 1.',
  }),
  electrical.number('shiftDeg', 'Phase shift', { unit: '°', applies: isTransformer }),
  derivable('rPu', 'Resistance', { ...inOhms, key: 'rOhm', unit: 'Ω' }, baseOhm),
  derivable('xPu', 'Reactance', { ...inOhms, key: 'xOhm', unit: 'Ω' }, baseOhm),
  derivable(
    'bPu',
    'Charging',
    {
      ...inOhms,
      key: 'bMicrosiemens',
      unit: 'µS',
      applies: (branch, network) => isLine(branch) && inOhms.applies(branch, network),
    },
    (branch, network) => 1e6 / baseOhm(branch, network),
  ),
  more.choice(
    'kind',
    'Kind',
    { line: 'Line', transformer: 'Transformer', series: 'Series compensator', tie: 'Bus tie' },
    { applies: isOwnDevice, set: (branch, kind) => asKind(branch, kind as Branch['kind']) },
  ),
  more.number('emergencyRatingMva', 'Outage rating', {
    unit: 'MVA',
    help: 'Holds after an outage. 0 means the same as the rating.',
  }),
  more.number('angleMinDeg', 'Lowest angle', { unit: '°' }),
  more.number('angleMaxDeg', 'Highest angle', { unit: '°' }),
  main.boolean('switchable', 'Switchable', {
    applies: (branch) => !branch.candidate,
    help: 'A switching study may take it out of service, or put it in.',
  }),
  ...TAP_CHANGER_FIELDS,
  damagedField<Branch>({ applies: (branch) => !branch.candidate }),
];
