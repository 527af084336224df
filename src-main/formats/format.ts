import type { ImportSummary } from '../../src-shared/api.ts';
import { windingsByStar } from '../../src-shared/equipment.ts';
import type { Branch, Network } from '../../src-shared/network.ts';
import { count, listed } from '../../src-shared/text.ts';

export interface Imported {
  network: Network;
  summary: ImportSummary;
}

export interface ExportOptions {
  /** The network is a finished plan, for other tools to solve. */
  plan: boolean;
  comments: string[];
}

export interface Exported {
  bytes: Uint8Array;
  /** What the format could not hold. */
  notes: string[];
}

/** The last part of a path from any system. */
export function baseName(fileName: string): string {
  return fileName.split(/[\\/]/).at(-1) ?? '';
}

export function fileStem(fileName: string): string {
  return baseName(fileName).replace(/\.[^.]*$/, '');
}

export function extensionOf(fileName: string): string {
  return /\.([^.]*)$/.exec(baseName(fileName))?.[1].toLowerCase() ?? '';
}

export function newSummary(): ImportSummary {
  return { read: [], assumed: [], leftOut: [] };
}

/** "14 buses", "17 lines" and so on, for what the network has. */
export function contentsOf(network: Network): string[] {
  const existing = network.branches.filter((branch) => !branch.candidate);
  const ofKind = (kind: Branch['kind']): number => existing.filter((branch) => branch.kind === kind).length;
  const stars = [...windingsByStar(network).values()];
  const counts: Parameters<typeof count>[] = [
    [network.buses.length - stars.length, 'bus', 'buses'],
    [ofKind('line'), 'line'],
    [ofKind('transformer') - stars.flat().length, 'transformer'],
    [stars.length, 'three-winding transformer'],
    [existing.filter((branch) => branch.tapChanger).length, 'tap changer'],
    [ofKind('series'), 'series compensator'],
    [ofKind('tie'), 'bus tie'],
    [network.shunts.length, 'shunt'],
    [network.generators.length, 'generator'],
    [network.branches.length - existing.length, 'candidate circuit'],
    [network.candidateUnits.length, 'candidate unit'],
    [network.banks.length, 'capacitor bank'],
    [network.scenarios.length, 'load scenario'],
    [network.storageSites.length, 'storage site'],
    [network.profileSteps.length, 'profile step'],
  ];
  return counts.filter(([number]) => number).map((each) => count(...each));
}

/** The MVAr of the banks and shunts in service, by bus id. */
export function bankMvarByBus({ banks, shunts }: Pick<Network, 'banks' | 'shunts'>): Map<number, number> {
  const totals = new Map<number, number>();
  for (const bank of [...banks, ...shunts])
    if (bank.inService) totals.set(bank.busId, (totals.get(bank.busId) ?? 0) + bank.mvar);
  return totals;
}

/** Finds the row that another row refers to, which a sound network always has. */
export function lookupById<R extends { id: number }>(rows: readonly R[]): (id: number) => R {
  const byId = new Map(rows.map((row) => [row.id, row]));
  return (id) => {
    const row = byId.get(id);
    if (!row) throw new Error(`The network refers to a row ${id} that it does not have.`);
    return row;
  };
}

/** One note on all that the network has and a format does not hold, or none. */
export function notExported(format: string, isPresent: Record<string, boolean>): string[] {
  const missing = Object.keys(isPresent).filter((what) => isPresent[what]);
  return missing.length ? [`The ${format} file leaves out ${listed(missing, Infinity)}.`] : [];
}
