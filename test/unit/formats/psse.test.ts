import { describe, expect, test } from 'vitest';
import { importNetwork } from '../../../src-main/formats/index.ts';
import { bytesOf, read, SAVED_FORMS, thereAndBack, write } from './files.ts';

const BUSES = "1,'Süd, /A',220,3\n2 'B' 110\n3,'C',20";

function raw({
  version = 33,
  load = '',
  shunt = '',
  generator = '1',
  branch = '',
  transformer = '',
  correction = '',
  switched = '',
}) {
  const newer = (text) => (version >= 34 ? [text] : []);
  const sections = [
    ...newer('GENERAL, THRSHZ=0.0001'),
    BUSES,
    load,
    shunt,
    generator,
    branch,
    ...newer(''),
    transformer,
    '',
    '',
    '',
    correction,
  ];
  const all = [...sections, '', '', '', '', '', '', switched];
  return `0, 100, ${version}\nTitle\n\n${all.map((text) => `${text && `${text}\n`}0 / END\n`).join('')}Q\n`;
}
const closeTo = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));

describe('a 50 MVA transformer of 0.3% + j12%, tapped to 231/107.8 kV', () => {
  const [t1, t2] = [1.05, 0.98];
  const expected = closeTo({
    tap: t1 / t2,
    rPu: 0.006 * t2 ** 2,
    xPu: 0.24 * t2 ** 2,
    shiftDeg: 30,
    ratingMva: 50,
  });
  const windings = { 1: ['1.05,0', '0.98,0'], 2: ['231,225', '107.8,0'], 3: ['1.1,210', '0.98,0'] };
  const impedances = { 1: '0.006,0.24', 2: '0.003,0.12,50', 3: `150000,${Math.hypot(0.003, 0.12)},50` };
  for (const [cw, [first, second]] of Object.entries(windings))
    test.each([1, 2, 3])(`CW ${cw}, CZ %i`, async (cz) => {
      const transformer = `1,2,0,'1',${cw},${cz}\n${impedances[cz]}\n${first},30,50\n${second}`;
      expect((await read('t.raw', raw({ transformer }))).branches[0]).toMatchObject(expected);
    });

  // 30 kW and 1% of 50 MVA at 220 kV: 0.03 MW and the rest of 0.5 MVA.
  const mvar = -Math.sqrt(0.5 ** 2 - 0.03 ** 2);
  test.each([`1,0.0003,${mvar / 100}`, '2,30000,0.01'])('magnetizing CM %s', async (data) => {
    const transformer = `1,2,0,'1',1,2,${data}\n0.003,0.12,50\n1\n1`;
    expect((await read('t.raw', raw({ transformer }))).buses[0]).toMatchObject(
      closeTo({ shuntMw: 0.03, shuntMvar: mvar }),
    );
  });
});

test('three windings become a star, each pair on its own base', async () => {
  const transformer = "1,2,3,'1',2,2,1,0,0,2,'T',3\n0,0.1,100,0,0.1,50,0,0.06,25\n231\n110\n20,0,-30";
  const { buses, branches } = await read('t.raw', raw({ transformer }));
  expect(buses.map(({ number }) => number)).toEqual([1, 2, 3, 11]);
  expect(branches).toMatchObject([
    { fromBusId: 1, toBusId: 4, inService: true, ...closeTo({ xPu: 0.07, tap: 1.05 }) },
    { fromBusId: 2, toBusId: 4, inService: true, ...closeTo({ xPu: 0.03 }) },
    { fromBusId: 3, toBusId: 4, inService: false, ...closeTo({ xPu: 0.17, shiftDeg: -30 }) },
  ]);
});

test('an impedance correction table applies at the present tap', async () => {
  const transformer = '1,2\n0,0.1\n1.05,0,0,0,0,0,0,0,1.1,0.9,1.1,0.9,33,4\n1';
  const { branches } = await read('t.raw', raw({ transformer, correction: '4, 0.9,0.8, 1.0,1.0, 1.1,1.4' }));
  expect(branches[0].xPu).toBeCloseTo(0.12, 12);
});

