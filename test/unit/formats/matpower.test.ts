import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../../src-main/formats/decode.ts';
import { newSummary } from '../../../src-main/formats/format.ts';
import { readMatpower, writeMatpower } from '../../../src-main/formats/matpower/index.ts';
import { functionName } from '../../../src-main/formats/matpower/print.ts';
import { bytesOf, read, SAVED_FORMS, SMALL_CASE } from './files.ts';

const load = (content) => readMatpower('small.m', bytesOf(content));
const printed = (network, plan) =>
  Buffer.from(writeMatpower('small.m', network, { plan, comments: [] }).bytes).toString();
const valueOf = (statements) =>
  load(SMALL_CASE + statements).network.carriedTables.find(({ name }) => name === 'x').rows;

describe('the evaluator', () => {
  test.each([
    ['mpc.x = [1 -2, 3 - 4, 5-6 +7];', [[1, -2, -1, -1, 7]]],
    ['a = 2; mpc.x = [a (3) -a a - 1];', [[2, 3, -2, 1]]],
    ['mpc.x = [-2^2, 2^-1, 2^3^2, 1+2*3, ~0+1];', [[-4, 0.5, 64, 7, 2]]],
    [
      "a = [1 2; 3 4]; mpc.x = [a' a*a];",
      [
        [1, 3, 7, 10],
        [2, 4, 15, 22],
      ],
    ],
    ["a = [1 2; 3 4]; mpc.x = [a(:)', a(end), a(end, 1), a(3)];", [[1, 3, 2, 4, 4, 3, 2]]],
    ['a = 10:-2:1; mpc.x = a(a > 4 & a ~= 8);', [[10, 6]]],
    ['a = 1:3; a(5) = 9; a(2) = []; mpc.x = 1./a([1 end]);', [[1, 1 / 9]]],
    [
      'a = [1 2]; b = a; b(end+1, :) = 7; mpc.x = [a; b];',
      [
        [1, 2],
        [1, 2],
        [7, 7],
      ],
    ],
    ['if 0, mpc.x = 1; elseif 1 && [1 1], mpc.x = 2; else mpc.x = 3; end', [[2]]],
    ['mpc.x = 1; return\nmpc.x = 2;', [[1]]],
    ['%{\n%{\n%}\nmpc.x = 2;\n%}\nmpc.x = [1 ... 2\n 3 % 4\n];', [[1, 3]]],
    ["c = {'a', 'b'}; c{2} = 'it''s'; mpc.x = c';", [['a'], ["it's"]]],
    [
      '[~, PV] = idx_bus; define_constants; c = idx_dcline; mpc.x = [PV ANGMIN PF APF c.LOSS1];',
      [[2, 12, 14, 21, 17]],
    ],
    [
      'mpc.x = [size(mpc.bus, 1) sum(mpc.bus(:, 3)) max([1 NaN 3]) round(-2.5) find([0 0 1])];',
      [[3, 50, 3, -3, 3]],
    ],
    ['mpc.x = [1.8d-2 .5 5. 1E3];', [[0.018, 0.5, 5, 1000]]],
  ])('%s', (statements, expected) => expect(valueOf(statements)).toEqual(expected));

  test('reads every decimal as JavaScript does', () => {
    const decimal = fc.stringMatching(/^-?\d{1,18}(\.\d{0,18})?(e-?\d)?$/);
    const check = (texts) => {
      expect(valueOf(`mpc.x = [${texts.join(' ')}];`)).toEqual([texts.map(Number)]);
    };
    return fc.assert(fc.property(fc.array(decimal, { minLength: 1 }), check), { seed: 1, numRuns: 300 });
  });
});

describe('a refusal names the line and the cause', () => {
  test.each([
    [`${SMALL_CASE}system('ls');`, /line 16: .*"system" is not an assignment/],
    [`${SMALL_CASE}x = eval('1');`, /line 16: "eval" is neither/],
    [`${SMALL_CASE}x = constructor(1);`, /line 16: "constructor" is neither/],
    [`${SMALL_CASE}for k = 1:3\nend`, /line 16: "for" is not supported/],
    [`${SMALL_CASE}x = mpc.bus(9, 1);`, /line 16: The index 9 lies outside a 3×13 matrix/],
    [`${SMALL_CASE}x = sqrt(-1);`, /line 16: .*not a real number/],
    [SMALL_CASE.replace('20 8', '20'), /line 7: This row has 12 values, but others have 13/],
    [SMALL_CASE.replace('20 8', '20 NaN'), /line 7 \(row 2 of bus\): Qd is NaN/],
    [SMALL_CASE.replace('7 1 30', '2 1 30'), /line 8 .*Bus 2 is listed twice/],
    [SMALL_CASE.replace('2 7 0.002', '2 8 0.002'), /line 13 .*Bus 8 is not in the bus table/],
    [SMALL_CASE.slice(0, 150), /line 5: This "\[" is never closed/],
    [SMALL_CASE.replace('= 100', '= 0'), /baseMVA must be one number above 0/],
    ['function t = other\nt = [1 2];', /not a MATPOWER case/],
  ])('%#', (source, message) => expect(() => load(source)).toThrow(message));
});

