import { deflateSync, inflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../../src-main/formats/index.ts';
import { tableTemplate } from '../../../src-main/formats/tables/index.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { propertiesSchema, rowSchemas, TABLE_NAMES } from '../../../src-shared/network.ts';
import { read, SMALL_CASE, write } from './files.ts';

const sample = await read('template.csv', await tableTemplate('csv'));
sample.branches.unshift({ ...sample.branches.shift(), kind: 'transformer', tap: 1.05 });
const MAT_HEADER = Buffer.from(await write('a.mat', sample)).subarray(0, 128);
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

describe('past a limit the refusal says which', () => {
  const deepMat = (depth) => {
    const inner = depth ? deepMat(depth - 1) : words(14, 0);
    return Buffer.concat([words(14, 40 + inner.length, 6, 8, 1, 0, 5, 8, 1, 1, 1, 0), inner]);
  };
  const packedZeros = () => deflateSync(Buffer.alloc(129 * 2 ** 20), { level: 1 });
  const hugeEntry = () => zipSync({ 'xl/workbook.xml': new Uint8Array(129 * 2 ** 20) }, { level: 1 });
  test.each([
    ['a.m', () => Buffer.alloc(65 * 2 ** 20, 32), /limit of 64 MB/],
    ['a.m', () => `x = ${'('.repeat(1e5)}`, /nesting/],
    ['a.m', () => `x = ${'-'.repeat(1e5)}1`, /nesting/],
    ['a.m', () => 'if 1\n'.repeat(1e5), /nesting/],
    ['a.m', () => `x = 1${'+1'.repeat(1e5)}`, /500 operators/],
    ['a.m', () => 'x = zeros(1e5, 1e5);', /30,000,000 values/],
    ['a.m', () => 'x = 1:Inf;', /30,000,000 values/],
    ['a.m', () => 'x(1e9, 1) = 1;', /500,000 rows/],
    ['a.m', () => `x = 'ab';${'x = [x x];'.repeat(60)}`, /30,000,000 values/],
    ['a.m', () => `${SMALL_CASE}${'mpc.a = mpc; mpc.b = mpc;'.repeat(20)}`, /2000 fields/],
    ['a.mat', () => Buffer.concat([MAT_HEADER, deepMat(60)]), /nesting/],
    [
      'a.mat',
      () => [packedZeros()].map((data) => Buffer.concat([MAT_HEADER, words(15, data.length), data]))[0],
      /limit of 128 MB/,
    ],
    ['a.xlsx', hugeEntry, /limit of 128 MB/],
    ['a.csv', () => ','.repeat(5e6), /4,000,000 cells/],
    ['a.geojson', () => '['.repeat(1e5), /nesting/],
    ['a.raw', () => `0,100,33\n\n\n${'1,'.repeat(1e5)}`, /4000 characters/],
  ])('%s %#', (fileName, make, message) => expect(read(fileName, make())).rejects.toThrow(message));
});

test('a CSV file that ends inside a row is refused, unless a line break says that the row is whole', async () => {
  const cut = 'Bus,Voltage (kV),Load P (MW)\n1,110,0\n2,110,25\n3,11';
  await expect(read('a.csv', cut)).rejects.toThrow(/row 4: .*cut off/);
  for (const end of ['0\n', '0,40']) expect((await read('a.csv', cut + end)).buses).toHaveLength(3);
});

test('__proto__ is a field name like any other', async () => {
  const network = await read('a.m', `${SMALL_CASE}mpc.__proto__.polluted = 1; __proto__ = 2;`);
  expect(network.carriedTables).toMatchObject([{ name: '__proto__.polluted' }]);
  await read(
    'a.geojson',
    '{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]},"properties":{"__proto__":{"polluted":1}}}',
  );
  expect({}.polluted).toBeUndefined();
});

const PIECES = [...'[]{}()\'",;:=-.%/\n\0\xff 019e', 'end', 'Inf', 'NaN', '1e999', '-1', '\xff\xff\xff\x7f'];
const edits = fc.array(
  fc.tuple(fc.noBias(fc.nat()), fc.nat(4), fc.constantFrom('', ...PIECES), fc.boolean()),
  { minLength: 1, maxLength: 3 },
);

function mutated(bytes, changes) {
  let text = Buffer.from(bytes).toString('latin1');
  for (const [place, removed, added, keepsLength] of changes) {
    const at = place % text.length;
    text = text.slice(0, at) + added + text.slice(at + (keepsLength ? added.length : removed));
  }
  return Buffer.from(text, 'latin1');
}

/** Packed formats are damaged inside their packing, or no damage would reach our own code. */
const DAMAGE = {
  mat: (bytes, changes) => Buffer.concat([MAT_HEADER, mutated(inflateSync(bytes.subarray(136)), changes)]),
  xlsx(bytes, changes) {
    const parts = unzipSync(bytes);
    const name = Object.keys(parts)[changes[0][0] % Object.keys(parts).length];
    return zipSync({ ...parts, [name]: mutated(parts[name], changes) }, { level: 0 });
  },
  m: (bytes, changes) =>
    mutated(
      `${Buffer.from(bytes)}${"if any(mpc.bus(:, 3) > 0)\n mpc.bus(end, [3 4]) = max(1:2, 2)' .^ 2; c{2} = 'a'; end\n".repeat(9)}`,
      changes,
    ),
};

describe.each(FORMATS.map(({ extensions }) => extensions[0]))('a damaged .%s file', (extension) => {
  const fileName = `a.${extension}`;

  test('is refused when empty or cut off', async () => {
    const bytes = await write(fileName, sample);
    await expect(read(fileName, '')).rejects.toThrow('The file is empty.');
    // Nothing marks the end of a CSV file.
    if (extension !== 'csv')
      await expect(read(fileName, bytes.subarray(0, bytes.length / 10))).rejects.toThrow(InputError);
  });

  test('gives a valid network or a short refusal', async () => {
    const bytes = await write(fileName, sample);
    const check = async (changes) => {
      const network = await read(fileName, (DAMAGE[extension] ?? mutated)(bytes, changes)).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        expect(error.message.length).toBeLessThan(3000);
      });
      if (!network) return;
      propertiesSchema.parse(network.properties);
      for (const table of TABLE_NAMES) for (const row of network[table]) rowSchemas[table].parse(row);
      await write('again.m', network);
    };
    await fc.assert(fc.asyncProperty(edits, check), { seed: 3, numRuns: 300, endOnFailure: true });
  });
});
