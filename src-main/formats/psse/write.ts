import { pairImpedance } from '../../../src-shared/editing/devices.ts';
import { asSolved, windingsByStar } from '../../../src-shared/equipment.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Branch, Bus, Network } from '../../../src-shared/network.ts';
import { count, listed } from '../../../src-shared/text.ts';
import { bankMvarByBus, lookupById, notExported } from '../format.ts';
import { BUS_TYPES } from '../matpower/fields.ts';
import { switchedShuntValues, tapChangerValues, writableShunts } from './controls.ts';
import { HIGHEST_BUS_NUMBER, LATER_SECTIONS, layoutsOf, WRITTEN_VERSION } from './layouts.ts';
import { isApproximated, loadValues } from './loads.ts';
import { printRecord } from './records.ts';
import { STATUS_WITHOUT_WINDING } from './transformers.ts';

type Carried = Bus['carried'];
type Section = [title: string, lines: string[]];

const LAYOUTS = layoutsOf(WRITTEN_VERSION);
const NAME_LENGTH = 12;
const TITLE_LENGTH = 60;
const NO_LIMIT = 9999;
/** Version 34 changed the records of the other carried sections. */
const SAME_IN_ALL_VERSIONS = ['area', 'multi_section_line', 'zone', 'inter_area_transfer', 'owner'];

const limit = (value: number): number => (Number.isFinite(value) ? value : Math.sign(value) * NO_LIMIT);
const isTransformer = ({ kind, tap, shiftDeg }: Branch): boolean =>
  kind === 'transformer' || shiftDeg !== 0 || (tap !== 0 && tap !== 1);

function shortened(text: string, length: number): string {
  return Array.from(text.replace(/[\p{C}\s]/gu, ' ').trim())
    .slice(0, length)
    .join('')
    .trimEnd();
}

const isBypassed = ({ kind, inService }: Branch): boolean => kind === 'series' && !inService;

function asWritten(branch: Branch): Branch[] {
  return isBypassed(branch) ? [branch, asSolved(branch)] : [asSolved(branch)];
}

/** RAW has no status for two windings out of three. */
function statusOf(windings: Branch[]): number | undefined {
  const out = [...windings.keys()].filter((k) => !windings[k].inService);
  return [1, STATUS_WITHOUT_WINDING[out[0]], undefined, 0][out.length];
}

/** The stars that one record can hold: three plain windings, and nothing else at their point. */
function writableStars(network: Network): Map<number, Branch[]> {
  const { branches, generators, banks, shunts } = network;
  const stars = windingsByStar(network);
  const busOf = lookupById(network.buses);
  const taken = new Set([
    ...[...generators, ...banks, ...shunts].map(({ busId }) => busId),
    ...branches.flatMap((b) => [b.fromBusId, b.tapChanger?.heldBusId, b.kind !== 'transformer' && b.toBusId]),
    ...shunts.map(({ heldBusId }) => heldBusId),
  ]);
  const fits = ([id, windings]: [number, Branch[]]): boolean => {
    const { loadMw, loadMvar, shuntMw, shuntMvar } = busOf(id);
    const isPlain = windings.length === 3 && windings.every(({ bPu, candidate }) => !bPu && !candidate);
    return (
      isPlain &&
      statusOf(windings) !== undefined &&
      !taken.has(id) &&
      !(loadMw || loadMvar || shuntMw || shuntMvar)
    );
  };
  return new Map([...stars].filter(fits));
}

