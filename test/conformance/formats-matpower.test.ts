import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readMatpower } from '../../src-main/formats/matpower/index.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { askMatpower, hasMatpower, matpowerFolder } from '../support/matpower.ts';
import { studyJson } from '../support/studies.ts';
import { read, write } from '../unit/formats/files.ts';

const folder = mkdtempSync(join(tmpdir(), 'gridwright-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** JSON would round the last bit and lose infinities, so the numbers come through a file. */
const doublesIn = (path) => [...new Float64Array(new Uint8Array(readFileSync(path)).buffer)];

/** In the order of MATPOWER's own columns. */
function numbersOf({ properties, buses, generators, branches }) {
  const number = (id) => buses[id - 1].number;
  const types = ['', 'load', 'voltage', 'reference', 'isolated'];
  return [
    properties.baseMva,
    buses.map((b) => [
      b.number,
      types.indexOf(b.type),
      b.loadMw,
      b.loadMvar,
      b.shuntMw,
      b.shuntMvar,
      b.area,
      b.vm,
      b.vaDeg,
      b.baseKv,
      b.zone,
      b.vmax,
      b.vmin,
    ]),
    generators.map((g) => [
      number(g.busId),
      g.pMw,
      g.qMvar,
      g.qMaxMvar,
      g.qMinMvar,
      g.vg,
      g.baseMva,
      +g.inService,
      g.pMaxMw,
      g.pMinMw,
    ]),
    branches.map((b) => [
      ...[
        number(b.fromBusId),
        number(b.toBusId),
        b.rPu,
        b.xPu,
        b.bPu,
        b.ratingMva,
        b.emergencyRatingMva,
        b.shortTermRatingMva,
      ],
      ...[b.tap, b.shiftDeg, +b.inService, b.angleMinDeg, b.angleMaxDeg],
    ]),
  ].flat(2);
}

test.skipIf(!hasMatpower)("every case of MATPOWER's data folder reads as loadcase reads it", () => {
  const files = readdirSync(join(matpowerFolder, 'data')).filter((name) => name.endsWith('.m'));
  const cases = files.filter((name) => name.startsWith('case'));
  const load = (name) => readMatpower(name, readFileSync(join(matpowerFolder, 'data', name)));
  const values = "[c.baseMVA; vec(c.bus(:, 1:13)'); vec(c.gen(:, 1:10)'); vec(c.branch(:, 1:13)')]";
  askMatpower(`
    for n = {'${cases.join("', '")}'}
      c = loadcase(n{1});
      f = fopen(fullfile('${folder}', [n{1} '.bin']), 'w'); fwrite(f, ${values}, 'double'); fclose(f);
    end
    answer = true;`);
  expect(cases.length).toBeGreaterThan(50);
  for (const name of cases) {
    const [ours, theirs] = [numbersOf(load(name).network), doublesIn(join(folder, `${name}.bin`))];
    // Sines and powers may differ in the last bit.
    const differs = (value, k) => value !== theirs[k] && !(Math.abs(value / theirs[k] - 1) < 1e-15);
    expect([ours.length, ours.findIndex(differs)], name).toEqual([theirs.length, -1]);
  }
  for (const name of files.filter((each) => !cases.includes(each)))
    expect(() => load(name), name).toThrow(/not a MATPOWER case/);
});

test.skipIf(!hasMatpower || !hasShared).each(['case118', 'case89pegase'])(
  'MATPOWER solves our exports of %s to the reference voltages',
  async (name) => {
    const network = await read(`${name}.m`, readFileSync(sharedPath('cases/matpower', `${name}.m`)));
    network.buses[0].name = "St John's ü%";
    const files = ['plan.m', 'whole.m', 'plan.mat', 'whole.mat', 'plan.raw'];
    for (const file of files)
      writeFileSync(
        join(folder, file),
        await write(file, network, { plan: file.startsWith('plan'), comments: ['A "plan"\n%{'] }),
      );
    const solve = (file) =>
      `sortrows(runpf(${file.endsWith('.raw') ? `psse2mpc('${file}', 0)` : `'${file}'`}, tight).bus(:, [1 8 9]))`;
    const solved = askMatpower(`
      cd('${folder}'); tight = mpoption(quiet, 'pf.tol', 1e-10);
      answer = {${files.map(solve).join('; ')}};`);
    const lines = readFileSync(sharedPath('reference/flow', `${name}.csv`), 'utf8')
      .trim()
      .split('\n');
    const reference = lines
      .slice(1)
      .map((line) => line.split(',').map(Number))
      .sort((a, b) => a[0] - b[0]);
    const expected = reference.flatMap(([bus, vm, vaDeg]) => [
      bus,
      expect.closeTo(vm, 6),
      expect.closeTo(vaDeg, 4),
    ]);
    files.forEach((file, at) => expect(solved[at].flat(), file).toEqual(expected));
  },
);

test.skipIf(!hasShared)(
  "three-winding transformers give MATPOWER's voltages at the file's own buses",
  async () => {
    const name = 'three_winding_test.raw';
    const { buses } = await studyJson(
      'flow',
      await read(name, readFileSync(sharedPath('cases/psse', name))),
      {},
    );
    const rows = readFileSync(sharedPath('reference/flow', `${name}.csv`), 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    const expected = rows.map((row) => row.split(',').map(Number));
    expect(buses.slice(0, 3)).toMatchObject(
      expected.map(([id, vm, vaDeg]) => ({ id, vm: expect.closeTo(vm, 6), vaDeg: expect.closeTo(vaDeg, 4) })),
    );
  },
);
