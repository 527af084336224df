import type { z } from 'zod';
import { applyChanges, put } from '../changes.ts';
import type { Change } from '../changes.ts';
import { nextId } from '../defaults.ts';
import { InputError } from '../errors.ts';
import { propertiesSchema, rowSchemas } from '../network.ts';
import type { Network, Properties, Row } from '../network.ts';
import { count } from '../text.ts';
import { STANDARD_TYPES } from './catalogue.ts';
import { addBanks, addBranches, addGenerators, addSites, makeBus } from './create.ts';
import { addShunts } from './devices.ts';
import type { Edit } from './edit.ts';
import { parseValue, showValue } from './field.ts';
import type { Field, Value } from './field.ts';
import { TABLE_WORDS } from './fields.ts';
import type { EditableTable } from './fields.ts';
import { addStorageSites, nextProfileStep } from './storage.ts';

/** Why a schema refused a value, in words for the person who typed it. */
export function refusal(issue: z.core.$ZodIssue): string {
  if (issue.code === 'too_small')
    return `it must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
  if (issue.code === 'too_big') return `it must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
  return issue.code === 'invalid_type' && issue.expected === 'int'
    ? 'a whole number is needed'
    : 'a finite number is needed';
}

function written<R>(place: string, schema: z.ZodType, write: () => R): R {
  try {
    const row = write();
    const issue = schema.safeParse(row).error?.issues[0];
    if (issue) throw new InputError(refusal(issue));
    return row;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}.`) : error;
  }
}

export function setField<T extends EditableTable>(
  network: Network,
  table: T,
  rows: readonly Row<T>[],
  field: Field<Row<T>>,
  value: Value,
): Edit {
  const { noun, plural } = TABLE_WORDS[table];
  return {
    label: `Change ${field.label} of ${count(rows.length, noun, plural)}`,
    changes: rows.map((row) =>
      put(
        table,
        written(field.label, rowSchemas[table], () => field.set(row, value, network)),
      ),
    ),
  };
}

/** A new base power converts every impedance, so that the network stays the same. */
export function setProperty(network: Network, field: Field<Properties>, value: Value): Edit {
  const row = written(field.label, propertiesSchema, () => field.set(network.properties, value, network));
  const ratio = row.baseMva / network.properties.baseMva;
  const rebased = (ratio === 1 ? [] : network.branches).map((branch) =>
    put('branches', { ...branch, rPu: branch.rPu * ratio, xPu: branch.xPu * ratio, bPu: branch.bPu / ratio }),
  );
  return { label: `Change ${field.label}`, changes: [{ table: 'properties', row }, ...rebased] };
}

const STARTING_SCENARIOS = [
  { name: 'Peak', loadFactor: 1, hoursPerYear: 1760 },
  { name: 'Light load', loadFactor: 0.4, hoursPerYear: 7000 },
];

function newRowChanges(network: Network, table: EditableTable): Change[] {
  const id = nextId(network[table]);
  const needs = (buses: number): Row<'buses'>[] => {
    if (network.buses.length < buses)
      throw new InputError(`A ${TABLE_WORDS[table].noun} needs ${count(buses, 'bus', 'buses')} first.`);
    return network.buses.slice(-buses);
  };
  switch (table) {
    case 'buses':
      return [put(table, makeBus(network, null))];
    case 'branches': {
      const [from, to] = needs(2);
      return addBranches(network, [[from.id, to.id]], {
        kind: 'line',
        candidate: network.branches.at(-1)?.candidate ?? false,
      }).changes;
    }
    case 'generators':
      return addGenerators(network, needs(1)).changes;
    case 'banks':
      return addBanks(network, needs(1)).changes;
    case 'shunts':
      return addShunts(network, needs(1)).changes;
    case 'candidateUnits': {
      const last = network.candidateUnits.at(-1);
      return last
        ? [put(table, { ...last, id })]
        : addSites(network, needs(1), network.unitTypes.at(0)?.id ?? 1).changes;
    }
    case 'scenarios':
      return [
        put(table, {
          id,
          ...(STARTING_SCENARIOS.at(network.scenarios.length) ?? {
            name: `Scenario ${id}`,
            loadFactor: 1,
            hoursPerYear: 0,
          }),
        }),
      ];
    case 'storageSites':
      return addStorageSites(network, needs(1)).changes;
    case 'profileSteps':
      return [put(table, nextProfileStep(network))];
    default:
      return [put(table, { ...(network[table].at(-1) ?? STANDARD_TYPES[table][0]), id, name: `Type ${id}` })];
  }
}

export function addRow(network: Network, table: EditableTable): Edit {
  return { label: `Add ${TABLE_WORDS[table].noun}`, changes: newRowChanges(network, table) };
}

export interface RowTexts<R> {
  /** Null asks for a new row. */
  row: R | null;
  cells: { field: Field<R>; text: string }[];
}

/** Typed or pasted cells as one edit. One bad cell refuses them all, and is named. */
export function writeCells<T extends EditableTable>(
  network: Network,
  table: T,
  lines: readonly RowTexts<Row<T>>[],
): Edit {
  const changes: Change[] = [];
  let grown = network;
  for (const [index, line] of lines.entries()) {
    let row = line.row;
    if (!row) {
      const added = newRowChanges(grown, table);
      changes.push(...added);
      grown = applyChanges(grown, added).network;
      row = grown[table].at(-1) as Row<T>;
    }
    // Cells that say what is there already must not turn derived values into typed ones.
    const original = row;
    const context = grown;
    for (const { field, text } of line.cells) {
      const before: Row<T> = row;
      if (field.applies?.(before, context) === false || text === showValue(field, original, context, 15))
        continue;
      const place = lines.length > 1 ? `Row ${index + 1}, ${field.label}` : field.label;
      row = written(place, rowSchemas[table], () =>
        field.set(before, parseValue(field, before, context, text), context),
      );
    }
    if (row === original) continue;
    changes.push(put(table, row));
    if (!line.row) grown = applyChanges(grown, [put(table, row)]).network;
  }
  const { noun, plural } = TABLE_WORDS[table];
  return { label: `Edit ${count(lines.length, noun, plural)}`, changes };
}