export function writeRaw(network: Network, comments: string[]): { text: string; notes: string[] } {
  const { properties, generators } = network;
  const stars = writableStars(network);
  const buses = network.buses.filter((bus) => !stars.has(bus.id));
  const odd = buses.find(({ number }) => number < 1 || number > HIGHEST_BUS_NUMBER);
  if (odd)
    throw new InputError(`RAW numbers buses from 1 to ${HIGHEST_BUS_NUMBER}. Renumber bus ${odd.number}.`);
  const busOf = lookupById(network.buses);
  const numberOf = (id: number): number => busOf(id).number;
  const branches = network.branches.filter((branch) => !branch.candidate).flatMap(asWritten);
  const transformers = branches.filter(isTransformer);
  const notes = notesOn(network, branches, transformers);
  const [machineId, circuitId] = [idMaker('psse.ID'), idMaker('psse.CKT')];
  const ends = (branch: Branch): Record<string, number | string> => {
    const [I, J] = [busOf(branch.fromBusId).number, busOf(branch.toBusId).number];
    return { I, J, CKT: circuitId([I, J].sort().join(), branch.carried) };
  };

  const busLines = buses.map((bus) =>
    printRecord(
      LAYOUTS.bus,
      {
        ...{
          I: bus.number,
          NAME: shortened(bus.name, NAME_LENGTH),
          BASKV: bus.baseKv,
          IDE: BUS_TYPES.indexOf(bus.type) + 1,
        },
        ...{
          AREA: bus.area,
          ZONE: bus.zone,
          VM: bus.vm,
          VA: bus.vaDeg,
          NVHI: limit(bus.vmax),
          NVLO: limit(bus.vmin),
        },
      },
      bus.carried,
    ),
  );
  const loadLines = buses
    .filter((bus) => bus.loadMw || bus.loadMvar)
    .map((bus) => printRecord(LAYOUTS.load, loadValues(bus)));
  const generatorLines = generators.map((unit) =>
    printRecord(
      LAYOUTS.generator,
      {
        ...{
          I: busOf(unit.busId).number,
          ID: machineId(String(unit.busId), unit.carried),
          PG: unit.pMw,
          QG: unit.qMvar,
        },
        ...{ QT: limit(unit.qMaxMvar), QB: limit(unit.qMinMvar), VS: unit.vg, MBASE: unit.baseMva },
        ...{ STAT: Number(unit.inService), PT: limit(unit.pMaxMw), PB: limit(unit.pMinMw) },
      },
      unit.carried,
    ),
  );
  const branchLines = branches
    .filter((branch) => !isTransformer(branch))
    .map((line) =>
      printRecord(
        LAYOUTS.branch,
        {
          ...{
            ...ends(line),
            R: line.rPu,
            X: line.xPu,
            B: line.bPu,
            ...ratings(line),
            ST: Number(line.inService),
          },
          ...(line.lengthKm === null ? {} : { LEN: line.lengthKm }),
        },
        line.carried,
      ),
    );
  const windingLine = (unit: Branch): string =>
    printRecord(
      LAYOUTS.winding,
      {
        WINDV: unit.tap || 1,
        ANG: unit.shiftDeg,
        ...ratings(unit),
        ...tapChangerValues(network, unit, numberOf),
      },
      unit.carried,
    );
  const transformerLines = transformers.flatMap((unit) => {
    const windings = stars.get(unit.toBusId);
    if (!windings)
      return [
        printRecord(
          LAYOUTS.transformer,
          { ...ends(unit), NAME: shortened(unit.name, NAME_LENGTH), STAT: Number(unit.inService) },
          { ...unit.carried, 'psse.NMETR': unit.carried['psse.NMETR'] === 1 ? 1 : 2 },
        ),
        [unit.rPu, unit.xPu, properties.baseMva].join(', ').toUpperCase(),
        windingLine(unit),
        '1.0, 0.0',
      ];
    if (unit.id !== windings[0].id) return [];
    const { name, vm, vaDeg } = busOf(unit.toBusId);
    const [I, J, K] = windings.map(({ fromBusId }) => numberOf(fromBusId));
    const CKT = circuitId([I, J, K].sort().join(), unit.carried);
    const pairs = windings.flatMap((_, k) => [
      pairImpedance(windings, k, 'rPu'),
      pairImpedance(windings, k, 'xPu'),
      properties.baseMva,
    ]);
    return [
      printRecord(
        LAYOUTS.transformer,
        { I, J, K, CKT, NAME: shortened(name, NAME_LENGTH), STAT: statusOf(windings)! },
        unit.carried,
      ),
      [...pairs, vm, vaDeg].join(', ').toUpperCase(),
      ...windings.map(windingLine),
    ];
  });
  const switched = writableShunts(network);
  const shuntLines = [...switched].map((shunt) =>
    printRecord(LAYOUTS.switchedShunt, switchedShuntValues(shunt, numberOf), shunt.carried),
  );
  const fixed = { ...network, shunts: network.shunts.filter((shunt) => !switched.has(shunt)) };
  if (fixed.shunts.length)
    notes.push(
      `${count(fixed.shunts.length, 'shunt')} had to be fixed: RAW holds one at a bus, of up to 8 blocks.`,
    );

  const [version = WRITTEN_VERSION, frequency = 0] = carriedRows(network, 'header')[0] ?? [];
  const sections: Section[] = [
    ['bus', busLines],
    ['load', loadLines],
    ['fixed shunt', fixedShunts(fixed, transformers)],
    ['generator', generatorLines],
    ['branch', branchLines],
    ['transformer', transformerLines],
    ...laterSections(network, Number(version), shuntLines, notes),
  ];
  const titles = [...(comments.length ? comments : properties.description.split('\n')), '', ''].slice(0, 2);
  const lines = [
    `0, ${properties.baseMva}, ${WRITTEN_VERSION}, 0, 0, ${Number(frequency) || ''} / written by Gridwright`.replace(
      ',  /',
      ' /',
    ),
    // Readers take a line that begins with @!, 0 or Q for something other than a title.
    ...titles.map((title) => shortened(title, TITLE_LENGTH).replace(/^(@!|0\b|Q\b)/, '- $1')),
    ...sections.flatMap(([title, records], k) => {
      const begin = k + 1 < sections.length ? `, BEGIN ${sections[k + 1][0]} DATA` : '';
      return [...records, `0 / END OF ${title} DATA${begin}`.toUpperCase()];
    }),
    'Q',
  ];
  return { text: `${lines.join('\n')}\n`, notes };
}

function ratings({ ratingMva, emergencyRatingMva, shortTermRatingMva }: Branch): Record<string, number> {
  const [RATE1, RATE2, RATE3] = [ratingMva, emergencyRatingMva, shortTermRatingMva].map((mva) =>
    Number.isFinite(mva) ? mva : 0,
  );
  return { RATE1, RATE2, RATE3 };
}

