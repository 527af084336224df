import type { ImportSummary } from '../../../src-shared/api.ts';
import { newBranch, newBus, newGenerator, newNetwork } from '../../../src-shared/defaults.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Branch, Network } from '../../../src-shared/network.ts';
import { count, formatNumber, listed } from '../../../src-shared/text.ts';
import { contentsOf } from '../format.ts';
import { BUS_TYPES } from '../matpower/fields.ts';
import { Context, ratingsOf } from './context.ts';
import { addSwitchedShunt } from './controls.ts';
import { HIGHEST_BUS_NUMBER, LATER_SECTIONS, layoutsOf } from './layouts.ts';
import type { Layout, RecordKind } from './layouts.ts';
import { addLoads } from './loads.ts';
import { DataRecord, Lines } from './records.ts';
import type { Line } from './records.ts';
import { addTransformer, readCorrections } from './transformers.ts';
import type { TransformerRecords } from './transformers.ts';

const HEADER: Layout = new Map([
  ['IC', 0],
  ['SBASE', 100],
  ['REV', 0],
  ['XFRRAT', 0],
  ['NXFRAT', 0],
  ['BASFRQ', 0],
]);
/** PSS/E's own default for a line of no impedance. */
const HIGHEST_TIE_REACTANCE_PU = 1e-4;

export function readRaw(source: string, name: string, summary: ImportSummary): Network {
  const lines = new Lines(source);
  const { version, baseMva, frequency } = readHeader(lines.next('case identification'), summary);
  const description = [lines.nextText(), lines.nextText()]
    .map((text) => text?.trim())
    .join('\n')
    .trim();
  const network = newNetwork({ name, description, baseMva, geographic: false });
  const context = new Context(network);
  const layouts = layoutsOf(version);
  const each = (
    title: string,
    kind: RecordKind,
    add: (context: Context, record: DataRecord) => void,
  ): void => {
    for (const line of lines.section(title)) add(context, new DataRecord(line, layouts[kind]));
  };
  const carry = (section: string, rows: (string | number)[][]): void => {
    const id = network.carriedTables.length + 1;
    if (rows.length)
      network.carriedTables.push({ id, name: `psse.${section}`, columnNames: null, form: 'cells', rows });
  };
  carry('header', [[version, frequency]]);

  const hasSettings = version >= 34 && !/^[1-9]/.test(lines.peek()?.fields[0] ?? '');
  if (hasSettings && [...lines.section('system-wide')].length) summary.leftOut.push("The solver's settings.");
  each('bus', 'bus', addBus);
  if (!network.buses.length) throw new InputError('The case has no buses.');
  addLoads(
    context,
    [...lines.section('load')].map((line) => new DataRecord(line, layouts.load)),
  );
  each('fixed shunt', 'fixedShunt', addFixedShunt);
  each('generator', 'generator', addGenerator);
  each('branch', 'branch', addLine);
  if (version >= 34) each('system switching device', 'switch', addLine);
  const transformers: TransformerRecords[] = [];
  each('transformer', 'transformer', (_, head) => {
    const next = (kind: RecordKind): DataRecord => new DataRecord(lines.next('transformer'), layouts[kind]);
    const impedance = next('impedance');
    const windings = Array.from({ length: head.number('K') ? 3 : 2 }, () => next('winding'));
    transformers.push({ head, impedance, windings });
  });

  const later = new Map(LATER_SECTIONS.map(({ name, title }) => [name, [...lines.section(title, true)]]));
  const corrections = readCorrections(later.get('impedance_correction') ?? [], version);
  const starNumber = starNumbers(context, transformers.length);
  for (const records of transformers) addTransformer(context, records, corrections, starNumber);
  for (const line of later.get('switched_shunt') ?? [])
    addSwitchedShunt(context, new DataRecord(line, layouts.switchedShunt));
  if (version >= 34 && !lines.section('substation', true).next().done)
    summary.leftOut.push('Substation data. Each bus is one node, whatever the switches inside it.');

  summary.read.push(...contentsOf(network));
  const unused: string[] = [];
  for (const { name, title, carriesPower } of LATER_SECTIONS) {
    const found = later.get(name) ?? [];
    if (!found.length || name === 'switched_shunt' || name === 'impedance_correction') continue;
    carry(
      name,
      found.map(({ text }) => [text.trim()]),
    );
    if (!carriesPower) unused.push(title);
    else
      summary.leftOut.push(
        `The ${title} data (${count(found.length, 'line')}): kept, but not solved. No study sees their power.`,
      );
  }
  if (unused.length) summary.leftOut.push(`Kept for export, but used by no study: ${listed(unused)} data.`);
  for (const key of ['assumed', 'leftOut'] as const)
    for (const [remark, times] of context[key]) summary[key].push(`${remark} (${formatNumber(times)}).`);
  return network;
}

