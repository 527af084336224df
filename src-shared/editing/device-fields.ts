import { findRow } from '../elements.ts';
import {
  CONSTANT_POWER,
  heldBusIdOf,
  loadResponse,
  movedField,
  nearestPosition,
  shuntPositions,
  stepBlocks,
  tapPositions,
  tapSetting,
} from '../equipment.ts';
import { InputError } from '../errors.ts';
import { MOST_SHUNT_STEPS } from '../network.ts';
import type { Branch, Bus, LoadResponse, Network, Shunt, TapChanger } from '../network.ts';
import { busField, busNumbered, fieldsOf, parseNumber, showNumber } from './field.ts';
import type { Field, Value } from './field.ts';

type Holds = TapChanger['holds'];

const AUTOMATIC = 'It keeps its band in the flow, and dispatch may move it. Otherwise it stays where it is.';
const HELD_BUS = 'The bus whose voltage it holds.';

function numberOf(value: Value): number {
  if (typeof value !== 'number') throw new InputError('a number is needed');
  return value;
}

function heldBusField<R>(
  group: string,
  get: (row: R, network: Network) => number,
  set: (row: R, heldBusId: number | null) => R,
): Field<R> {
  return {
    ...{ key: 'heldBusId', label: 'Held bus', kind: 'number', group, help: HELD_BUS },
    get: (row, network) => findRow(network, 'buses', get(row, network))?.number ?? null,
    set: (row, number, network) => set(row, number === null ? null : busNumbered(network, number).id),
  };
}

/** A usual on-load tap changer has 17 positions of 1.25%, and a band that is wider than one of them. */
function withTapChanger(branch: Branch, holds: Holds | null): Branch {
  if (holds === null) return { ...branch, tapChanger: null };
  if (holds === branch.tapChanger?.holds) return branch;
  const range =
    holds === 'active'
      ? { lowest: -20, highest: 20, positions: 41 }
      : { lowest: 0.9, highest: 1.1, positions: 17 };
  const flow = Number((0.1 * branch.ratingMva).toPrecision(1));
  const width = flow > 0 && flow < Infinity ? flow : 10;
  const [bandLow, bandHigh] = holds === 'voltage' ? [0.99, 1.01] : [-width, width];
  return { ...branch, tapChanger: { holds, automatic: true, ...range, heldBusId: null, bandLow, bandHigh } };
}

/** Counted from 1, or null where the tap stands between two. */
function tapPosition(branch: Branch): number | null {
  if (!branch.tapChanger) return null;
  const [positions, setting] = [tapPositions(branch.tapChanger), tapSetting(branch, branch.tapChanger)];
  const at = nearestPosition(positions, setting);
  return Math.abs(positions[at] - setting) < 1e-6 ? at + 1 : null;
}

/** Where an automatic or a bypassed device stands, as a sentence. */
export function describeSetting(row: Branch | Shunt): string | null {
  if (!row.inService) return 'kind' in row && row.kind === 'series' ? 'Bypassed.' : null;
  if ('mvar' in row) return row.automatic ? `Solved at ${showNumber(row.mvar, 4)} MVAr.` : null;
  if (!row.tapChanger?.automatic) return null;
  const setting = showNumber(tapSetting(row, row.tapChanger));
  const position = tapPosition(row);
  const at = position === null ? '' : `, position ${position} of ${row.tapChanger.positions}`;
  return `Solved at ${movedField(row.tapChanger) === 'tap' ? `ratio ${setting}` : `${setting}°`}${at}.`;
}

