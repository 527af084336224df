import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromClipboard, toClipboard } from '../../../src-renderer/tables/grid.ts';
import { parseNumber } from '../../../src-shared/editing/field.ts';

test.each([
  ['1,5', 1.5],
  ['0,125', 0.125],
  ['1,025', 1.025],
  ['1.234,5', 1234.5],
  ['1,234.5', 1234.5],
  ['1,234,567', 1234567],
  ['1 234,5', 1234.5],
  ['−2,5E-3', -0.0025],
  ['-Inf', -Infinity],
  ['1,2,3', NaN],
  ['0x10', NaN],
  ['12 MW', NaN],
])('%s reads as %d', (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

test('a name never reaches a spreadsheet as a formula', () => {
  expect(toClipboard([['=1+1', -2.5]], ',')).toBe("'=1+1\t-2,5");
});

test('copied cells paste back as they were', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a=+\'" \t,'), minLength: 1 });
  const rows = fc.array(fc.tuple(text, text), { minLength: 1 });
  await fc.assert(
    fc.property(rows, (cells) => void expect(fromClipboard(toClipboard(cells, '.'))).toEqual(cells)),
    { seed: 3 },
  );
});
