import { applyChanges, put, remove } from '../changes.ts';
import type { Change } from '../changes.ts';
import { deriveBranch, deriveUnit } from '../derive.ts';
import { findRow } from '../elements.ts';
import { windingsByStar } from '../equipment.ts';
import type { Bus, Network, Row, TableName } from '../network.ts';
import { EQUIPMENT_TABLES } from './edit.ts';

type Cascade = (before: Network, after: Network) => Change[];

/** The ids of rows that came, went or differ in a way that matters. */
function changedIds<T extends TableName>(
  before: Network,
  after: Network,
  table: T,
  matters: (old: Row<T>, row: Row<T>) => boolean = () => true,
): Set<number> {
  if (before[table] === after[table]) return new Set();
  const gone = new Map((before[table] as Row<T>[]).map((row) => [row.id, row]));
  const changed: number[] = [];
  for (const row of after[table] as Row<T>[]) {
    const old = gone.get(row.id);
    if (!old || (old !== row && matters(old, row))) changed.push(row.id);
    gone.delete(row.id);
  }
  return new Set([...changed, ...gone.keys()]);
}

const removeOrphans: Cascade = (before, after) => {
  if (before.buses === after.buses) return [];
  const busIds = new Set(after.buses.map((bus) => bus.id));
  return [
    ...after.branches
      .filter((branch) => !busIds.has(branch.fromBusId) || !busIds.has(branch.toBusId))
      .map((branch) => remove('branches', branch.id)),
    ...[...EQUIPMENT_TABLES, 'storageSites' as const].flatMap((table) =>
      after[table].filter((row) => !busIds.has(row.busId)).map((row) => remove(table, row.id)),
    ),
  ];
};

/** A three-winding transformer is one device, so it goes when any of its windings does. */
const removeBrokenStars: Cascade = (before, after) =>
  [...windingsByStar(after)].flatMap(([id, windings]) =>
    windings.length < 3 && windings.length !== windingsByStar(before).get(id)?.length
      ? remove('buses', id)
      : [],
  );

/** A star point that no winding energizes is out of service, or other programs would find no solution. */
const fitStarPoints: Cascade = (_, after) =>
  [...windingsByStar(after)].flatMap(([id, windings]) => {
    const star = findRow(after, 'buses', id)!;
    const isLive = windings.some((winding) => winding.inService);
    return isLive === (star.type !== 'isolated')
      ? []
      : put('buses', { ...star, type: isLive ? 'load' : 'isolated' });
  });

/** A device whose held bus is gone is locked, lest it act on another that nobody chose. */
const lockStrayControls: Cascade = (before, after) => {
  if (before.buses === after.buses) return [];
  const isStray = (id: number | null): boolean => id !== null && !findRow(after, 'buses', id);
  const locked = { heldBusId: null, automatic: false };
  return [
    ...after.branches.flatMap(({ tapChanger }, k) =>
      tapChanger && isStray(tapChanger.heldBusId)
        ? put('branches', { ...after.branches[k], tapChanger: { ...tapChanger, ...locked } })
        : [],
    ),
    ...after.shunts.flatMap((shunt) =>
      isStray(shunt.heldBusId) ? put('shunts', { ...shunt, ...locked }) : [],
    ),
  ];
};

function basesDiffer({ properties: a }: Network, { properties: b }: Network): boolean {
  return a.baseMva !== b.baseMva || a.costUnit !== b.costUnit || a.geographic !== b.geographic;
}

const followBranchTypes: Cascade = (before, after) => {
  const everything = basesDiffer(before, after);
  const edited = changedIds(before, after, 'branches');
  const moved = changedIds(
    before,
    after,
    'buses',
    (a, b) => a.xKm !== b.xKm || a.yKm !== b.yKm || a.baseKv !== b.baseKv,
  );
  const retyped = {
    line: changedIds(before, after, 'conductors'),
    transformer: changedIds(before, after, 'transformerTypes'),
  };
  return after.branches.flatMap((branch) => {
    const { id, kind, fromBusId, toBusId, typeId } = branch;
    const typeChanged = typeId !== null && retyped[kind === 'line' ? kind : 'transformer'].has(typeId);
    if (!(everything || typeChanged || edited.has(id) || moved.has(fromBusId) || moved.has(toBusId)))
      return [];
    const typeGone =
      typeId !== null && !findRow(after, kind === 'line' ? 'conductors' : 'transformerTypes', typeId);
    const derived = deriveBranch(after, typeGone ? { ...branch, typeId: null } : branch);
    return derived === branch ? [] : [put('branches', derived)];
  });
};

const followUnitTypes: Cascade = (before, after) => {
  const everything = basesDiffer(before, after);
  const edited = changedIds(before, after, 'candidateUnits');
  const retyped = changedIds(before, after, 'unitTypes');
  return after.candidateUnits.flatMap((unit) => {
    if (unit.typeId === null || !(everything || edited.has(unit.id) || retyped.has(unit.typeId))) return [];
    const derived = findRow(after, 'unitTypes', unit.typeId)
      ? deriveUnit(after, unit)
      : { ...unit, typeId: null };
    return derived === unit ? [] : [put('candidateUnits', derived)];
  });
};

/** A bus that gains or loses its generators gets the type that fits, and one of them stays the reference. */
const fitBusTypes: Cascade = (before, after) => {
  const ids = changedIds(
    before,
    after,
    'generators',
    (a, b) => a.busId !== b.busId || a.inService !== b.inService,
  );
  if (!ids.size) return [];
  const touched = new Set(
    [...before.generators, ...after.generators].filter((unit) => ids.has(unit.id)).map((unit) => unit.busId),
  );
  const running = after.generators.filter((unit) => unit.inService);
  const powered = new Set(running.map((unit) => unit.busId));
  const fitting = ({ id, type }: Bus): Bus['type'] => {
    if (!touched.has(id)) return type;
    if (powered.has(id)) return type === 'reference' ? type : 'voltage';
    return type === 'isolated' ? type : 'load';
  };
  const types = new Map(after.buses.map((bus) => [bus.id, fitting(bus)]));
  const usable = running.filter((unit) => types.get(unit.busId) !== 'isolated');
  if (usable.length && !usable.some((unit) => types.get(unit.busId) === 'reference'))
    types.set(usable.reduce((a, b) => (b.pMaxMw > a.pMaxMw ? b : a)).busId, 'reference');
  return after.buses.flatMap((bus) => {
    const type = types.get(bus.id) ?? bus.type;
    return type === bus.type ? [] : [put('buses', { ...bus, type })];
  });
};

/** The changes, followed by all that must change with them for the network to stay whole. */
export function withCascades(before: Network, changes: readonly Change[]): Change[] {
  let all = [...changes];
  let after = applyChanges(before, changes).network;
  const removals = [removeOrphans, removeBrokenStars, removeOrphans, lockStrayControls];
  for (const cascade of [...removals, followBranchTypes, followUnitTypes, fitBusTypes, fitStarPoints]) {
    const more = cascade(before, after);
    after = applyChanges(after, more).network;
    all = all.concat(more);
  }
  return all;
}
