import { put, remove } from '../changes.ts';
import { describeElement } from '../elements.ts';
import type { ElementRef } from '../elements.ts';
import type { Bus, Network } from '../network.ts';
import { count } from '../text.ts';
import { positionOf, refsTo, rowsOf, sum } from './edit.ts';
import type { Edit, Point } from './edit.ts';

type Axis = 'xKm' | 'yKm';

export function describeSelection(network: Network, refs: readonly ElementRef[]): string {
  return refs.length === 1 ? describeElement(network, refs[0]) : count(refs.length, 'item');
}

export function deleteElements(network: Network, refs: readonly ElementRef[]): Edit {
  return {
    label: `Delete ${describeSelection(network, refs)}`,
    changes: refs.map(({ table, id }) => remove(table, id)),
  };
}

export function moveBuses(network: Network, buses: readonly Bus[], by: Point): Edit {
  const changes = buses.flatMap((bus) => {
    const at = positionOf(bus);
    return at ? [put('buses', { ...bus, xKm: at.x + by.x, yKm: at.y + by.y })] : [];
  });
  return { label: `Move ${describeSelection(network, refsTo('buses', buses))}`, changes };
}

/** Puts the buses on one line through their mean. */
export function alignBuses(buses: readonly Bus[], axis: Axis): Edit {
  const placed = buses.filter(positionOf);
  const mean = sum(placed, (bus) => bus[axis] ?? 0) / placed.length;
  return { label: 'Align buses', changes: placed.map((bus) => put('buses', { ...bus, [axis]: mean })) };
}

/** Evens out the gaps along the direction in which the buses spread most. */
export function spaceBuses(buses: readonly Bus[]): Edit {
  const along = (axis: Axis): { axis: Axis; sorted: Bus[]; first: number; span: number } => {
    const sorted = buses.filter(positionOf).toSorted((a, b) => (a[axis] ?? 0) - (b[axis] ?? 0));
    const first = sorted.at(0)?.[axis] ?? 0;
    return { axis, sorted, first, span: (sorted.at(-1)?.[axis] ?? 0) - first };
  };
  const [across, up] = [along('xKm'), along('yKm')];
  const { axis, sorted, first, span } = across.span >= up.span ? across : up;
  const gap = span / Math.max(1, sorted.length - 1);
  return {
    label: 'Space buses evenly',
    changes: sorted.map((bus, index) => put('buses', { ...bus, [axis]: first + index * gap })),
  };
}

const PIN_LABELS = { free: 'Unpin', required: 'Require', forbidden: 'Forbid' };

export function pinCandidates(
  network: Network,
  refs: readonly ElementRef[],
  pin: keyof typeof PIN_LABELS,
): Edit {
  const branches = rowsOf(network, 'branches', refs).filter((branch) => branch.candidate);
  const units = rowsOf(network, 'candidateUnits', refs);
  const pinned = [...refsTo('branches', branches), ...refsTo('candidateUnits', units)];
  return {
    label: `${PIN_LABELS[pin]} ${describeSelection(network, pinned)}`,
    changes: [
      ...branches.map((branch) => put('branches', { ...branch, pin })),
      ...units.map((unit) => put('candidateUnits', { ...unit, pin })),
    ],
  };
}