function readHeader(
  line: Line,
  summary: ImportSummary,
): { version: number; baseMva: number; frequency: number } {
  const header = new DataRecord(line, HEADER);
  if (!/^[01]?$/.test(line.fields[0]))
    throw header.fault('This is not a PSS/E RAW file, which begins with 0 and the base MVA.');
  if (header.number('IC'))
    summary.assumed.push('The file is marked as adding to another case, and is read as a whole one.');
  const version = header.number('REV') || Number(/PSS\S{0,4}E-(\d+)/.exec(line.text)?.[1] ?? 0);
  if (![32, 33, 34, 35].includes(version))
    throw header.fault(
      `The file ${version ? `is of version ${version}` : 'gives no version'}. Save it as RAW 32, 33, 34 or 35.`,
    );
  const baseMva = header.number('SBASE');
  if (!(baseMva > 0)) throw header.fault('SBASE must be above 0.');
  return { version, baseMva, frequency: header.number('BASFRQ') };
}

/** Star points are numbered from the next power of ten where that fits, so that they stand out. */
function starNumbers({ buses }: Context, most: number): () => number {
  const highest = [...buses.keys()].reduce((a, b) => Math.max(a, b));
  let last = 10 ** String(highest).length;
  if (last + most > HIGHEST_BUS_NUMBER) last = highest + most > HIGHEST_BUS_NUMBER ? 0 : highest;
  return () => {
    while (buses.has(++last));
    return last;
  };
}

function addBus({ network, buses }: Context, record: DataRecord): void {
  const number = record.code('I', 1, Number.MAX_SAFE_INTEGER);
  if (buses.has(number)) throw record.fault(`Bus ${number} is listed twice.`);
  const bus = newBus({
    id: buses.size + 1,
    number,
    name: record.text('NAME'),
    baseKv: record.number('BASKV'),
    type: BUS_TYPES[record.code('IDE', 1, 4) - 1],
    area: record.number('AREA'),
    zone: record.number('ZONE'),
    vm: record.number('VM'),
    vaDeg: record.number('VA'),
    vmax: record.number('NVHI'),
    vmin: record.number('NVLO'),
    carried: record.carried(),
  });
  buses.set(number, bus);
  network.buses.push(bus);
}

function addFixedShunt(context: Context, record: DataRecord): void {
  const bus = context.bus(record, 'I');
  if (!record.code('STATUS', 0, 1)) return context.leaveOut('Fixed shunts out of service');
  bus.shuntMw += record.number('GL');
  bus.shuntMvar += record.number('BL');
}

function addGenerator(context: Context, record: DataRecord): void {
  const { generators, properties } = context.network;
  const bus = context.bus(record, 'I');
  const inService = record.code('STAT', 0, 1) === 1;
  const pMw = record.number('PG');
  let [qMvar, qMinMvar, qMaxMvar] = [record.number('QG'), record.number('QB'), record.number('QT')];
  // In these modes of a wind machine, a power factor takes the place of the reactive limits.
  const [mode, factor] = [record.peek('WMOD'), record.peek('WPF')];
  if ((mode === 2 || mode === 3) && factor && Math.abs(factor) <= 1) {
    const q = (pMw * Math.sqrt(1 - factor ** 2)) / factor;
    [qMvar, qMinMvar, qMaxMvar] = mode === 2 ? [qMvar, -Math.abs(q), Math.abs(q)] : [q, q, q];
  }
  if (inService && ![0, bus.number].includes(record.peek('IREG')))
    context.assume('Generators that regulate a remote bus hold their own bus at the set-point instead');
  if (inService && bus.type === 'load')
    context.assume('Generators on buses of type 1 inject their PG and QG');
  generators.push(
    newGenerator({
      ...{ id: generators.length + 1, busId: bus.id, inService, pMw, qMvar, qMinMvar, qMaxMvar },
      pMinMw: record.number('PB'),
      pMaxMw: record.number('PT'),
      vg: record.number('VS'),
      baseMva: record.number('MBASE', properties.baseMva),
      carried: record.carried(),
    }),
  );
}

/** RAW has no record for either, so a bus tie and a series capacitor are known by their impedance. */
function kindOf(r: number, x: number, b: number, inService: boolean): Branch['kind'] {
  if (!b && !r && x >= 0 && x <= HIGHEST_TIE_REACTANCE_PU) return 'tie';
  // One that is out of service is open, where a compensator would be bypassed.
  return !b && x < 0 && Math.abs(r) <= -x / 100 && inService ? 'series' : 'line';
}

/** A line, or a switching device, which is a line with only a reactance. */
function addLine(context: Context, record: DataRecord): void {
  const { branches } = context.network;
  const [from, to] = [context.bus(record, 'I'), context.bus(record, 'J')];
  // A closed breaker that is stuck has status 2.
  const inService = record.code('ST', 0, 2) > 0;
  context.addBranchShunt(from, record.number('GI', 0), record.number('BI', 0), inService);
  context.addBranchShunt(to, record.number('GJ', 0), record.number('BJ', 0), inService);
  const [rPu, xPu, bPu] = [record.number('R', 0), record.number('X'), record.number('B', 0)];
  const kind = kindOf(rPu, xPu, bPu, inService);
  if (kind === 'series') context.assume('Lines with only a negative reactance are series compensators');
  branches.push(
    newBranch({
      ...{
        id: branches.length + 1,
        name: record.text('NAME'),
        fromBusId: from.id,
        toBusId: to.id,
        inService,
      },
      ...{ kind, rPu, xPu, bPu },
      ...ratingsOf(record),
      carried: record.carried(),
    }),
  );
}