const MORE_RATINGS = '0,'.repeat(9);
test.each([
  [32, '1,,40,,,,1.02,0,80,,,,,,1,,70', '1,-2,,0.01,0.1,0.02,90,95,99,,,,,0', "2,1,0,1,1.05,1,0,100,'',12"],
  [33, '1,,40,,,,1.02,0,80,,,,,,1,,70', '1,2,,0.01,0.1,0.02,90,95,99,,,,,0', "2,1,0,1,1.05,1,0,100,'',12"],
  [
    34,
    '1,,40,,,,1.02,0,80,,,,,,1,,70',
    `1,2,,0.01,0.1,0.02,'L',90,95,99,${MORE_RATINGS},,,,0`,
    "2,1,0,1,1.05,1,0,100,'',12",
  ],
  [
    35,
    '1,,40,,,,1.02,0,0,80,,,,,,1,,70',
    `1,2,,0.01,0.1,0.02,'L',90,95,99,${MORE_RATINGS},,,,0`,
    "2,'1',1,0,1,1.05,1,0,0,100,'',12",
  ],
])('version %i, with omitted fields', async (version, generator, branch, switched) => {
  const network = await read('t.raw', raw({ version, generator, branch, switched }));
  expect(network.generators[0]).toMatchObject({ pMw: 40, qMaxMvar: 9999, vg: 1.02, baseMva: 80, pMaxMw: 70 });
  expect(network.branches[0]).toMatchObject({
    toBusId: 2,
    xPu: 0.1,
    ratingMva: 90,
    shortTermRatingMva: 99,
    inService: false,
  });
  expect(network.buses[1]).toMatchObject({ name: 'B', type: 'load', vm: 1 });
  expect(network.shunts).toMatchObject([{ busId: 2, inService: true, mvar: 12 }]);
});

test('loads and shunts in service add up, and the rest is reported', async () => {
  const load = "2,'1',1,,,10,4\n2,'2',1,,,5,1,2,1,3,-2\n2,'3',0,,,99,99";
  const file = raw({ load, shunt: "2,'1',1,1,20\n2,'2',0,9,9", switched: "2,1,0,0,1,1,0,100,'',50" });
  const { network, summary } = await importNetwork('t.raw', bytesOf(file));
  expect(network.buses[1]).toMatchObject({
    ...{ loadMw: 20, activeResponse: { exponent: 0, currentShare: 2 / 20, impedanceShare: 3 / 20 } },
    ...{ loadMvar: 8, reactiveResponse: { exponent: 0, currentShare: 1 / 8, impedanceShare: 2 / 8 } },
    ...{ shuntMw: 1, shuntMvar: 20 },
  });
  expect(network.shunts).toMatchObject([{ inService: false, mvar: 50 }]);
  expect(summary.leftOut).toEqual(['Loads out of service (1).', 'Fixed shunts out of service (1).']);
});

test('tap-changer and switched-shunt controls are exported again, also by way of MATPOWER', async () => {
  const transformer = "1,2,0,'T1',2\n0,0.1\n231,0,0,50,0,0,1,2,275,165,1.03,1.01,17\n110";
  const network = await read('t.raw', raw({ transformer, switched: "2,1,0,1,1.05,0.98,0,100,'',12,3,6" }));
  const locked = { ...network, shunts: [{ ...network.shunts[0], automatic: false }] };
  const back = await thereAndBack('t.m', locked);
  const text = Buffer.from(
    await write('t.raw', { ...back, shunts: [{ ...back.shunts[0], automatic: true }] }),
  ).toString();
  expect(text).toContain("1, 2, 0, 'T1', 1, 1, 1,");
  expect(text).toMatch(/, 50, 0, 0, 1, 2, 1.25, 0.75, 1.03, 1.01, 17,/);
  expect(text).toContain("2, 1, 0, 1, 1.05, 0.98, 0, 100, '', 12, 3, 6,");
  expect((await read('t.raw', text)).shunts).toEqual(network.shunts);
});

test.each(Object.entries(SAVED_FORMS))('a file saved with %s reads like a clean one', async (_, save) => {
  const network = await read('t.raw', save(raw({})));
  expect(network).toEqual(await read('t.raw', raw({})));
  expect(network.buses[0].name).toBe('Süd, /A');
});

test.each([
  [raw({ version: 30 }), /line 1: The file is of version 30/],
  [raw({ load: '9' }), /line 8: Bus 9 is not in the bus data/],
  [raw({ branch: '1,2,,0.1,x' }), /line 12: X is "x", but must be a number/],
  [raw({}).split('0 / END')[0], /ends inside the bus data/],
])('refusal %#', (text, message) => expect(read('t.raw', text)).rejects.toThrow(message));
