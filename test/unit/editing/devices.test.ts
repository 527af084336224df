import { expect, test } from 'vitest';
import { firstFault } from '../../../src-main/store/integrity.ts';
import { applyChanges, put, remove } from '../../../src-shared/changes.ts';
import { withCascades } from '../../../src-shared/editing/cascade.ts';
import { paste } from '../../../src-shared/editing/clipboard.ts';
import { refsTo } from '../../../src-shared/editing/edit.ts';
import { FIELDS } from '../../../src-shared/editing/fields.ts';
import { findProblems } from '../../../src-shared/editing/problems.ts';
import { writeCells } from '../../../src-shared/editing/write.ts';
import { everyDevice } from '../../support/equipment.ts';

/** Makes an edit as the editor does, and checks that it leaves a sound network and can be undone. */
function edited(changes, before = everyDevice()) {
  const { network, inverse } = applyChanges(before, withCascades(before, changes));
  expect(firstFault(network)).toBeNull();
  expect(applyChanges(network, inverse).network).toEqual(before);
  return network;
}

function typed(table, index, label, text) {
  const network = everyDevice();
  const row = network[table][index];
  const field = FIELDS[table].find((each) => each.label === label && each.applies?.(row, network) !== false);
  return edited(writeCells(network, table, [{ row, cells: [{ field, text }] }]).changes)[table][index];
}

test.each([
  ['branches', 5, 'Position', '3', { tap: 0.925 }],
  ['branches', 4, 'Position', '21', { shiftDeg: 10, tap: 1 }],
  ['branches', 5, 'Held bus', '', { tapChanger: { heldBusId: null } }],
  ['branches', 5, 'Holds', 'Active flow', { tapChanger: { holds: 'active', lowest: -20 } }],
  ['branches', 5, 'Kind', 'Bus tie', { kind: 'tie', tapChanger: null, xPu: 0, tap: 0 }],
  ['shunts', 0, 'Steps', '2 x 7,5; -20', { stepsMvar: [7.5, 7.5, -20] }],
  ['shunts', 1, 'Least', '-5', { stepsMvar: [20, -5] }],
  ['buses', 3, 'Q current', '40', { activeResponse: null, reactiveResponse: { currentShare: 0.4 } }],
  ['buses', 4, 'P exponent', '0', { activeResponse: null }],
])('%s row %i takes %s = %j', (table, index, label, text, row) => {
  expect(typed(table, index, label, text)).toMatchObject(row);
});

test.each([
  ['branches', 5, 'Position', '18', 'a whole number from 1 to 17'],
  ['branches', 5, 'Lowest ratio', '0', 'above 0'],
  ['branches', 5, 'Positions', '1', 'at least 2'],
  ['shunts', 0, 'Steps', '1000000000 x 1', 'at most 200 steps'],
  ['shunts', 0, 'Held bus', '77', 'there is no bus 77'],
  ['buses', 4, 'P exponent', '-1', 'at least 0'],
])('%s row %i refuses %s = %j', (table, index, label, text, message) => {
  expect(() => typed(table, index, label, text)).toThrow(message);
});

test.each([remove('branches', 8), remove('buses', 7), remove('buses', 9)])(
  'a three-winding transformer goes as a whole with $table $id',
  (change) => {
    const { buses, branches } = edited([change]);
    expect(buses.filter((bus) => bus.starPoint)).toEqual([]);
    expect(branches.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 10]);
  },
);

test('a star point is in service while a winding is', () => {
  const windings = everyDevice().branches.slice(6, 9);
  const off = edited(windings.map((winding) => put('branches', { ...winding, inService: false })));
  expect(off.buses[8].type).toBe('isolated');
  expect(edited([put('branches', windings[0])], off).buses[8].type).toBe('load');
});

test('a control is locked when its bus is deleted, and follows it when both are copied', () => {
  const network = everyDevice();
  network.shunts[0].heldBusId = 5;
  expect(edited([remove('buses', 5)], network).shunts[0]).toMatchObject({
    heldBusId: null,
    automatic: false,
  });
  const copy = edited(
    paste(network, { source: network, refs: refsTo('buses', network.buses) }, { x: 1, y: 1 }).changes,
    network,
  );
  expect(copy.shunts[2]).toMatchObject({ busId: 12, heldBusId: 14, automatic: true });
  expect(copy.branches[15].tapChanger.heldBusId).toBe(14);
});

test('a sound network of devices has no problems, and a tie across two levels is one', () => {
  const network = everyDevice();
  network.branches[1].inService = false;
  expect(findProblems(network)).toEqual([]);
  network.buses[7].baseKv = 20;
  expect(findProblems(network).map(({ message }) => message)).toEqual([
    'Bus tie 3–8 joins two voltage levels.',
  ]);
});
