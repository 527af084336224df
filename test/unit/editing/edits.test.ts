import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, put, remove } from '../../../src-shared/changes.ts';
import { newNetwork } from '../../../src-shared/defaults.ts';
import { deriveBranch } from '../../../src-shared/derive.ts';
import { carryOver } from '../../../src-shared/editing/adopt.ts';
import {
  alignBuses,
  deleteElements,
  moveBuses,
  pinCandidates,
  spaceBuses,
} from '../../../src-shared/editing/arrange.ts';
import { withCascades } from '../../../src-shared/editing/cascade.ts';
import { paste } from '../../../src-shared/editing/clipboard.ts';
import { compareNetworks } from '../../../src-shared/editing/compare.ts';
import {
  addAt,
  addBanks,
  addBus,
  addGenerators,
  addLoads,
  addSites,
  drawBranch,
} from '../../../src-shared/editing/create.ts';
import { ELEMENT_TABLES, EQUIPMENT_TABLES, refsTo } from '../../../src-shared/editing/edit.ts';
import { FIELDS, PROPERTY_FIELDS } from '../../../src-shared/editing/fields.ts';
import { findProblems } from '../../../src-shared/editing/problems.ts';
import { setField, setProperty, writeCells } from '../../../src-shared/editing/write.ts';
import { rowSchemas, TABLE_NAMES } from '../../../src-shared/network.ts';

const LINE = { kind: 'line', candidate: false };
const after = (network, ...edits) =>
  edits.reduce((now, edit) => applyChanges(now, withCascades(now, edit(now).changes)).network, network);
const field = (table, key) => FIELDS[table].find((each) => each.key === key);
const typing = (table, index, cells) => (network) =>
  writeCells(network, table, [
    {
      row: network[table][index],
      cells: Object.entries(cells).map(([key, text]) => ({ field: field(table, key), text })),
    },
  ]);

/** Buses 1, 2 and 3 in a chain of 30 km and 40 km. */
const chain = after(
  newNetwork(),
  (network) => drawBranch(network, { x: 0, y: 0 }, { x: 30, y: 0 }, LINE),
  (network) => drawBranch(network, 2, { x: 30, y: 40 }, LINE),
);

function randomEdit(network, [kind, pick, x, y]) {
  const some = (rows) => rows.filter((_, index) => (pick >> (index % 10)) & 1);
  const refs = ELEMENT_TABLES.flatMap((table) => refsTo(table, some(network[table])));
  const anchor = network.buses[pick % (network.buses.length + 1)]?.id ?? { x: y, y: x };
  const form = { kind: pick % 3 ? 'line' : 'transformer', candidate: pick % 2 === 0 };
  const edits = [
    () => addBus(network, { x, y }),
    () => drawBranch(network, anchor, { x, y }, form),
    ...[addLoads, addGenerators, addSites, addBanks].map((add) => () => addAt(network, anchor, add)),
    () => moveBuses(network, some(network.buses), { x, y }),
    () => alignBuses(some(network.buses), 'yKm'),
    () => spaceBuses(some(network.buses)),
    () => deleteElements(network, refs.slice(-2)),
    () => deleteElements(network, refs.slice(0, 1)),
    () => pinCandidates(network, refs, 'required'),
    () => paste(network, { source: network, refs }, { x, y }),
    () => setField(network, 'buses', some(network.buses), field('buses', 'baseKv'), 220),
    () => setField(network, 'branches', some(network.branches), field('branches', 'xPu'), 0.1),
    () => ({ changes: some(network.conductors).map(({ id }) => remove('conductors', id)) }),
  ];
  return edits[kind % edits.length]();
}

test('random edits keep the network whole, undo to the start and redo to the end', async () => {
  const coordinate = fc.integer({ min: -50, max: 50 });
  const steps = fc.array(fc.tuple(fc.nat(15), fc.nat(1023), coordinate, coordinate), {
    maxLength: 30,
    size: 'max',
  });
  const property = fc.property(steps, (choices) => {
    let network = chain;
    const replay = (log) =>
      log.map((changes) => {
        const applied = applyChanges(network, changes(network));
        network = applied.network;
        return () => applied.inverse;
      });
    const undos = replay(
      choices.map((choice) => (now) => withCascades(now, randomEdit(now, choice).changes)),
    );
    const edited = network;

    const busIds = edited.buses.map(({ id }) => id);
    for (const table of TABLE_NAMES) for (const row of edited[table]) rowSchemas[table].parse(row);
    for (const table of EQUIPMENT_TABLES)
      for (const row of edited[table]) expect(busIds).toContain(row.busId);
    for (const branch of edited.branches) {
      expect(busIds).toEqual(expect.arrayContaining([branch.fromBusId, branch.toBusId]));
      expect(deriveBranch(edited, branch)).toBe(branch);
    }
    expect(new Set(edited.buses.map(({ number }) => number)).size).toBe(busIds.length);
    expect(edited.buses.filter(({ type }) => type === 'reference')).toHaveLength(
      edited.generators.length ? 1 : 0,
    );

    const redos = replay(undos.toReversed());
    expect(network).toEqual(chain);
    replay(redos.toReversed());
    expect(network).toEqual(edited);
  });
  await fc.assert(property, { seed: 6, numRuns: 150 });
});

