import { applyChanges, put } from '../changes.ts';
import { newBranch, newBus, newCandidateUnit, newGenerator, nextId } from '../defaults.ts';
import { lineData, lineKv } from '../derive.ts';
import { findRow } from '../elements.ts';
import type { Branch, Bus, Network, Row } from '../network.ts';
import { count } from '../text.ts';
import { nearest, stocked } from './catalogue.ts';
import { median, refsTo, sum } from './edit.ts';
import type { Edit, Point } from './edit.ts';

export interface BranchForm extends Pick<Branch, 'kind' | 'candidate'> {
  /** Makes the device between these buses, where it is no line and no two-winding transformer. */
  join?(network: Network, busIds: readonly number[]): Edit;
}

/** A bus's id, or the place for a new bus. */
export type Anchor = number | Point;

const USUAL_KV = 110;
const LEVELS_KV = [380, 220, 110, 20, 0.4];

/** The power that is usual at a voltage: 10 MW at 110 kV, and 0.3 MW at 20 kV. */
export function usualMw(kv: number): number {
  return Number((10 * ((kv || USUAL_KV) / USUAL_KV) ** 2).toPrecision(1));
}

export function added(number: number, noun: string, plural?: string): string {
  return `Add ${number === 1 ? noun : count(number, noun, plural)}`;
}

export function nextBusNumber(network: Network): number {
  return network.buses.reduce((highest, bus) => Math.max(highest, bus.number), 0) + 1;
}

function nearestBus({ buses }: Network, at: Point | null): Bus | undefined {
  if (!at || !buses.length) return buses.at(-1);
  const distance = ({ xKm, yKm }: Bus): number =>
    Math.hypot((xKm ?? Infinity) - at.x, (yKm ?? Infinity) - at.y);
  return buses.reduce((best, bus) => (distance(bus) < distance(best) ? bus : best));
}

/** A new bus takes its voltage level and limits from `like`, or else from the nearest bus. */
export function makeBus(
  network: Network,
  at: Point | null,
  like: Bus | undefined = nearestBus(network, at),
): Bus {
  const level = like && {
    baseKv: like.baseKv,
    vmin: like.vmin,
    vmax: like.vmax,
    area: like.area,
    zone: like.zone,
  };
  const place = at && { xKm: at.x, yKm: at.y };
  return newBus({ id: nextId(network.buses), number: nextBusNumber(network), ...level, ...place });
}

export function addBus(network: Network, at: Point): Edit {
  const bus = makeBus(network, at);
  return { label: 'Add bus', changes: [put('buses', bus)], created: refsTo('buses', [bus]) };
}

/** Where the drawing tells no length, a new line is as long, electrically, as the others of its level. */
function lineDefaults(
  network: Network,
  conductors: Row<'conductors'>[],
  kv: number,
): Pick<Branch, 'typeId' | 'lengthKm'> {
  const peers = network.branches.filter((line) => line.kind === 'line' && lineKv(network, line) === kv);
  const lastUsed = peers.findLast((line) => line.typeId !== null)?.typeId;
  const conductor =
    conductors.find((each) => each.id === lastUsed) ??
    nearest(conductors, (each) => each.voltageKv, kv || USUAL_KV);
  const usualXPu = median(peers.map((line) => line.xPu).filter((xPu) => xPu > 0)) ?? 0;
  const lengthKm = usualXPu / lineData(network.properties, conductor, 1, kv).xPu;
  return {
    typeId: conductor.id,
    lengthKm: Number.isFinite(lengthKm) && lengthKm > 0 ? Number(lengthKm.toPrecision(2)) : 10,
  };
}

/** Buses of different voltages are always joined by a transformer. */
export function addBranches(network: Network, pairs: readonly [number, number][], form: BranchForm): Edit {
  const conductors = stocked(network, 'conductors');
  const transformers = stocked(network, 'transformerTypes');
  const lineDefaultsByKv = new Map<number, ReturnType<typeof lineDefaults>>();
  const branches = pairs.map(([fromBusId, toBusId], index) => {
    const base = { id: nextId(network.branches) + index, fromBusId, toBusId, candidate: form.candidate };
    const [fromKv, toKv] = [fromBusId, toBusId].map((id) => findRow(network, 'buses', id)?.baseKv ?? 0);
    if (form.kind === 'transformer' || (fromKv && toKv && fromKv !== toKv)) {
      const type = nearest(
        transformers.types,
        (each) => each.ratingMva,
        2 * (Math.min(fromKv, toKv) || USUAL_KV),
      );
      return newBranch({ ...base, kind: 'transformer', tap: 1, typeId: type.id });
    }
    const kv = fromKv || toKv;
    const defaults = lineDefaultsByKv.get(kv) ?? lineDefaults(network, conductors.types, kv);
    lineDefaultsByKv.set(kv, defaults);
    return newBranch({ ...base, ...defaults });
  });
  const hasTransformer = branches.some((branch) => branch.kind === 'transformer');
  const noun = lineDefaultsByKv.size ? 'line' : 'transformer';
  return {
    label: added(branches.length, form.candidate ? `candidate ${noun}` : noun),
    changes: [
      ...(lineDefaultsByKv.size ? conductors.changes : []),
      ...(hasTransformer ? transformers.changes : []),
      ...branches.map((branch) => put('branches', branch)),
    ],
    created: refsTo('branches', branches),
  };
}

