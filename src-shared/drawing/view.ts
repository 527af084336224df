import type { Run } from '../api.ts';
import { applyChanges, put } from '../changes.ts';
import { carryOver } from '../editing/adopt.ts';
import type { Difference } from '../editing/compare.ts';
import { nextId } from '../defaults.ts';
import { findRow } from '../elements.ts';
import type { ElementRef } from '../elements.ts';
import type { Network } from '../network.ts';
import type { FlowState, Solution, Violation } from '../results.ts';
import { keyOf } from './refs.ts';

/** What sets an element apart: a plan chose it, or only one of two compared results has it. */
export type Mark = 'chosen' | 'first' | 'second';

/** All that the drawing shows. */
export interface View {
  network: Network;
  ac: FlowState | null;
  linear: FlowState | null;
  violations: readonly Violation[];
  marks: ReadonlyMap<string, Mark>;
  /** The element whose outage is shown. */
  without: ElementRef | null;
}

export function viewOf(
  network: Network,
  solution: Solution | null | undefined,
  marks: View['marks'] = new Map(),
): View {
  const { ac = null, linear = null, violations = [] } = solution ?? {};
  return { network, ac, linear, violations, marks, without: null };
}

/** The network that a run solved. It is drawn as the project now is, unless the run is stale. */
export function solvedNetwork(
  run: Run,
  solution: Solution | undefined,
  current: Network,
  stale: boolean,
): Network {
  const changes = solution?.changes ?? [];
  if (!stale) return applyChanges(current, carryOver(current, run.network, changes)).network;
  const { network } = applyChanges(run.network, changes);
  const buses = network.buses.map((bus) => {
    const now = bus.xKm === null && findRow(current, 'buses', bus.id);
    return now ? { ...bus, xKm: now.xKm, yKm: now.yKm } : bus;
  });
  return { ...network, buses };
}

export function chosenMarks(input: Network, solution: Solution | undefined): View['marks'] {
  const chosen = (solution?.built ?? []).filter(({ count }) => count > 0).map(({ element }) => element);
  for (const change of solution?.changes ?? [])
    if (
      (change.table === 'generators' || change.table === 'banks') &&
      !findRow(input, change.table, change.id)
    )
      chosen.push(change);
  return new Map(chosen.map((ref) => [keyOf(ref), 'chosen']));
}

/** Two networks as one drawing, and their differences with ids that hold in that drawing. */
export function overlay(
  first: Network,
  second: Network,
  differences: readonly Difference[],
): { view: View; differences: Difference[] } {
  const changes = second.buses
    .filter((bus) => !findRow(first, 'buses', bus.id))
    .map((bus) => put('buses', bus));
  const marks = new Map<string, Mark>();
  let made = 0;
  const bringOver = ({ table, id }: ElementRef): ElementRef => {
    const row = findRow(second, table, id);
    const [mine, theirs] = [first, second].map((network) =>
      table === 'branches' ? findRow(network, table, id) : undefined,
    );
    const sameCandidate =
      mine &&
      (mine.candidate || !mine.inService) &&
      mine.fromBusId === theirs?.fromBusId &&
      mine.toBusId === theirs.toBusId;
    const newId = sameCandidate ? id : nextId(first[table]) + made++;
    if (row) changes.push(put(table, { ...row, id: newId }));
    return { table, id: newId };
  };
  const drawn = differences.map((difference) => {
    const elements = difference.side === 'first' ? difference.elements : difference.elements.map(bringOver);
    for (const ref of elements) marks.set(keyOf(ref), difference.side);
    return { ...difference, elements };
  });
  return { view: viewOf(applyChanges(first, changes).network, null, marks), differences: drawn };
}