function tapChangerFields(): Field<Branch>[] {
  const group = 'Tap changer';
  const fields = fieldsOf<Branch>(group);
  const holding =
    (...kinds: Holds[]) =>
    ({ tapChanger }: Branch): boolean =>
      tapChanger !== null && kinds.includes(tapChanger.holds);
  const any = holding('voltage', 'reactive', 'active');
  const ratio = holding('voltage', 'reactive');
  const withPart = (branch: Branch, part: Partial<TapChanger>): Branch => ({
    ...branch,
    tapChanger: { ...branch.tapChanger!, ...part },
  });
  const part = (name: keyof TapChanger, label: string, notes: Partial<Field<Branch>>): Field<Branch> =>
    fields.number('tapChanger', label, {
      key: `${name}${notes.unit ?? ''}`,
      get: (branch) => branch.tapChanger?.[name] ?? null,
      set: (branch, value) => withPart(branch, { [name]: value }),
      applies: any,
      ...notes,
    });
  const bands: [Holds, string][] = [
    ['voltage', 'p.u.'],
    ['reactive', 'MVAr'],
    ['active', 'MW'],
  ];
  return [
    fields.choice(
      'tapChanger',
      'Holds',
      {},
      {
        help: 'A tap changer holds a voltage or the MVAr that enter the from side, and a phase shifter the MW.',
        applies: (branch) => branch.kind === 'transformer',
        choices: () => [
          { value: null, label: 'Fixed tap' },
          { value: 'voltage', label: 'Voltage' },
          { value: 'reactive', label: 'Reactive flow' },
          { value: 'active', label: 'Active flow' },
        ],
        get: (branch) => branch.tapChanger?.holds ?? null,
        set: (branch, holds) => withTapChanger(branch, holds as Holds | null),
      },
    ),
    part('automatic', 'Automatic', { kind: 'boolean', help: AUTOMATIC }),
    {
      ...heldBusField<Branch>(
        group,
        (branch, network) => heldBusIdOf(network, branch),
        (branch, heldBusId) => withPart(branch, { heldBusId }),
      ),
      applies: holding('voltage'),
    },
    ...bands.flatMap(([holds, unit]) => [
      part('bandLow', 'Band from', { unit, applies: holding(holds) }),
      part('bandHigh', 'Band to', { unit, applies: holding(holds) }),
    ]),
    part('lowest', 'Lowest ratio', { applies: ratio }),
    part('highest', 'Highest ratio', { applies: ratio }),
    part('lowest', 'Lowest shift', { unit: '°', applies: holding('active') }),
    part('highest', 'Highest shift', { unit: '°', applies: holding('active') }),
    part('positions', 'Positions', {}),
    fields.number('tapChanger', 'Position', {
      key: 'position',
      help: 'Counted from 1 at the lowest. It is empty where the tap stands between two.',
      applies: any,
      get: tapPosition,
      set(branch, value) {
        const positions = tapPositions(branch.tapChanger!);
        const setting = positions[numberOf(value) - 1] as number | undefined;
        if (setting === undefined)
          throw new InputError(`it must be a whole number from 1 to ${positions.length}`);
        return { ...branch, [movedField(branch.tapChanger!)]: setting };
      },
    }),
  ];
}

export const TAP_CHANGER_FIELDS = tapChangerFields();

export const LOAD_RESPONSE_FIELDS: Field<Bus>[] = (
  [
    [
      'exponent',
      'exponent',
      1,
      'The load is its value at 1 p.u. times V to this power. 0 is constant power.',
    ],
    ['currentShare', 'current', 100, 'The share of constant current. It follows V, whatever the exponent.'],
    [
      'impedanceShare',
      'impedance',
      100,
      'The share of constant impedance. It follows V², whatever the exponent.',
    ],
  ] satisfies [keyof LoadResponse, string, number, string][]
).flatMap(([part, label, scale, help]) =>
  (['activeResponse', 'reactiveResponse'] as const).map((key) =>
    fieldsOf<Bus>('Voltage dependence').number(key, `${key === 'activeResponse' ? 'P' : 'Q'} ${label}`, {
      key: `${key}.${part}`,
      unit: scale === 1 ? undefined : '%',
      help,
      applies: (bus) => bus.loadMw !== 0 || bus.loadMvar !== 0 || bus[key] !== null,
      get: (bus) => (bus[key] ?? CONSTANT_POWER)[part] * scale,
      set: (bus, value) => ({ ...bus, [key]: loadResponse({ ...bus[key], [part]: Number(value) / scale }) }),
    }),
  ),
);

