import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, put, remove } from '../../../src-shared/changes.ts';
import { newBus, newNetwork } from '../../../src-shared/defaults.ts';
import { decode, encode } from '../../../src-shared/wire.ts';

const id = fc.integer({ min: 1, max: 6 });
const change = fc.oneof(
  fc.tuple(id, fc.nat(50)).map(([id, loadMw]) => put('buses', newBus({ id, loadMw }))),
  id.map((id) => remove('buses', id)),
);

test('the inverse of any changes restores the network, and tables stay sorted', async () => {
  const start = { ...newNetwork(), buses: [2, 4].map((id) => newBus({ id })) };
  await fc.assert(
    fc.property(fc.array(change), (changes) => {
      const { network, inverse } = applyChanges(start, changes);
      const ids = network.buses.map((bus) => bus.id);
      expect(ids).toEqual([...new Set(ids)].sort());
      expect(applyChanges(network, inverse).network).toEqual(start);
    }),
    { seed: 1 },
  );
});

test('the wire keeps infinities and NaN', () => {
  const message = { limits: [Infinity, -Infinity, NaN, 1.5], name: '$number' };
  expect(decode(encode(message))).toEqual(message);
});
