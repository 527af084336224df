import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import {
  importTables,
  mergeTables,
  previewTables,
  tableTemplate,
} from '../../../src-main/formats/tables/index.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import { bytesOf, read, SAVED_FORMS, SMALL_CASE, write } from './files.ts';

const CLEAN = 'Bus,Name,Voltage (kV),Load P (MW),Load Q (MVAr)\n1,Süd,110,1250.5,3.25\n2,Peña,20,0.125,-1\n';
const BUSES = [
  { number: 1, name: 'Süd', baseKv: 110, loadMw: 1250.5, loadMvar: 3.25 },
  { number: 2, name: 'Peña', baseKv: 20, loadMw: 0.125, loadMvar: -1 },
];
const german = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const cellsOf = (text, delimiter = ',') =>
  text.split('\n').map((line) => line.split(delimiter).map((cell) => cell || null));
const workbook = (sheets) =>
  writeExcelFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

const LAYOUTS = {
  'a title above the header': (text) => `Grid of 2030\nSource: planning,,\n\n${text}`,
  'empty rows': (text) => text.replaceAll('\n', '\n,,,,\n\n'),
  'another letter case': (text) => text.replace(/.*/, (header) => header.toUpperCase()),
  'other names and units': (text) =>
    text.replace(/.*/, 'node,label,vn_kv,p_kw,Q [Mvar]').replace('1250.5', '1250500').replace('0.125', '125'),
  'units in a row of their own': (text) => text.replace(/.*/, 'Bus,Name,Voltage,Load,Load\n,,kV,MW,MVAr'),
  'dashes under the header': (text) => text.replace('\n', '\n-,-,-,-,-\n'),
  'a total and a footnote': (text) => `${text}Total,,,1250.625,2.25\n\nMeasured in winter\n`,
  'spaces around cells': (text) => text.replaceAll(',', ' , '),
};

describe('CSV as people save it', () => {
  const forms = {
    semicolons: (text) => text.replaceAll(',', ';'),
    'decimal commas': german,
    'thousands marks': (text) => german(text).replace('1250', '1.250'),
    tabs: (text) => text.replaceAll(',', '\t'),
    'a sep= line': (text) => `sep=;\n${german(text)}`,
    ...LAYOUTS,
    ...SAVED_FORMS,
  };
  test.each(Object.entries(forms))('%s', async (_, save) => {
    expect((await read('grid.csv', save(CLEAN))).buses).toMatchObject(BUSES);
  });
});