/** Gives each machine at a bus, or each circuit between two, its carried id or else the first that is free. */
function idMaker(key: string): (place: string, carried: Carried) => string {
  const taken = new Set<string>();
  return (place, carried) => {
    let id = String(carried[key] ?? 1);
    for (let k = 1; taken.has(`${place}/${id}`); k++)
      id = k < 100 ? String(k) : (k + 260).toString(36).toUpperCase();
    taken.add(`${place}/${id}`);
    return id;
  };
}

/** A RAW transformer has no charging, so the same admittances stand at its buses. */
function fixedShunts(network: Network, transformers: Branch[]): string[] {
  const added = bankMvarByBus(network);
  const busOf = lookupById(network.buses);
  for (const { fromBusId, toBusId, bPu, tap, inService } of transformers) {
    if (!inService || [fromBusId, toBusId].some((id) => busOf(id).type === 'isolated')) continue;
    const half = (bPu / 2) * network.properties.baseMva;
    added.set(fromBusId, (added.get(fromBusId) ?? 0) + half / (tap || 1) ** 2);
    added.set(toBusId, (added.get(toBusId) ?? 0) + half);
  }
  return network.buses.flatMap(({ id, number, shuntMw, shuntMvar }) => {
    const BL = shuntMvar + (added.get(id) ?? 0);
    return shuntMw || BL ? [printRecord(LAYOUTS.fixedShunt, { I: number, GL: shuntMw, BL })] : [];
  });
}

function carriedRows({ carriedTables }: Network, section: string): (number | string)[][] {
  return carriedTables.find(({ name }) => name === `psse.${section}`)?.rows ?? [];
}

function laterSections(
  network: Network,
  sourceVersion: number,
  switchedShunts: string[],
  notes: string[],
): Section[] {
  const oneLine = (text: unknown): string => String(text).replace(/[\r\n]/g, ' ');
  return LATER_SECTIONS.map(({ name, title }) => {
    if (name === 'switched_shunt') return [title, switchedShunts];
    const lines = carriedRows(network, name).map(([text]) => oneLine(text));
    if (sourceVersion <= WRITTEN_VERSION || SAME_IN_ALL_VERSIONS.includes(name)) return [title, lines];
    if (lines.length) notes.push(`The ${title} data are of version ${sourceVersion}, and are left out.`);
    return [title, []];
  });
}

function notesOn(network: Network, branches: Branch[], transformers: Branch[]): string[] {
  const { buses, generators, banks, carriedTables } = network;
  const named = [...buses, ...transformers];
  const changed = named.filter(
    ({ name }) => shortened(name, NAME_LENGTH) !== name || (name.includes("'") && name.includes('"')),
  );
  const foreign = carriedTables.filter(({ name }) => !name.startsWith('psse.')).map(({ name }) => name);
  const notes = notExported('RAW', {
    'candidate circuits': network.branches.some((branch) => branch.candidate),
    'candidate units': network.candidateUnits.length > 0,
    'operating costs': generators.some((unit) => unit.activeCost ?? unit.reactiveCost),
    'angle limits': branches.some((b) =>
      [b.angleMinDeg, b.angleMaxDeg].some((deg) => deg && Math.abs(deg) < 360),
    ),
    'names of lines and generators': [...branches.filter((b) => !isTransformer(b)), ...generators].some(
      ({ name }) => name,
    ),
    'which branches may not be switched': branches.some(
      (b) => !b.switchable && !windingsByStar(network).has(b.toBusId),
    ),
    'the names of shunts': network.shunts.some(({ name }) => name),
    'which locked shunts are continuous': network.shunts.some(
      (shunt) => shunt.continuous && !shunt.automatic,
    ),
    positions: buses.some((bus) => bus.xKm !== null),
    'load scenarios': network.scenarios.length > 0,
    'storage sites': network.storageSites.length > 0,
    profiles: network.profileSteps.length > 0,
    priorities: buses.some((bus) => bus.priority !== 1),
    'marks of damage': [...buses, ...branches, ...generators].some((row) => row.damaged),
    [`the imported ${listed(foreign)}`]: foreign.length > 0,
  });
  if (changed.length)
    notes.push(`${count(changed.length, 'name')} had to be cut to ${NAME_LENGTH} plain characters.`);
  if (buses.some(isApproximated))
    notes.push(
      'Load exponents other than 0, 1 and 2 are matched near 1 p.u. by constant power, current and admittance.',
    );
  if (network.branches.some(isBypassed))
    notes.push('A bypassed series compensator is an open line beside a closed one of no impedance.');
  if (writableStars(network).size < windingsByStar(network).size)
    notes.push(
      'Three-winding transformers that RAW cannot hold as one are two-winding ones to a bus of their own.',
    );
  if (banks.some((bank) => bank.inService))
    notes.push('Capacitor banks in service are part of the fixed shunts.');
  if (transformers.some((unit) => unit.bPu))
    notes.push("The transformers' charging is part of the fixed shunts.");
  return notes;
}
