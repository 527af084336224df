import standard from '../../../resources/catalogue.json' with { type: 'json' };
import { newBranch } from '../../../src-shared/defaults.ts';
import { deriveBranch, lineKv } from '../../../src-shared/derive.ts';
import { BRANCH_NOUNS } from '../../../src-shared/equipment.ts';
import type { Branch, Bus, Row } from '../../../src-shared/network.ts';
import { impliedKind } from '../branch-kind.ts';
import { quoted } from '../faults.ts';
import { originOf, project, ROUTE_KEY, routeLengthKm } from '../geodesy.ts';
import type { Place } from '../geodesy.ts';
import { tapChangerIn } from './devices.ts';
import type { Draft } from './draft.ts';
import { pinIn } from './equipment.ts';
import { FLAG_WORDS, given, NOT_NEGATIVE, wholeUpTo } from './row.ts';
import type { TableRow } from './row.ts';

type Conductor = Row<'conductors'>;
type Status = Partial<Pick<Branch, 'inService' | 'candidate'>>;

/** How far the end of a route may lie from its bus. */
const SNAP_KM = 1;
const MOST_CIRCUITS = 12;
const KINDS = new Map<string, Branch['kind']>([
  ['line', 'line'],
  ['cable', 'line'],
  ['overhead', 'line'],
  ['transformer', 'transformer'],
  ['series', 'series'],
  ['seriescompensator', 'series'],
  ['tie', 'tie'],
  ['bustie', 'tie'],
]);
const STATUS_WORDS = new Map<string, Status>([
  ...[...FLAG_WORDS].map(([word, inService]): [string, Status] => [word, { inService }]),
  ...['existing', 'built'].map((word): [string, Status] => [word, { candidate: false }]),
  ...['candidate', 'planned', 'proposed', 'new'].map((word): [string, Status] => [word, { candidate: true }]),
]);
const DERIVED: Branch['typed'] = ['lengthKm', 'rPu', 'xPu', 'bPu', 'ratingMva', 'cost'];

const keyOf = (from: number, to: number, candidate: boolean, name: string): string =>
  [from, to, candidate, name].join();

export function applyBranches(draft: Draft, rows: TableRow[], areCandidates: boolean): void {
  const match = draft.matcher('branches', (each) =>
    keyOf(each.fromBusId, each.toBusId, each.candidate, each.name),
  );
  const nearest = nearestBusFinder(draft);
  for (const row of rows) {
    const end = (id: string, place: Place | undefined): Bus | undefined => {
      if (row.has(id) || !place)
        return (
          draft.busIn(row, id) ??
          (row.isSound ? row.fault(id, 'The line needs a bus at each end.') : undefined)
        );
      return (
        nearest(place) ??
        row.fault(null, `No bus lies within ${SNAP_KM} km of the route's end at ${place.join(', ')}.`)
      );
    };
    const [from, to] = [end('from', row.route?.[0]), end('to', row.route?.at(-1))];
    if (from && from.id === to?.id) row.fault('to', `Both ends are at bus ${from.number}.`);
    const name = row.text('name') ?? '';
    const status = {
      candidate: areCandidates,
      ...row.choice('status', STATUS_WORDS, 'yes, no, existing or candidate'),
    };
    const circuits = row.number('circuits', wholeUpTo(MOST_CIRCUITS)) ?? 1;
    const read = valuesIn(draft, row);
    for (let k = 0; from && to && k < circuits && row.isSound; k++) {
      const before = match(keyOf(from.id, to.id, status.candidate, name));
      if (before) draft.assumed.add('A row with the ends and name of a circuit in the project updates it.');
      const kind = impliedKind({ ...read, ...status, rPu: read.rPu ?? 0 }, from, to);
      const start =
        before ?? newBranch({ id: draft.nextId('branches'), name, kind, fromBusId: from.id, toBusId: to.id });
      draft.put('branches', completed(draft, row, { ...start, ...status }, read, !before));
    }
  }
}

