import { newShunt } from '../../../src-shared/defaults.ts';
import { stepsFromText, stepsToText } from '../../../src-shared/editing/device-fields.ts';
import { loadResponse } from '../../../src-shared/equipment.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { HIGHEST_EXPONENT, MOST_TAP_POSITIONS } from '../../../src-shared/network.ts';
import type { Bus, LoadResponse, Shunt, TapChanger } from '../../../src-shared/network.ts';
import type { Draft } from './draft.ts';
import { eachAtBus } from './equipment.ts';
import { given, POSITIVE, within } from './row.ts';
import type { TableRow } from './row.ts';

type Control = Pick<TapChanger, 'automatic' | 'heldBusId' | 'bandLow' | 'bandHigh'>;
type Responses = Pick<Bus, 'activeResponse' | 'reactiveResponse'>;
type Values = Record<string, unknown>;

const HOLDS = new Map((['voltage', 'reactive', 'active'] as const).map((word) => [word as string, word]));
const NEEDED = ['lowest', 'highest', 'positions', 'bandLow', 'bandHigh'];

function controlIn(draft: Draft, row: TableRow): Partial<Control> {
  const read = given({ automatic: row.flag('automatic'), heldBusId: draft.busIn(row, 'heldBus')?.id });
  return { ...read, ...row.numbers('bandLow', 'bandHigh') };
}

export function controlValues(control: Control, numberOf: (id: number) => number): Values {
  return { ...control, heldBus: control.heldBusId && numberOf(control.heldBusId) };
}

export function tapChangerIn(draft: Draft, row: TableRow, before: TapChanger | null): TapChanger | null {
  const holds = row.choice('holds', HOLDS, 'voltage, reactive or active') ?? before?.holds;
  if (!holds) return null;
  const missing = holds === before?.holds ? undefined : NEEDED.find((id) => !row.has(id));
  if (missing)
    row.fault(
      missing,
      'A tap changer needs both ends of its range, its positions and both ends of its band.',
    );
  const end = holds === 'active' ? undefined : POSITIVE;
  const isCount = (value: number): boolean =>
    Number.isInteger(value) && value >= 2 && value <= MOST_TAP_POSITIONS;
  const range = given({
    lowest: row.number('lowest', end),
    highest: row.number('highest', end),
    positions: row.number('positions', [isCount, `a whole number from 2 to ${MOST_TAP_POSITIONS}`]),
  });
  return {
    automatic: true,
    heldBusId: null,
    ...before,
    holds,
    ...range,
    ...controlIn(draft, row),
  } as TapChanger;
}

export function responsesIn(row: TableRow, before: Responses): Responses {
  const side = (letter: string, response: LoadResponse | null): LoadResponse | null =>
    loadResponse({
      ...response,
      ...given({
        exponent: row.number(`${letter}Exponent`, within(0, HIGHEST_EXPONENT)),
        currentShare: row.number(`${letter}Current`),
        impedanceShare: row.number(`${letter}Impedance`),
      }),
    });
  return {
    activeResponse: side('p', before.activeResponse),
    reactiveResponse: side('q', before.reactiveResponse),
  };
}

export function responseValues({ activeResponse: p, reactiveResponse: q }: Responses): Values {
  return {
    ...{ pExponent: p?.exponent, pCurrent: p?.currentShare, pImpedance: p?.impedanceShare },
    ...{ qExponent: q?.exponent, qCurrent: q?.currentShare, qImpedance: q?.impedanceShare },
  };
}

function stepsIn(row: TableRow): number[] | undefined {
  const text = row.text('steps');
  try {
    return text === undefined ? undefined : stepsFromText(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return row.fault('steps', `The steps must be ${error.message}.`);
  }
}

export function applyShunts(draft: Draft, rows: TableRow[]): void {
  eachAtBus(draft, 'shunts', rows, (row, key, before) => {
    const shunt = before ?? newShunt(key);
    if (!before && !(row.has('bandLow') && row.has('bandHigh')))
      draft.assumed.add(
        `Shunts with no band keep the voltage from ${shunt.bandLow} to ${shunt.bandHigh} p.u.`,
      );
    const read = given({
      mvar: row.number('mvar'),
      stepsMvar: stepsIn(row),
      inService: row.flag('status'),
      continuous: row.flag('continuous'),
    });
    draft.put('shunts', { ...shunt, ...read, ...controlIn(draft, row) });
  });
}

export function shuntValues(shunt: Shunt, numberOf: (id: number) => number): Values {
  return { ...controlValues(shunt, numberOf), steps: stepsToText(shunt.stepsMvar) || '0' };
}
