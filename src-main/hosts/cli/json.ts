import { applyChanges } from '../../../src-shared/changes.ts';
import { findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { Solution, StudyResult } from '../../../src-shared/results.ts';

const TYPES = {
  buses: 'bus',
  branches: 'branch',
  generators: 'generator',
  candidateUnits: 'unit',
  banks: 'bank',
  shunts: 'shunt',
};

/** An element by the file's bus numbers. Ids mean nothing outside the project. */
function elementJson(network: Network, { table, id }: ElementRef): object {
  const type = TYPES[table];
  const number = (busId = 0): number | null => findRow(network, 'buses', busId)?.number ?? null;
  if (table === 'buses') return { type, bus: number(id) };
  if (table !== 'branches') return { type, bus: number(findRow(network, table, id)?.busId) };
  const branch = findRow(network, table, id);
  return { type, from: number(branch?.fromBusId), to: number(branch?.toBusId) };
}

function violationsJson(input: Network, { changes, violations }: Solution): object[] {
  const { network } = applyChanges(input, changes);
  return violations.map(({ kind, message, value, limit, elements, without }) => ({
    kind,
    message,
    value,
    limit,
    elements: elements.map((element) => elementJson(network, element)),
    without: without && elementJson(network, without),
  }));
}

export function roundedSeconds(seconds: number): number {
  return Number(seconds.toFixed(3));
}

export function resultJson(network: Network, result: StudyResult): Record<string, unknown> {
  const { optimization, seconds } = result;
  const details = { ...result.details };
  if (typeof details.solveMs === 'number') details.solveMs = Number(details.solveMs.toFixed(3));
  if (!optimization) return details;
  const best = result.solutions.at(0);
  return {
    ...optimization,
    acValid: best?.acValid ?? false,
    violations: best ? violationsJson(network, best) : [],
    seconds: roundedSeconds(seconds),
    findings: result.findings.map(({ message }) => message),
    ...details,
  };
}