describe('workbooks as people save them', () => {
  const asTyped = (rows) =>
    rows.map((row) => row.map((cell) => (cell && !Number.isNaN(Number(cell)) ? Number(cell) : cell)));
  test.each([
    ...Object.entries(LAYOUTS).map(([form, save]) => [form, asTyped(cellsOf(save(CLEAN)))]),
    ['numbers stored as text', cellsOf(CLEAN)],
    ['text with decimal commas', cellsOf(german(CLEAN), ';')],
    ['an empty first column', cellsOf(CLEAN).map((row) => [null, ...row])],
  ])('%s', async (_, rows) => {
    expect(
      (await read('grid.xlsx', await workbook({ Notes: [['Draft']], Sheet1: rows }))).buses,
    ).toMatchObject(BUSES);
  });

  test('a percentage is its value, and a date is refused', async () => {
    const file = (cell) =>
      workbook({
        Buses: [
          ['Bus', 'V min (%)'],
          [1, cell],
        ],
      });
    expect((await read('a.xlsx', await file({ value: 0.92, format: '0%' }))).buses[0].vmin).toBeCloseTo(
      0.92,
      12,
    );
    await expect(
      read('a.xlsx', await file({ value: new Date(2030, 0, 2), format: 'd-mmm' })),
    ).rejects.toThrow('sheet "Buses", row 2, column B "V min (%)": The cell is a date');
  });

  test('a formula gives its saved result, and an error or no result is refused', async () => {
    const header = ['Bus', 'Load P (MW)']
      .map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`)
      .join('');
    const file = (cell) =>
      zipSync({
        'xl/workbook.xml': strToU8('<workbook><sheets><sheet name="Buses" r:id="a"/></sheets></workbook>'),
        'xl/_rels/workbook.xml.rels': strToU8(
          '<Relationships><Relationship Id="a" Target="/xl/worksheets/a.xml"/></Relationships>',
        ),
        'xl/worksheets/a.xml': strToU8(
          `<worksheet><row>${header}</row><row><c><v>1</v></c>${cell}</row></worksheet>`,
        ),
      });
    expect((await read('a.xlsx', file('<c><f>2*3</f><v>6</v></c>'))).buses[0].loadMw).toBe(6);
    await expect(read('a.xlsx', file('<c t="e"><v>#REF!</v></c>'))).rejects.toThrow('#REF!');
    await expect(read('a.xlsx', file('<c><f>2*3</f></c>'))).rejects.toThrow('no saved result');
  });
});

test('errors name the sheet, row and column, and come all at once', async () => {
  const file = await workbook({
    Buses: [
      ['Bus', 'Voltage (kV)', 'Load P (MW)'],
      [1, 110, 'lots'],
      [2, -5, 1],
    ],
    Lines: [
      ['From', 'To', 'X (p.u.)'],
      [1, 9, 0.1],
    ],
  });
  await expect(read('a.xlsx', file)).rejects.toThrow(
    [
      'a.xlsx: 3 faults, so nothing was imported.',
      'sheet "Buses", row 2, column C "Load P (MW)": "lots" is not a number.',
      'sheet "Buses", row 3, column B "Voltage (kV)": "-5" must be 0 or more.',
      'sheet "Lines", row 2, column B "To": There is no bus "9".',
    ].join('\n'),
  );
});

describe('what is ambiguous is refused until the preview settles it', () => {
  test.each([
    [
      'Bus;Load P (MW)\n1;1,250\n',
      /"1,250" may be 1250 or 1.25/,
      (match) => (match.decimalMark = ','),
      { buses: [{ loadMw: 1.25 }] },
    ],
    [
      'From,To,X\n1,2,0.1\n',
      /unit of "X" is unclear/,
      (match) => (match.columns[2].unit = 'p.u.'),
      { branches: [{ xPu: 0.1 }] },
    ],
    [
      'Knoten;Last\n1;7\n',
      /fit no kind of table/,
      (match) =>
        Object.assign(match, {
          kind: 'loads',
          columns: [
            { field: 'bus', unit: null },
            { field: 'loadMw', unit: 'kW' },
          ],
        }),
      { buses: [{ loadMw: 0.007 }] },
    ],
  ])('%j', (text, reason, correct, expected) => {
    expect(() => importTables('a.csv', bytesOf(text))).toThrow(reason);
    const [table] = previewTables('a.csv', bytesOf(text)).tables;
    expect(table.ambiguities.join()).toMatch(reason);
    correct(table.match);
    expect(importTables('a.csv', bytesOf(text), [table.match]).network).toMatchObject(expected);
  });
});

test('ohms, microsiemens and amperes become per unit and MVA', async () => {
  const lines =
    'From,To,Length (m),R (Ω/km),X (ohm),B (µS/km),Rating (A),Cost (k€)\nA,b,20000,0.121,6.05,3,600,900';
  const [line] = (await read('a.csv', `Name,kV\nA,110\nB,110\n\n${lines}`)).branches;
  // The base impedance is 110² / 100 = 121 Ω.
  const expected = { lengthKm: 20, rPu: 0.02, xPu: 0.05, bPu: 0.00726, ratingMva: 114.315, cost: 900_000 };
  for (const [key, value] of Object.entries(expected))
    expect(line[key]).toBeCloseTo(value, key === 'ratingMva' ? 3 : 9);
  expect(line.candidate).toBe(true);
});

test('a merge changes only what the table gives, and a second time changes nothing', async () => {
  const network = await read('small.m', SMALL_CASE);
  const before = structuredClone(network);
  const file = bytesOf(
    'Loads\nBus,MW,Remark\nmill,4,x\n7,5,\n\nCandidates\nFrom,To,X (p.u.),Cost\n1,2,0.3,12\n',
  );
  const { changes, summary } = mergeTables('more.csv', file, null, network);
  expect(network).toEqual(before);
  expect(changes).toMatchObject([
    { table: 'buses', row: { ...network.buses[2], loadMw: 9 } },
    { table: 'branches', row: { id: 3, candidate: true, xPu: 0.3, cost: 12 } },
  ]);
  expect(summary.leftOut.join()).toContain('"Remark"');
  expect(mergeTables('more.csv', file, null, applyChanges(network, changes).network).changes).toEqual([]);
});

test.each(['csv', 'xlsx'])('the %s template imports as it stands', async (extension) => {
  const { network, summary } = importTables(`template.${extension}`, await tableTemplate(extension));
  expect(network.buses.map(({ type, loadMw }) => [type, loadMw])).toEqual([
    ['reference', 0],
    ['load', 40],
    ['load', 25],
  ]);
  expect(network.branches.map(({ cost }) => cost)).toEqual([0, 8_800_000, 8_800_000, 9_200_000]);
  expect(summary.leftOut).toEqual([]);
});

test('a name is never written as a formula', async () => {
  const network = await read(
    'small.m',
    SMALL_CASE.replace('Süd', ' =1+1').replace('Peña', '@A1').replace('Mill', 'a;=B1'),
  );
  const text = Buffer.from(await write('a.csv', network)).toString();
  for (const cell of [`"'=1+1"`, `"'@A1"`, '"a;=B1"']) expect(text).toContain(cell);
});

describe('GeoJSON', () => {
  const feature = (type, coordinates, properties) => ({
    type: 'Feature',
    geometry: { type, coordinates },
    properties,
  });
  const points = [
    feature('Point', [0, 0], { name: 'A', kv: 110 }),
    feature('Point', [1, 1], { name: 'B', kv: 110 }),
  ];
  const map = (...features) =>
    JSON.stringify({ type: 'FeatureCollection', features: [...points, ...features] });
  const route = [
    [0, 0],
    [1, 0],
    [1, 1],
  ];

  test.each([
    feature('LineString', route, { length: 5 }),
    feature('MultiLineString', [route.slice(0, 2), route.slice(1).reverse()], null),
  ])('a route joins the buses at its ends, and has its true length', async (line) => {
    const network = await read('a.geojson', map(line));
    // On WGS 84 a degree of the equator is 111.319 km, and the first of a meridian 110.574 km.
    expect(network.branches).toMatchObject([
      { fromBusId: 1, toBusId: 2, lengthKm: expect.closeTo(221.894, 2), typed: ['lengthKm'] },
    ]);
    const { features } = JSON.parse(Buffer.from(await write('a.geojson', network)).toString());
    expect(features.find(({ properties }) => properties.name === 'B').geometry.coordinates).toEqual([1, 1]);
    expect(features.at(-1).geometry.coordinates).toContainEqual([1, 0]);
  });

  test.each([
    [
      feature(
        'LineString',
        [
          [0, 0],
          [0.5, 0],
        ],
        {},
      ),
      /feature 3: No bus lies within 1 km/,
    ],
    [feature('Point', [500_000, 5_400_000], {}), /feature 3: .*EPSG:4326/],
  ])('refusal %#', (bad, message) => expect(read('a.geojson', map(bad))).rejects.toThrow(message));
});
