import { applyChanges } from '../../../src-shared/changes.ts';
import { isShorted, TIE_REACTANCE_PU } from '../../../src-shared/equipment.ts';
import type { Network } from '../../../src-shared/network.ts';
import { capitalize, count, listed } from '../../../src-shared/text.ts';
import { RADIANS_PER_DEGREE } from '../../flow/grid.ts';
import { DEAD } from '../../flow/point.ts';
import { solveNetwork } from '../../flow/power-flow.ts';
import { regulate } from '../../flow/regulation.ts';

/** A network in the one state that a MATPOWER case can hold. */
export interface Frozen {
  network: Network;
  /** By bus id, the voltage at which a load that follows it is written. */
  loadVm: Map<number, number>;
  notes: string[];
}

/** A plan's devices stay where its verdict had them. Otherwise they go where the flow puts them. */
export function frozen(input: Network, plan: boolean): Frozen {
  const changes = plan ? [] : regulate(input).changes;
  let { network } = applyChanges(input, changes);
  const loads = network.buses.filter((bus) => bus.activeResponse ?? bus.reactiveResponse);
  const loadVm = new Map<number, number>();
  let solved = true;
  if (loads.length || changes.length) {
    const { grid, point, converged } = solveNetwork(network);
    solved = converged;
    // MATPOWER starts from these, and loads of constant power may have another solution that is nearer to the old ones.
    const buses = network.buses.map((bus, i) =>
      point.role[i] === DEAD ? bus : { ...bus, vm: point.vm[i], vaDeg: point.va[i] / RADIANS_PER_DEGREE },
    );
    network = { ...network, buses };
    for (const i of grid.responsive) if (point.role[i] !== DEAD) loadVm.set(buses[i].id, point.vm[i]);
  }
  const devices = (
    [
      [network.branches.filter((branch) => branch.tapChanger).length, 'tap changer'],
      [network.shunts.length, 'shunt'],
      [loads.length, 'voltage-dependent load'],
    ] as const
  ).flatMap(([number, noun]) => (number ? count(number, noun) : []));
  const state = solved
    ? 'the solved state, so that runpf finds the same voltages'
    : 'the stored settings and 1 p.u. wherever the flow has no solution';
  const shorted = network.branches.filter(isShorted).length;
  const ties = count(shorted, 'bus tie, bypass or very short line', 'bus ties, bypasses or very short lines');
  const notes = [
    ...(devices.length ? [`Frozen at ${state}: ${listed(devices)}.`] : []),
    ...(shorted ? [`${capitalize(ties)}: written with a reactance of ${TIE_REACTANCE_PU} p.u.`] : []),
  ];
  return { network, loadVm, notes };
}
