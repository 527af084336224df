import { newCandidateUnit, newGenerator } from '../../../src-shared/defaults.ts';
import { PROFILES } from '../../../src-shared/network.ts';
import type { Branch, CostCurve, Generator } from '../../../src-shared/network.ts';
import type { Draft } from './draft.ts';
import { given, NOT_NEGATIVE, POSITIVE, wholeUpTo } from './row.ts';
import type { TableRow } from './row.ts';

type Limits = Pick<Generator, 'pMinMw' | 'pMaxMw' | 'qMinMvar' | 'qMaxMvar'>;

const PINS = new Map((['free', 'required', 'forbidden'] as const).map((pin) => [pin as string, pin]));

const PROFILE_WORDS = new Map(PROFILES.map((profile) => [profile as string, profile]));

export function pinIn(row: TableRow): Branch['pin'] | undefined {
  return row.choice('pin', PINS, 'free, required or forbidden');
}

function limitsIn(draft: Draft, row: TableRow, before: Limits | undefined): Limits {
  const read = row.numbers('pMinMw', 'pMaxMw', 'qMinMvar', 'qMaxMvar');
  const { pMaxMw = 0 } = read;
  if (!before && !(row.has('qMinMvar') && row.has('qMaxMvar')))
    draft.assumed.add('Reactive limits that are not given are half of P max.');
  const limits = { pMinMw: 0, pMaxMw, qMinMvar: -pMaxMw / 2, qMaxMvar: pMaxMw / 2, ...before, ...read };
  if (row.isSound && limits.pMinMw > limits.pMaxMw) row.fault('pMinMw', 'P min is above P max.');
  if (row.isSound && limits.qMinMvar > limits.qMaxMvar) row.fault('qMinMvar', 'Q min is above Q max.');
  return limits;
}

function costCurveIn(row: TableRow): CostCurve | undefined {
  const terms = ['quadraticCost', 'costPerMwh', 'costPerHour'].map((id) => row.number(id));
  if (terms.every((term) => term === undefined)) return undefined;
  const values = terms.slice(terms[0] === undefined ? 1 : 0).map((term) => term ?? 0);
  return { model: 'polynomial', startup: 0, shutdown: 0, values };
}

/** Calls `apply` with each row's bus and name, and with the project's row of that bus and name if it has one. */
export function eachAtBus<T extends 'generators' | 'candidateUnits' | 'banks' | 'shunts' | 'storageSites'>(
  draft: Draft,
  table: T,
  rows: TableRow[],
  apply: (
    row: TableRow,
    key: { id: number; busId: number; name: string },
    before: Draft['network'][T][number] | undefined,
  ) => void,
): void {
  const match = draft.matcher(table, ({ busId, name }) => `${busId} ${name}`);
  for (const row of rows) {
    const [busId, name] = [draft.busIn(row, 'bus')?.id ?? 0, row.text('name') ?? ''];
    const before = match(`${busId} ${name}`);
    if (before) draft.assumed.add('A row with the bus and name of equipment in the project updates it.');
    apply(row, { id: before?.id ?? draft.nextId(table), busId, name }, before);
  }
}

export function applyGenerators(draft: Draft, rows: TableRow[]): void {
  eachAtBus(draft, 'generators', rows, (row, key, before) => {
    if (!before && !row.has('vg')) draft.assumed.add('Generators with no set-point hold 1 p.u.');
    draft.put('generators', {
      ...(before ?? newGenerator(key)),
      ...limitsIn(draft, row, before),
      ...row.numbers('pMw', 'qMvar', 'baseMva'),
      ...given({
        vg: row.number('vg', POSITIVE),
        inService: row.flag('status'),
        activeCost: costCurveIn(row),
        profile: row.choice('profile', PROFILE_WORDS, 'none, solar, wind or price'),
        damaged: row.flag('damaged'),
      }),
    });
  });
}

export function applySites(draft: Draft, rows: TableRow[]): void {
  eachAtBus(draft, 'candidateUnits', rows, (row, key, before) => {
    const unit = before ?? newCandidateUnit(key);
    if (!before && !row.has('vg')) draft.assumed.add(`Sites with no set-point hold ${unit.vg} p.u.`);
    if (!before && !row.has('maxUnits')) draft.assumed.add('Sites with no number of units take one.');
    const read = {
      ...unit,
      ...limitsIn(draft, row, before),
      ...given({ cost: draft.costIn(row), costPerMwh: row.number('costPerMwh'), pin: pinIn(row) }),
      ...given({ vg: row.number('vg', POSITIVE), maxUnits: row.number('maxUnits', wholeUpTo(10_000)) }),
    };
    // A unit that follows a type would lose the table's values at the next edit.
    const typeData = ['pMinMw', 'pMaxMw', 'qMinMvar', 'qMaxMvar', 'cost', 'costPerMwh'] as const;
    draft.put(
      'candidateUnits',
      typeData.every((field) => read[field] === unit[field]) ? read : { ...read, typeId: null },
    );
  });
}

export function applyBanks(draft: Draft, rows: TableRow[]): void {
  eachAtBus(draft, 'banks', rows, (row, key, before) => {
    const read = given({
      mvar: row.number('mvar'),
      inService: row.flag('status'),
      switched: row.flag('switched'),
    });
    draft.put('banks', { ...key, inService: true, mvar: 0, switched: false, ...before, ...read });
  });
}

export function applyConductors(draft: Draft, rows: TableRow[]): void {
  const match = draft.matcher('conductors', ({ name }) => name);
  for (const row of rows) {
    const name = row.text('name') ?? '';
    const blank = {
      voltageKv: 1,
      rOhmPerKm: 0,
      xOhmPerKm: 0,
      bMicrosiemensPerKm: 0,
      ratingAmps: 0,
      costPerKm: 0,
      fixedCost: 0,
    };
    const conductor = { id: draft.nextId('conductors'), name, ...blank, ...match(name) };
    for (const id of Object.keys(blank) as (keyof typeof blank)[])
      conductor[id] =
        row.number(id, id === 'voltageKv' ? POSITIVE : id === 'xOhmPerKm' ? undefined : NOT_NEGATIVE) ??
        conductor[id];
    draft.put('conductors', conductor);
  }
}
