import { describeElement, findRow } from '../elements.ts';
import type { ElementRef } from '../elements.ts';
import type { Bank, Branch, Generator, Network } from '../network.ts';
import { capitalize, formatNumber } from '../text.ts';
import { routeKey, sum } from './edit.ts';
import { showNumber } from './field.ts';

export type Side = 'first' | 'second';

export interface Difference {
  subject: string;
  /** The side that has it, or has more of it. */
  side: Side;
  /** In the network of that side. */
  elements: ElementRef[];
  first: string;
  second: string;
}

/** Circuits are told apart by route and impedance, as identical parallel candidates are the same choice. */
function circuits(network: Network): Map<string, Branch[]> {
  const running = network.branches.filter((branch) => branch.inService && !branch.candidate);
  return Map.groupBy(
    running,
    (branch) => `${routeKey(branch.fromBusId, branch.toBusId)} ${branch.xPu.toPrecision(6)}`,
  );
}

/** The equipment in service that two solved networks do not share. */
export function compareNetworks(first: Network, second: Network): Difference[] {
  const networks = { first, second };
  const differences: Difference[] = [];
  function compare<R extends { id: number }>(
    table: ElementRef['table'],
    groups: (network: Network) => Map<unknown, R[]>,
    size: (row: R) => number,
    subject: (network: Network, row: R) => string,
    show: (size: number) => string,
  ): void {
    const [a, b] = [groups(first), groups(second)];
    for (const key of new Set([...a.keys(), ...b.keys()])) {
      const rows = { first: a.get(key) ?? [], second: b.get(key) ?? [] };
      const [inFirst, inSecond] = [sum(rows.first, size), sum(rows.second, size)];
      if (inFirst === inSecond || Math.abs(inFirst - inSecond) < 1e-9) continue;
      const side = !rows.second.length || (rows.first.length && inFirst > inSecond) ? 'first' : 'second';
      const extra = table === 'branches' ? rows[side].slice(Math.min(inFirst, inSecond)) : rows[side];
      differences.push({
        side,
        subject: subject(networks[side], extra[0]),
        elements: extra.map(({ id }) => ({ table, id })),
        first: inFirst ? show(inFirst) : '–',
        second: inSecond ? show(inSecond) : '–',
      });
    }
  }
  const atBuses = <R extends { busId: number; inService: boolean }>(rows: R[]): Map<number, R[]> =>
    Map.groupBy(
      rows.filter((row) => row.inService),
      (row) => row.busId,
    );
  const at =
    (what: string) =>
    (network: Network, { busId }: { busId: number }): string =>
      `${what} at bus ${findRow(network, 'buses', busId)?.number}`;

  compare<Branch>(
    'branches',
    circuits,
    () => 1,
    (network, { id }) => capitalize(describeElement(network, { table: 'branches', id })),
    (size) => `${formatNumber(size)} in service`,
  );
  compare<Generator>(
    'generators',
    (network) => atBuses(network.generators),
    (unit) => unit.pMaxMw,
    at('Generation'),
    (mw) => `${showNumber(mw)} MW`,
  );
  compare<Bank>(
    'banks',
    (network) => atBuses(network.banks),
    (bank) => bank.mvar,
    at('Banks'),
    (mvar) => `${showNumber(mvar)} MVAr`,
  );
  return differences;
}
