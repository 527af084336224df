import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import { TABLE_KINDS } from '../../../src-shared/table-import.ts';
import type { TableKind, TableMatch } from '../../../src-shared/table-import.ts';
import { count, listed } from '../../../src-shared/text.ts';
import { quoted } from '../faults.ts';
import { applyBranches, followChanges } from './branches.ts';
import { applyBuses, applyLoads, applyProject, inferBusTypes } from './buses.ts';
import { applyShunts } from './devices.ts';
import { Draft } from './draft.ts';
import { applyBanks, applyConductors, applyGenerators, applySites } from './equipment.ts';
import { problemsOf } from './match.ts';
import { Faults, rowsOf } from './row.ts';
import type { TableRow } from './row.ts';
import { columnLetters, placeOf, shown } from './sheet.ts';
import type { Table } from './sheet.ts';
import { applyProfile, applyStorage } from './storage.ts';

const KINDS: Record<TableKind, { noun: [string, string?]; apply: (draft: Draft, rows: TableRow[]) => void }> =
  {
    project: { noun: ['row of project settings'], apply: applyProject },
    conductors: { noun: ['conductor'], apply: applyConductors },
    buses: { noun: ['bus', 'buses'], apply: applyBuses },
    loads: { noun: ['load'], apply: applyLoads },
    lines: {
      noun: ['line or transformer', 'lines and transformers'],
      apply: (draft, rows) => applyBranches(draft, rows, false),
    },
    candidates: { noun: ['candidate'], apply: (draft, rows) => applyBranches(draft, rows, true) },
    generators: { noun: ['generator'], apply: applyGenerators },
    sites: { noun: ['candidate unit'], apply: applySites },
    banks: { noun: ['capacitor bank'], apply: applyBanks },
    shunts: { noun: ['shunt'], apply: applyShunts },
    storage: { noun: ['storage site'], apply: applyStorage },
    profile: { noun: ['profile step'], apply: applyProfile },
  };

/** Throws one error with every fault of every table. */
export function applyTables(
  network: Network,
  tables: Table[],
  matches: TableMatch[],
  summary: ImportSummary,
): Draft {
  if (matches.length !== tables.length)
    throw new InputError('The match does not fit the tables. The file may have changed.');
  const faults = new Faults();
  const rows = new Map<TableKind, TableRow[]>();
  let lacksBuses = false;
  tables.forEach((table, k) => {
    const { kind } = matches[k];
    if (!table.rows.length) return;
    summary.leftOut.push(...leftOutOf(table, matches[k]));
    const problems = problemsOf(table, matches[k]);
    for (const problem of problems) faults.add(placeOf(table.sheet, null), problem);
    lacksBuses ||= kind === 'buses' && problems.length > 0;
    if (kind && !problems.length)
      rows.set(kind, (rows.get(kind) ?? []).concat(rowsOf(table, kind, matches[k], faults)));
  });
  // Without its buses, every row of the other tables would be one more fault.
  if (lacksBuses) faults.throwAny();
  if (!rows.size && !faults.count) throw new InputError(noTableMessage(tables));

  const draft = new Draft(network);
  draft.createsBuses = !network.buses.length && !rows.has('buses');
  for (const kind of TABLE_KINDS) {
    const found = rows.get(kind);
    if (!found) continue;
    KINDS[kind].apply(draft, found);
    if (kind !== 'project') summary.read.push(count(found.length, ...KINDS[kind].noun));
  }
  faults.throwAny();
  inferBusTypes(draft);
  followChanges(draft);
  summary.assumed.push(...draft.assumed);
  return draft;
}

function noTableMessage(tables: Table[]): string {
  const wanted =
    'A table needs a header such as "Bus, Voltage (kV), Load P (MW)" or "From, To, Length (km)", and rows under it.';
  const headers = tables.find(({ rows }) => rows.length)?.headers.filter(Boolean);
  return headers
    ? `The columns ${listed(headers.map(quoted))} fit no kind of table. ${wanted}`
    : `The file holds no table. ${wanted}`;
}

function leftOutOf(table: Table, { kind, columns }: TableMatch): string[] {
  const { headers, rows, skipped, sheet } = table;
  const name = table.title || sheet.name;
  const of = name ? ` of ${quoted(name)}` : '';
  if (!kind) return [`The table${of} with the columns ${listed(headers.filter(Boolean).map(quoted), 4)}.`];
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const unused = Array.from({ length: width }, (_, k) => k)
    .filter((k) => !columns[k]?.field && rows.some(({ cells }) => shown(cells[k])))
    .map((k) => (headers[k] ? quoted(headers[k]) : columnLetters(k)));
  return [
    ...(unused.length
      ? [`${sheet.layer ? 'Properties' : 'Columns'}${of} that match no field: ${listed(unused, 12)}.`]
      : []),
    ...(skipped.length ? [`Rows${of} that hold a remark or a total: ${listed(skipped.map(String))}.`] : []),
  ];
}
