import { put } from '../changes.ts';
import { nextId } from '../defaults.ts';
import { findRow } from '../elements.ts';
import type { ElementRef } from '../elements.ts';
import type { Network, TapChanger } from '../network.ts';
import type { CatalogueTable } from './catalogue.ts';
import { nextBusNumber } from './create.ts';
import { EQUIPMENT_TABLES, refsTo, rowsOf } from './edit.ts';
import type { Edit, Point } from './edit.ts';

type Control = Pick<TapChanger, 'heldBusId' | 'automatic'>;

/** Networks never change in place, so a copy is the network as it was and what was selected in it. */
export interface Clipping {
  source: Network;
  refs: readonly ElementRef[];
}

/**
 * Buses come with their equipment and the branches between them. A branch or a unit copied without its
 * bus stays at that bus, which makes a parallel circuit or a second unit.
 */
export function paste(network: Network, { source, refs }: Clipping, by: Point): Edit {
  const copiedBuses = rowsOf(source, 'buses', refs);
  const newIds = new Map(copiedBuses.map((bus, index) => [bus.id, nextId(network.buses) + index]));
  const chosen = new Set(refs.map(({ table, id }) => `${table} ${id}`));
  const busIn = (id: number): number | undefined => {
    const stillThere = findRow(network, 'buses', id)?.number === findRow(source, 'buses', id)?.number;
    return newIds.get(id) ?? (stillThere ? id : undefined);
  };
  // In another project, the same id may be another type.
  const typeIn = (table: CatalogueTable, id: number | null): number | null => {
    const name = id === null ? undefined : findRow(source, table, id)?.name;
    const matches = network[table].filter((type) => type.name === name);
    return (matches.find((type) => type.id === id) ?? matches.at(0))?.id ?? null;
  };

  const heldIn = ({ heldBusId, automatic }: Control): Control => {
    const id = heldBusId === null ? null : busIn(heldBusId);
    return { heldBusId: id ?? null, automatic: automatic && id !== undefined };
  };

  const firstNumber = nextBusNumber(network);
  const buses = copiedBuses.map((bus, index) => ({
    ...bus,
    id: nextId(network.buses) + index,
    number: firstNumber + index,
    type: bus.type === 'reference' ? ('voltage' as const) : bus.type,
    xKm: (bus.xKm ?? 0) + by.x,
    yKm: (bus.yKm ?? 0) + by.y,
  }));
  const changes = buses.map((bus) => put('buses', bus));
  const created = refsTo('buses', buses);

  const rebase = network.properties.baseMva / source.properties.baseMva;
  const reprice = source.properties.costUnit / network.properties.costUnit;
  let id = nextId(network.branches);
  for (const branch of source.branches) {
    const inside = newIds.has(branch.fromBusId) && newIds.has(branch.toBusId);
    if (!inside && !chosen.has(`branches ${branch.id}`)) continue;
    const [fromBusId, toBusId] = [busIn(branch.fromBusId), busIn(branch.toBusId)];
    if (fromBusId === undefined || toBusId === undefined) continue;
    const typeId = typeIn(branch.kind === 'line' ? 'conductors' : 'transformerTypes', branch.typeId);
    const values = {
      rPu: branch.rPu * rebase,
      xPu: branch.xPu * rebase,
      bPu: branch.bPu / rebase,
      cost: branch.cost * reprice,
      tapChanger: branch.tapChanger && { ...branch.tapChanger, ...heldIn(branch.tapChanger) },
    };
    changes.push(put('branches', { ...branch, ...values, id, fromBusId, toBusId, typeId }));
    created.push({ table: 'branches', id: id++ });
  }

  for (const table of EQUIPMENT_TABLES) {
    id = nextId(network[table]);
    for (const row of source[table]) {
      const busId = newIds.has(row.busId) || chosen.has(`${table} ${row.id}`) ? busIn(row.busId) : undefined;
      if (busId === undefined) continue;
      const offer = 'typeId' in row && { typeId: typeIn('unitTypes', row.typeId), cost: row.cost * reprice };
      changes.push(put(table, { ...row, ...offer, ...('heldBusId' in row && heldIn(row)), id, busId }));
      if (!newIds.has(row.busId)) created.push({ table, id });
      id++;
    }
  }
  id = nextId(network.storageSites);
  for (const site of source.storageSites) {
    const busId = newIds.get(site.busId);
    if (busId === undefined) continue;
    const [costPerMw, costPerMwh, fixedCost] = [site.costPerMw, site.costPerMwh, site.fixedCost].map(
      (cost) => cost * reprice,
    );
    changes.push(put('storageSites', { ...site, costPerMw, costPerMwh, fixedCost, id: id++, busId }));
  }
  return { label: 'Paste', changes, created };
}
