import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Violation } from '../../../src-shared/results.ts';
import type { SwitchSettings } from '../../../src-shared/studies/switch.ts';
import { unsuppliedFaults } from '../../flow/diagnosis.ts';
import { compileGrid, isSeriesCompensator } from '../../flow/grid.ts';
import type { Grid } from '../../flow/grid.ts';
import { energizeIslands } from '../../flow/islands.ts';
import { DEAD, scheduledPoint, SLACK } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { Graph } from '../../numerics/graph.ts';

/** By branch, 1 where it is in service and energized. A series compensator at 0 is bypassed, and still conducts. */
export type Topology = Uint8Array;

export interface SwitchProblem {
  network: Network;
  settings: SwitchSettings;
  /** Of the network with every switch closed. Its branches have the indices of the input's. */
  grid: Grid;
  point: Point;
  /** The grid's graph. In a radial study all reference buses are one node, so a path between two is a loop. */
  graph: Graph;
  /** The branches that the study may switch. */
  switches: number[];
  /** Those of them that are series compensators. */
  compensators: number[];
  present: Topology;
  maxOperations: number;
  /** Load that no switching can reach. */
  unsupplied: Violation[];
}

export function switchProblem(network: Network, settings: SwitchSettings): SwitchProblem {
  const { branches } = network;
  const closed = branches.map((branch) => {
    const mayClose = branch.switchable && !branch.damaged && (settings.radial || branch.kind === 'series');
    return mayClose ? { ...branch, inService: true } : branch;
  });
  const grid = compileGrid({ ...network, branches: closed });
  const point = scheduledPoint(grid);
  const unsupplied = unsuppliedFaults(grid, point, energizeIslands(grid, point));
  point.branchOn = point.branchOn.map((on, k) => (point.role[grid.from[k]] === DEAD ? 0 : on));
  const switches = [...branches.keys()].filter(
    (k) => point.branchOn[k] && closed[k].inService && branches[k].switchable,
  );
  const root = point.role.indexOf(SLACK);
  const nodeOf = (i: number): number => (settings.radial && point.role[i] === SLACK ? root : i);
  const present = point.branchOn.slice();
  for (const k of switches) present[k] = Number(branches[k].inService);
  return {
    network,
    settings,
    grid,
    point,
    graph: new Graph(grid.busCount, grid.from.map(nodeOf), grid.to.map(nodeOf)),
    switches,
    compensators: switches.filter((k) => isSeriesCompensator(grid, k)),
    present,
    maxOperations: settings.maxOperations ?? Infinity,
    unsupplied,
  };
}

/** The branches that a topology switches. */
export function operationsOf({ switches, present }: SwitchProblem, topology: Topology): number[] {
  return switches.filter((k) => topology[k] !== present[k]);
}

export function switchingChanges(problem: SwitchProblem, topology: Topology): Change[] {
  return operationsOf(problem, topology).map((k) =>
    put('branches', { ...problem.network.branches[k], inService: topology[k] === 1 }),
  );
}

/** The topology that an earlier plan's changes give. */
export function topologyAfter({ network, switches, present }: SwitchProblem, changes: Change[]): Topology {
  const states = new Map(
    changes.flatMap((change) => (change.table === 'branches' ? [[change.id, change.row?.inService]] : [])),
  );
  const topology = present.slice();
  for (const k of switches) topology[k] = Number(states.get(network.branches[k].id) ?? present[k]);
  return topology;
}