/** Impedances and ratings are still in their columns' units. */
function valuesIn(draft: Draft, row: TableRow): Partial<Branch> {
  const lengthKm = row.number('lengthKm', NOT_NEGATIVE) ?? (row.route && routeLengthKm(row.route));
  return {
    ...row.numbers('rPu', 'xPu', 'bPu', 'ratingMva', 'emergencyRatingMva', 'shortTermRatingMva'),
    ...row.numbers('tap', 'shiftDeg', 'angleMinDeg', 'angleMaxDeg'),
    ...given({
      lengthKm,
      cost: draft.costIn(row),
      pin: pinIn(row),
      damaged: row.flag('damaged'),
      kind: row.choice('kind', KINDS, 'line, transformer, series or tie'),
      switchable: row.flag('switchable'),
    }),
  };
}

/** What the row gives holds, and the rest follows from the conductor and the drawing. */
function completed(
  draft: Draft,
  row: TableRow,
  start: Branch,
  read: Partial<Branch>,
  isNew: boolean,
): Branch {
  const { network } = draft;
  const branch = { ...start, ...read, tapChanger: tapChangerIn(draft, row, start.tapChanger) };
  if (branch.tapChanger && !read.kind) branch.kind = 'transformer';
  if (branch.tapChanger && branch.kind !== 'transformer')
    row.fault('holds', 'Only a transformer has a tap changer.');
  if (branch.candidate && (branch.kind === 'series' || branch.kind === 'tie'))
    row.fault('kind', 'Only a line or a transformer can be a candidate.');
  if (branch.kind !== start.kind) branch.typeId = null;
  if (row.route && row.route.length > 2)
    branch.carried = { ...branch.carried, [ROUTE_KEY]: row.route.flat() };
  const kv = lineKv(network, branch);
  const needsType = isNew && read.xPu === undefined && read.rPu === undefined;
  const conductor = branch.kind === 'line' ? conductorFor(draft, row, kv, needsType) : undefined;
  if (conductor) branch.typeId = conductor.id;
  else if (isNew && read.xPu === undefined && branch.kind !== 'tie' && row.isSound)
    row.fault(
      'xPu',
      `The ${BRANCH_NOUNS[branch.kind]} needs a reactance X${branch.kind === 'line' ? ' or a conductor' : ''}.`,
    );

  const keptLength: Branch['typed'] = read.lengthKm === undefined ? [] : ['lengthKm'];
  const derived = deriveBranch(network, { ...branch, typed: [...start.typed, ...keptLength] });
  if (needsType && conductor && derived.lengthKm === null)
    row.fault('lengthKm', 'The line needs a length, or positions for its buses.');
  const values = inPerUnit(draft, row, read, { ...derived, ...read }, kv || (conductor?.voltageKv ?? 0));
  const free = {
    ...deriveBranch(network, { ...derived, typed: keptLength }),
    lengthKm: deriveBranch(network, { ...derived, lengthKm: null, typed: [] }).lengthKm,
  };
  const follows = (key: Branch['typed'][number]): boolean =>
    (key !== 'lengthKm' && branch.typeId === null) || values[key] === free[key];
  const typed = DERIVED.filter((key) => (key in values ? !follows(key) : start.typed.includes(key)));
  if (isNew && branch.candidate && !conductor && read.cost === undefined && row.isSound)
    row.fault('cost', 'A candidate needs a cost or a conductor.');
  if (isNew && !conductor && read.ratingMva === undefined)
    draft.assumed.add('Circuits with no rating have no limit.');
  return { ...derived, ...values, typed };
}