/** As "3 × 10; -20". */
export function stepsToText(stepsMvar: readonly number[], by = '×'): string {
  return stepBlocks(stepsMvar)
    .map(([times, mvar]) => `${times > 1 ? `${times} ${by} ` : ''}${mvar}`)
    .join('; ');
}

export function stepsFromText(text: string): number[] {
  const steps = text
    .split(/;|,\s/)
    .filter((block) => block.trim())
    .flatMap((block) => {
      const parts = block.split(/[×x*]/i).map(parseNumber);
      const [times, mvar] = parts.length === 1 ? [1, parts[0]] : parts;
      if (parts.length > 2 || !Number.isInteger(times) || times < 1 || !Number.isFinite(mvar))
        throw new InputError('a list of steps in MVAr, such as "3 × 10; -20"');
      return Array<number>(mvar ? Math.min(times, MOST_SHUNT_STEPS + 1) : 0).fill(mvar);
    });
  if (steps.length > MOST_SHUNT_STEPS) throw new InputError(`a list of at most ${MOST_SHUNT_STEPS} steps`);
  return steps;
}

function shuntFields(): Field<Shunt>[] {
  const [main, control] = ['', 'Control'].map(fieldsOf<Shunt>);
  const withSteps = (shunt: Shunt, stepsMvar: number[]): Shunt => {
    const positions = shuntPositions({ stepsMvar });
    const between = shunt.continuous && shunt.mvar >= positions[0] && shunt.mvar <= positions.at(-1)!;
    return {
      ...shunt,
      stepsMvar,
      mvar: between ? shunt.mvar : positions[nearestPosition(positions, shunt.mvar)],
    };
  };
  const end = (label: string, sign: number): Field<Shunt> =>
    main.number('stepsMvar', label, {
      key: label,
      unit: 'MVAr',
      help: 'At 1 p.u. A reactor takes MVAr, so they count as negative.',
      applies: (shunt) => shunt.continuous,
      get: (shunt) => shuntPositions(shunt).at(sign > 0 ? -1 : 0)!,
      set(shunt, value) {
        const mvar = numberOf(value);
        if (mvar * sign < 0) throw new InputError(`it must be at ${sign > 0 ? 'least' : 'most'} 0`);
        return withSteps(shunt, [
          ...shunt.stepsMvar.filter((step) => step * sign < 0),
          ...(mvar ? [mvar] : []),
        ]);
      },
    });
  return [
    busField('busId', 'Bus'),
    main.text('name', 'Name'),
    main.boolean('inService', 'In service'),
    main.boolean('continuous', 'Continuous', {
      help: 'A static VAr compensator takes any value in its range. Otherwise it switches in steps.',
    }),
    main.text('stepsMvar', 'Steps', {
      unit: 'MVAr',
      help: 'In the order in which they come in, such as "3 × 10; -20". A reactor is negative.',
      applies: (shunt) => !shunt.continuous,
      get: (shunt) => stepsToText(shunt.stepsMvar),
      set(shunt, text) {
        try {
          return withSteps(shunt, stepsFromText(String(text)));
        } catch (error) {
          throw error instanceof InputError ? new InputError(`it must be ${error.message}`) : error;
        }
      },
    }),
    end('Most', 1),
    end('Least', -1),
    main.number('mvar', 'Setting', {
      unit: 'MVAr',
      help: 'Injected at 1 p.u. An automatic shunt starts from here.',
    }),
    control.boolean('automatic', 'Automatic', { help: AUTOMATIC }),
    heldBusField<Shunt>(
      'Control',
      (shunt) => shunt.heldBusId ?? shunt.busId,
      (shunt, heldBusId) => ({ ...shunt, heldBusId }),
    ),
    control.number('bandLow', 'Band from', { unit: 'p.u.' }),
    control.number('bandHigh', 'Band to', { unit: 'p.u.' }),
  ];
}

export const SHUNT_FIELDS = shuntFields();