/** Joins each bus to the next. Nothing more can be joined to a star point. */
export function joinBuses(network: Network, ids: readonly number[], form: BranchForm): Edit {
  const busIds = ids.filter((id) => !findRow(network, 'buses', id)?.starPoint);
  if (busIds.length < 2) return { label: 'Add bus', changes: [] };
  return (
    form.join?.(network, busIds) ??
    addBranches(
      network,
      busIds.slice(1).map((id, at) => [busIds[at], id]),
      form,
    )
  );
}

/** An end in empty space becomes a bus, one level lower behind a transformer. */
export function drawBranch(network: Network, from: Anchor, to: Anchor, form: BranchForm): Edit {
  const known = [from, to].find((anchor) => typeof anchor === 'number');
  const like = known === undefined ? undefined : findRow(network, 'buses', known);
  const changes: Edit['changes'] = [];
  const [fromId, toId] = [from, to].map((anchor, end) => {
    if (typeof anchor === 'number') return anchor;
    const bus = makeBus(applyChanges(network, changes).network, anchor, like);
    const stepsDown = form.kind === 'transformer' && (like !== undefined || end === 1);
    const baseKv = stepsDown ? (LEVELS_KV.find((kv) => kv < bus.baseKv) ?? bus.baseKv) : bus.baseKv;
    changes.push(put('buses', { ...bus, baseKv }));
    return bus.id;
  });
  const edit = joinBuses(applyChanges(network, changes).network, [fromId, toId], form);
  return { ...edit, changes: [...changes, ...edit.changes] };
}

/** Buses that have no load get the network's usual one. */
export function addLoads(network: Network, buses: readonly Bus[]): Edit {
  const loaded = network.buses.filter((bus) => bus.loadMw > 0);
  const changes = buses
    .filter((bus) => !bus.loadMw && !bus.loadMvar)
    .map((bus) => {
      const loadMw = median(loaded.map((each) => each.loadMw)) ?? usualMw(bus.baseKv);
      return put('buses', { ...bus, loadMw, loadMvar: Number((0.3 * loadMw).toPrecision(2)) });
    });
  return { label: added(changes.length, 'load'), changes, created: refsTo('buses', buses) };
}

/** Units at one bus must agree on its voltage. */
function setPoint(network: Network, bus: Bus): number {
  const neighbour = [...network.generators, ...network.candidateUnits].find((unit) => unit.busId === bus.id);
  return neighbour?.vg ?? Math.max(bus.vmin, Math.min(bus.vmax, 1.03));
}

/** The first generator is large enough for the whole load. */
export function addGenerators(network: Network, buses: readonly Bus[]): Edit {
  const needed = network.generators.length ? 0 : 1.5 * sum(network.buses, (bus) => bus.loadMw);
  const generators = buses.map((bus, index) => {
    const pMaxMw = Number(Math.max(needed, 10 * usualMw(bus.baseKv)).toPrecision(2));
    const limits = { pMaxMw, qMinMvar: -pMaxMw / 2, qMaxMvar: pMaxMw / 2 };
    return newGenerator({
      id: nextId(network.generators) + index,
      busId: bus.id,
      vg: setPoint(network, bus),
      ...limits,
    });
  });
  const changes = generators.map((generator) => put('generators', generator));
  return { label: added(buses.length, 'generator'), changes, created: refsTo('generators', generators) };
}

/** Offers one unit type at each bus, or with no `typeId` every type in the catalogue. */
export function addSites(network: Network, buses: readonly Bus[], typeId?: number): Edit {
  const { types, changes } = stocked(network, 'unitTypes');
  const offered = new Set(network.candidateUnits.map((unit) => `${unit.busId} ${unit.typeId}`));
  let id = nextId(network.candidateUnits);
  const units = buses.flatMap((bus) =>
    types
      .filter((type) => (typeId ?? type.id) === type.id && !offered.has(`${bus.id} ${type.id}`))
      .map((type) =>
        newCandidateUnit({
          id: id++,
          busId: bus.id,
          typeId: type.id,
          vg: setPoint(network, bus),
          maxUnits: 2,
        }),
      ),
  );
  return {
    label: added(buses.length, 'generator site'),
    changes: [...changes, ...units.map((unit) => put('candidateUnits', unit))],
    created: refsTo('buses', buses),
  };
}

export function addBanks(network: Network, buses: readonly Bus[]): Edit {
  const banks = buses.map((bus, index) => ({
    id: nextId(network.banks) + index,
    name: '',
    busId: bus.id,
    inService: true,
    mvar: usualMw(bus.baseKv),
    switched: false,
  }));
  const changes = banks.map((bank) => put('banks', bank));
  return { label: added(buses.length, 'capacitor bank'), changes, created: refsTo('banks', banks) };
}

export type AddEquipment = (network: Network, buses: readonly Bus[]) => Edit;

/** Equipment put in empty space gets a bus to stand at. */
export function addAt(network: Network, anchor: Anchor, add: AddEquipment): Edit {
  if (typeof anchor === 'number')
    return add(
      network,
      network.buses.filter((bus) => bus.id === anchor && !bus.starPoint),
    );
  const bus = makeBus(network, anchor);
  const changes = [put('buses', bus)];
  const edit = add(applyChanges(network, changes).network, [bus]);
  return { ...edit, changes: [...changes, ...edit.changes] };
}
