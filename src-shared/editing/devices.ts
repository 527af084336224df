import { applyChanges, put } from '../changes.ts';
import { newBranch, newShunt, nextId } from '../defaults.ts';
import { findRow } from '../elements.ts';
import { starLegs, STAR_POINT_BAND, TIE_REACTANCE_PU } from '../equipment.ts';
import type { Branch, Bus, Network } from '../network.ts';
import { added, makeBus, usualMw } from './create.ts';
import { median, positionOf, refsTo, sum } from './edit.ts';
import type { Edit, Point } from './edit.ts';

/** Between windings 1–2, 2–3 and 3–1, on the transformer's own rating. */
const USUAL_REACTANCES = [0.12, 0.18, 0.32];
const USUAL_R_PER_X = 1 / 40;
const TERTIARY_KV = 20;
const TERTIARY_SHARE = 1 / 3;
const USUAL_COMPENSATION = 0.4;

export function addShunts(network: Network, buses: readonly Bus[]): Edit {
  const shunts = buses.map((bus, index) => {
    const step = usualMw(bus.baseKv) / 2;
    return newShunt({
      id: nextId(network.shunts) + index,
      busId: bus.id,
      stepsMvar: [step, step, step, -step],
    });
  });
  const changes = shunts.map((shunt) => put('shunts', shunt));
  return { label: added(buses.length, 'shunt'), changes, created: refsTo('shunts', shunts) };
}

function inChain(
  network: Network,
  busIds: readonly number[],
  noun: string,
  data: (ends: number[]) => Partial<Branch>,
): Edit {
  const branches = busIds.slice(1).map((toBusId, at) =>
    newBranch({
      id: nextId(network.branches) + at,
      fromBusId: busIds[at],
      toBusId,
      ...data([busIds[at], toBusId]),
    }),
  );
  const changes = branches.map((branch) => put('branches', branch));
  return { label: added(branches.length, noun), changes, created: refsTo('branches', branches) };
}

export function addTies(network: Network, busIds: readonly number[]): Edit {
  return inChain(network, busIds, 'bus tie', () => ({ kind: 'tie' }));
}

/** A new one is a capacitor that makes up for part of the lines at its ends. */
export function addSeriesCompensators(network: Network, busIds: readonly number[]): Edit {
  return inChain(network, busIds, 'series compensator', (ends) => {
    const reactances = network.branches
      .filter(
        ({ kind, fromBusId, toBusId }) =>
          kind === 'line' && (ends.includes(fromBusId) || ends.includes(toBusId)),
      )
      .map(({ xPu }) => xPu)
      .filter((xPu) => xPu > 0);
    return {
      kind: 'series',
      xPu: -Number((USUAL_COMPENSATION * (median(reactances) ?? 0.05)).toPrecision(2)),
    };
  });
}

function centreOf(buses: readonly Bus[]): Point | null {
  const places = buses.flatMap((bus) => positionOf(bus) ?? []);
  return places.length
    ? { x: sum(places, ({ x }) => x) / places.length, y: sum(places, ({ y }) => y) / places.length }
    : null;
}

/** Joins the first three buses. Given two, it makes a third for the tertiary, to the side and at a lower voltage. */
export function addThreeWinding(network: Network, busIds: readonly number[]): Edit {
  const ends = busIds.slice(0, 3).map((id) => findRow(network, 'buses', id)!);
  const centre = centreOf(ends);
  const changes: Edit['changes'] = [];
  if (ends.length === 2) {
    const first = positionOf(ends[0]);
    const aside = centre && first && { x: centre.x + centre.y - first.y, y: centre.y - centre.x + first.x };
    const lower = ends[0].baseKv < ends[1].baseKv ? ends[0] : ends[1];
    ends.push({ ...makeBus(network, aside, lower), baseKv: Math.min(lower.baseKv / 2, TERTIARY_KV) });
    changes.push(put('buses', ends[2]));
  }
  const star = {
    ...makeBus(applyChanges(network, changes).network, centre, ends[0]),
    ...STAR_POINT_BAND,
    starPoint: true,
  };
  const ratingMva = Number((2 * (Math.min(ends[0].baseKv, ends[1].baseKv) || 110)).toPrecision(1));
  const windings = starLegs(USUAL_REACTANCES).map((own, k) => {
    const xPu = (own * network.properties.baseMva) / ratingMva;
    return newBranch({
      ...{ id: nextId(network.branches) + k, kind: 'transformer', fromBusId: ends[k].id, toBusId: star.id },
      ...{ tap: 1, xPu, rPu: Math.abs(xPu) * USUAL_R_PER_X, switchable: false },
      ratingMva: k < 2 ? ratingMva : Math.round(ratingMva * TERTIARY_SHARE) || ratingMva,
    });
  });
  return {
    label: 'Add three-winding transformer',
    changes: [...changes, put('buses', star), ...windings.map((winding) => put('branches', winding))],
    created: refsTo('buses', [star]),
  };
}

/** What is measured between winding k and the next. */
export function pairImpedance(windings: readonly Branch[], k: number, part: 'rPu' | 'xPu'): number {
  return windings[k][part] + windings[(k + 1) % 3][part];
}

/** Changes what is measured between winding k and the next, and keeps the other two pairs. */
export function setPairImpedance(
  windings: readonly Branch[],
  k: number,
  part: 'rPu' | 'xPu',
  value: number,
): Edit {
  const legs = starLegs(windings.map((_, at) => (at === k ? value : pairImpedance(windings, at, part))));
  const changes = windings.map((winding, at) => {
    const leg = { ...winding, [part]: legs[at], typeId: null };
    return put('branches', leg.rPu || leg.xPu ? leg : { ...leg, xPu: TIE_REACTANCE_PU });
  });
  return { label: 'Change three-winding transformer', changes };
}