test('moving a bus changes its lines, but not what was typed', () => {
  const moved = after(chain, typing('branches', 1, { lengthKm: '7' }), (network) =>
    moveBuses(network, [network.buses[1]], { x: 30, y: 0 }),
  );
  expect(moved.branches.map(({ lengthKm }) => lengthKm)).toEqual([60, 7]);
  expect(moved.branches[0].xPu).toBeCloseTo(2 * chain.branches[0].xPu, 12);
});

test('the reference passes to the generator that is left', () => {
  const types = ({ buses }) => buses.map(({ type }) => type);
  const two = after(
    chain,
    (network) => addAt(network, 1, addGenerators),
    (network) => addAt(network, 3, addGenerators),
  );
  expect(types(two)).toEqual(['reference', 'load', 'voltage']);
  expect(types(after(two, typing('generators', 0, { inService: 'no' })))).toEqual([
    'load',
    'load',
    'reference',
  ]);
});

test('a line between two voltage levels becomes a transformer', () => {
  const network = after(chain, typing('buses', 2, { baseKv: '20' }), (now) => drawBranch(now, 1, 3, LINE));
  expect(network.branches.at(-1).kind).toBe('transformer');
});

test('ohms are stored per unit, and stay the same on a new base', () => {
  const typed = after(chain, typing('branches', 0, { xOhm: '12,1' }));
  expect(typed.branches[0].xPu).toBeCloseTo(0.1, 12);
  const base = PROPERTY_FIELDS.find(({ key }) => key === 'baseMva');
  expect(after(typed, (network) => setProperty(network, base, 200)).branches[0].xPu).toBeCloseTo(0.2, 12);
});

test('pasting back what a cell shows does not make it typed', () => {
  expect(typing('branches', 0, { lengthKm: '30' })(chain).changes).toEqual([]);
});

test.each([
  ['buses', { number: '2' }, 'Number: there is already a bus 2.'],
  ['buses', { number: '1.5' }, 'Number: a whole number is needed.'],
  ['buses', { loadMw: '' }, 'Active load: a finite number is needed.'],
  ['branches', { toBusId: '9' }, 'To bus: there is no bus 9.'],
  ['branches', { lengthKm: '-1' }, 'Length: it must be above 0.'],
  ['conductors', { costPerKm: '-1' }, 'Cost: it must be at least 0.'],
])('%s refuse %o', (table, cells, message) => {
  expect(() => typing(table, 0, cells)(chain)).toThrow(message);
});

test('problems name their cause and point at it', () => {
  const network = after(
    chain,
    (now) => addAt(now, 1, addGenerators),
    typing('buses', 2, { loadMw: '500' }),
    typing('branches', 1, { candidate: 'yes', pin: 'forb' }),
    typing('branches', 0, { rPu: '0', xPu: '0' }),
  );
  expect(findProblems(network).map(({ message, elements }) => [message, elements[0]])).toEqual([
    [
      'The load is 500.0 MW, but all generators and sites give at most 100.0 MW.',
      { table: 'generators', id: 1 },
    ],
    ['No line or candidate leads from a source to bus 3.', { table: 'buses', id: 3 }],
    ['Line 1–2 has no impedance. Give it a type or a reactance.', { table: 'branches', id: 1 }],
  ]);
});

test('adopting a plan keeps names given since the run', () => {
  const renamed = after(chain, typing('buses', 0, { name: 'Mill' }));
  const [change] = carryOver(renamed, chain, [put('buses', { ...chain.buses[0], vm: 1.04 })]);
  expect(change.row).toMatchObject({ name: 'Mill', vm: 1.04 });
});

test('a comparison lists what only one side has, and takes twin circuits as the same', () => {
  const twinned = after(chain, (network) =>
    paste(network, { source: network, refs: [{ table: 'branches', id: 1 }] }, { x: 0, y: 0 }),
  );
  const first = after(twinned, typing('branches', 0, { candidate: 'yes' }));
  const second = after(
    twinned,
    typing('branches', 2, { candidate: 'yes' }),
    typing('branches', 1, { inService: 'no' }),
    (network) => addAt(network, 2, addBanks),
  );
  expect(compareNetworks(first, second).map(({ subject, side }) => [subject, side])).toEqual([
    ['Line 2–3', 'first'],
    ['Banks at bus 2', 'second'],
  ]);
});