test.each(Object.entries(SAVED_FORMS))('a case saved with %s reads like a clean one', (_, save) => {
  expect(load(save(SMALL_CASE)).network).toEqual(load(SMALL_CASE).network);
});

test.each([
  ['windows-1250', 'Bia\xb3ystok', 'Białystok'],
  ['windows-1251', '\xcf\xee\xe4\xf1\xf2\xe0\xed\xf6\xe8\xff \xd1\xe5\xe2\xe5\xf0', 'Подстанция Север'],
  ['shift_jis', '\x93\x8c\x8b\x9e', '東京'],
  ['shift_jis', '\x8b\x93\x95\x5c\x83\x41\x83\x5c', '挙表アソ'],
  ['UTF-8', 'S\xc3\xbcd Pe\xc3\xb1a \xff', 'Süd Peña \ufffd'],
  ['windows-1252', '5 \x80 K\xf6ln', '5 € Köln'],
])('%s is recognized, and the guess is reported', (codePage, bytes, text) => {
  const summary = newSummary();
  expect(decodeText(Buffer.from(bytes, 'latin1'), summary)).toBe(text);
  expect(summary.assumed.join()).toContain(codePage);
});

test('a version 1 case returns its tables one by one, and has no angle limits', () => {
  const source = SMALL_CASE.replace('mpc = small', '[baseMVA, bus, gen, branch] = small').replaceAll(
    'mpc.',
    '',
  );
  expect(load(source).network.branches[1]).toMatchObject({ tap: 0.975, angleMaxDeg: 360 });
});

test('candidate columns may come in any order', () => {
  const table =
    '%column_names% construction_cost t_bus f_bus br_x br_r year\nmpc.ne_branch = [55 7 1 0.3 0.1 2030];';
  expect(load(SMALL_CASE + table).network.branches[2]).toMatchObject({
    ...{ candidate: true, fromBusId: 1, toBusId: 3, rPu: 0.1, xPu: 0.3, cost: 55, inService: true },
    carried: { 'mpc.ne_branch.year': 2030 },
  });
});

test('a per-row field stays with its row when another is deleted', () => {
  const { network } = load(`${SMALL_CASE}mpc.branch_owner = {'A'; 'B'};`);
  expect(printed({ ...network, branches: network.branches.slice(1) }, false)).toContain(
    "mpc.branch_owner = {\n\t'B';\n};",
  );
});

test('DC lines are kept, and the summary says that they are not solved', () => {
  const { network, summary } = load(`${SMALL_CASE}mpc.dcline = [1 2 1 10 9];`);
  expect(summary.leftOut.join()).toMatch(/1 DC line: kept for export, but not solved/);
  expect(printed(network, true)).toContain('mpc.dcline = [\n\t1\t2\t1\t10\t9;');
});

test('a plain case gains no tables on export', () => {
  expect(
    printed(load(SMALL_CASE).network, false)
      .match(/^mpc\.\w+/gm)
      .join(' '),
  ).toBe('mpc.version mpc.baseMVA mpc.bus mpc.gen mpc.branch mpc.bus_name');
});

test('a plan has the banks in service in Bs, and a cost row for every generator', () => {
  const { network } = load(SMALL_CASE);
  const banks = [true, false].map((inService, k) => ({
    id: k + 1,
    name: '',
    busId: 3,
    inService,
    mvar: 4,
    switched: false,
  }));
  const activeCost = { model: 'polynomial', startup: 0, shutdown: 0, values: [0.1, 20, 5] };
  const generators = [...network.generators, { ...network.generators[0], id: 2, activeCost }];
  const plan = load(printed({ ...network, banks, generators }, true)).network;
  expect([plan.buses[2].shuntMvar, plan.banks]).toEqual([9, []]);
  expect(plan.generators.map((unit) => unit.activeCost.values)).toEqual([
    [0, 0],
    [0.1, 20, 5],
  ]);
});

test('the function name is valid whatever the file is called', () => {
  const names = ['a/b/plan 2030-v2.m', '3bus.m', 'Süd.m', 'end.m', '.m'];
  expect(names.map(functionName)).toEqual(['plan_2030_v2', 'case_3bus', 'Sud', 'case_end', 'case_']);
});

test('a MAT-file of version 7.3 is told how to be saved again', async () => {
  await expect(read('big.mat', 'MATLAB 7.3 MAT-file'.padEnd(600))).rejects.toThrow(/version 7\.3.*'-v7'/);
});