function inPerUnit(
  draft: Draft,
  row: TableRow,
  read: Partial<Branch>,
  branch: Branch,
  kv: number,
): Partial<Branch> {
  const values = { ...read };
  const { baseMva } = draft.network.properties;
  const rebase = baseMva / draft.fileBases.baseMva;
  for (const id of ['ratingMva', 'emergencyRatingMva', 'shortTermRatingMva', 'rPu', 'xPu', 'bPu'] as const) {
    const [value, unit = ''] = [read[id], row.unit(id)];
    if (value === undefined || unit.endsWith('VA')) continue;
    const lacks = (what: string): number => row.fault(id, `A value in ${unit} needs ${what}.`) ?? 0;
    const length = (): number => (unit.includes('/') ? (branch.lengthKm ?? lacks('a length')) : 1);
    const volts = (): number => kv || lacks('the voltage of its buses') || 1;
    if (unit.endsWith('A')) values[id] = (Math.sqrt(3) * volts() * value) / 1000;
    else if (unit === '% on rating')
      values[id] = (value * baseMva) / ((values.ratingMva ?? branch.ratingMva) || lacks('a rating') || 1);
    else if (unit === 'p.u.' || unit === '% on system base')
      values[id] = id === 'bPu' ? value / rebase : value * rebase;
    else if (id === 'bPu') values[id] = (value * 1e-6 * length() * volts() ** 2) / baseMva;
    else values[id] = (value * length() * baseMva) / volts() ** 2;
    if (unit === 'p.u.' && !draft.knowsBase) draft.assumed.add(`Per-unit values are on ${baseMva} MVA.`);
    if (unit === 'Ω' && branch.kind === 'transformer')
      draft.assumed.add("A transformer's ohms are those of its From side.");
  }
  return values;
}

/** The conductor that the row names, from the project or the standard ones, or else the first for its voltage. */
function conductorFor(draft: Draft, row: TableRow, kv: number, isNeeded: boolean): Conductor | undefined {
  const name = row.text('conductor');
  if (name === undefined && !isNeeded) return undefined;
  const { conductors } = draft.network;
  const find = (fits: (each: Conductor) => boolean): Conductor | undefined =>
    conductors.find(fits) ?? standard.conductors.find(fits);
  const found =
    name === undefined
      ? find(({ voltageKv }) => Math.abs(voltageKv - kv) <= 0.1 * kv)
      : (find((each) => each.name.trim() === name) ??
        find((each) => each.name.toLowerCase() === name.toLowerCase()));
  if (!found && name !== undefined && isNeeded)
    row.fault(
      'conductor',
      `There is no conductor ${quoted(name)}. Add a table of conductors, or give R and X.`,
    );
  else if (!found && name !== undefined)
    draft.assumed.add('Lines whose conductor is not in the catalogue have only the values of their rows.');
  if (!found) return undefined;
  if (name === undefined)
    draft.assumed.add(`Lines of ${kv} kV with no impedance and no conductor are of "${found.name}".`);
  if (conductors.includes(found)) return found;
  draft.assumed.add(
    'Standard conductors, with prices in euros, are added to the catalogue where lines use them.',
  );
  const added = { ...found, id: draft.nextId('conductors') };
  draft.put('conductors', added);
  return added;
}

function nearestBusFinder(draft: Draft): (place: Place) => Bus | undefined {
  const origin = originOf(draft.network);
  const square = (km: number | null): number => Math.floor((km ?? NaN) / SNAP_KM);
  const squares = Map.groupBy(
    origin ? draft.network.buses : [],
    (bus) => `${square(bus.xKm)} ${square(bus.yKm)}`,
  );
  return (place) => {
    if (!origin) return undefined;
    const { xKm, yKm } = project(origin, place);
    const distance = (bus: Bus): number => Math.hypot((bus.xKm ?? NaN) - xKm, (bus.yKm ?? NaN) - yKm);
    const near = [-1, 0, 1].flatMap((i) =>
      [-1, 0, 1].flatMap((j) => squares.get(`${square(xKm) + i} ${square(yKm) + j}`) ?? []),
    );
    const [best, second] = near
      .filter((bus) => distance(bus) <= SNAP_KM)
      .sort((a, b) => distance(a) - distance(b));
    if (second && distance(second) < 2 * distance(best) + 0.001)
      draft.assumed.add(
        `A route ends near both bus ${best.number} and bus ${second.number}, and joins bus ${best.number}.`,
      );
    return best;
  };
}

/** Lines of the project follow the buses and conductors that the tables have changed. */
export function followChanges(draft: Draft): void {
  const { original, network } = draft;
  for (const [k, branch] of original.branches.entries()) {
    if (branch !== network.branches[k] || branch.typeId === null) continue;
    const [before, after] = [deriveBranch(original, branch), deriveBranch(network, branch)];
    if (DERIVED.some((key) => before[key] !== after[key])) draft.put('branches', after);
  }
}
