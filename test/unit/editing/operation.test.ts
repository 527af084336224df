import { expect, test } from 'vitest';
import { applyChanges, remove } from '../../../src-shared/changes.ts';
import { priceScale } from '../../../src-shared/drawing/prices.ts';
import { withCascades } from '../../../src-shared/editing/cascade.ts';
import { paste } from '../../../src-shared/editing/clipboard.ts';
import { clearDamage, toggleDamage } from '../../../src-shared/editing/damage.ts';
import { refsTo } from '../../../src-shared/editing/edit.ts';
import { FIELDS } from '../../../src-shared/editing/fields.ts';
import { addStorageSites } from '../../../src-shared/editing/storage.ts';
import { setField } from '../../../src-shared/editing/write.ts';
import { network, source } from '../../support/networks.ts';

const grid = network({
  buses: [{ type: 'reference' }, { loadMw: 10 }],
  branches: [
    [1, 2],
    [1, 2, { candidate: true }],
  ],
  generators: [source(1)],
});
const after = (before, { changes }) => applyChanges(before, withCascades(before, changes)).network;

test('damage marks what exists, and a second time takes the marks away', () => {
  const refs = [...refsTo('branches', grid.branches), ...refsTo('generators', grid.generators)];
  const marked = after(grid, toggleDamage(grid, refs));
  expect([...marked.branches, ...marked.generators].map(({ damaged }) => damaged)).toEqual([
    true,
    false,
    true,
  ]);
  expect(after(marked, toggleDamage(marked, refs))).toEqual(grid);
  expect(after(marked, clearDamage(marked))).toEqual(grid);
});

test("a storage site is copied and deleted with its bus, in the project's cost unit", () => {
  const offered = after(grid, addStorageSites(grid, [grid.buses[1]]));
  const inThousands = { ...grid, properties: { ...grid.properties, costUnit: 1000 } };
  const pasted = after(
    inThousands,
    paste(inThousands, { source: offered, refs: [{ table: 'buses', id: 2 }] }, { x: 0, y: 0 }),
  );
  expect(pasted.storageSites).toMatchObject([
    { busId: 3, costPerMw: offered.storageSites[0].costPerMw / 1000 },
  ]);
  expect(after(offered, { changes: [remove('buses', 2)] }).storageSites).toEqual([]);
});

test('cost points are typed, shown and cleared, and bad ones are refused', () => {
  const field = FIELDS.generators.find(({ key }) => key === 'costPoints');
  const typed = (before, text) =>
    after(before, setField(before, 'generators', before.generators, field, text));
  const costed = typed(grid, '0:0; 30,5 : 600;');
  expect(costed.generators[0].activeCost).toMatchObject({ model: 'piecewise', values: [0, 0, 30.5, 600] });
  expect(field.get(costed.generators[0], costed)).toBe('0: 0; 30.5: 600');
  expect(typed(costed, '').generators[0].activeCost).toBeNull();
  for (const text of ['10: 5', '0 0; 5 5', '0: 0; x: 1'])
    expect(() => typed(grid, text)).toThrow('two or more points');
  expect(() => typed(grid, '5: 0; 5: 9')).toThrow('the MW must rise');
});

test('the bands of prices cover them all, and one price has one band', () => {
  const scaleOf = (...prices) => priceScale({ buses: prices.map((price) => ({ price })) }, '€');
  const spread = scaleOf(15, -10, 40);
  expect(spread.names).toEqual(['-10 to 0', '0 to 10', '10 to 20', '20 to 30', '30 to 40']);
  expect([-10, 15, 40].map(spread.bandOf)).toEqual([0, 2, 4]);
  expect(scaleOf(20, 20.001).names).toEqual(['20.00']);
  expect(scaleOf(undefined)).toBeNull();
});
