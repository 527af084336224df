import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readMatpower } from '../../src-main/formats/matpower/index.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { studyJson } from '../support/studies.ts';
import { read, write } from '../unit/formats/files.ts';

const matpower = process.env.MATPOWER_DIR;
const canRun = Boolean(matpower) && spawnSync('octave', ['--version']).status === 0;
if (!canRun)
  console.log('Skipping the comparison of file formats with MATPOWER: it needs Octave and MATPOWER_DIR.');

const folder = mkdtempSync(join(tmpdir(), 'gridwright-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

function octave(script) {
  const paths = ['lib', 'data', 'mips/lib', 'mp-opt-model/lib', 'mptest/lib'].map((path) => [
    '--path',
    join(matpower, path),
  ]);
  execFileSync('octave', ['--quiet', '--no-init-file', ...paths.flat(), '--eval', script], {
    cwd: folder,
    stdio: 'pipe',
  });
}

const doublesIn = (name) => [...new Float64Array(new Uint8Array(readFileSync(join(folder, name))).buffer)];
const dump = (name, values) => `f = fopen(${name}, 'w'); fwrite(f, ${values}, 'double'); fclose(f);`;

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

test.skipIf(!canRun)("every case of MATPOWER's data folder reads as loadcase reads it", () => {
  const files = readdirSync(join(matpower, 'data')).filter((name) => name.endsWith('.m'));
  const cases = files.filter((name) => name.startsWith('case'));
  const load = (name) => readMatpower(name, readFileSync(join(matpower, 'data', name)));
  const values = "[c.baseMVA; vec(c.bus(:, 1:13)'); vec(c.gen(:, 1:10)'); vec(c.branch(:, 1:13)')]";
  octave(`for n = {'${cases.join("', '")}'}, c = loadcase(n{1}); ${dump("[n{1} '.bin']", values)} end`);
  expect(cases.length).toBeGreaterThan(50);
  for (const name of cases) {
    const [ours, theirs] = [numbersOf(load(name).network), doublesIn(`${name}.bin`)];
    // Sines and powers may differ in the last bit.
    const differs = (value, k) => value !== theirs[k] && !(Math.abs(value / theirs[k] - 1) < 1e-15);
    expect([ours.length, ours.findIndex(differs)], name).toEqual([theirs.length, -1]);
  }
  for (const name of files.filter((each) => !cases.includes(each)))
    expect(() => load(name), name).toThrow(/not a MATPOWER case/);
});

test.skipIf(!canRun || !hasShared).each(['case118', 'case89pegase'])(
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
      `r = runpf(${file.endsWith('.raw') ? `psse2mpc('${file}', 0)` : `'${file}'`}, o); ${dump(`'${file}.bin'`, "sortrows(r.bus(:, [1 8 9]))'")}`;
    octave(
      `o = mpoption('verbose', 0, 'out.all', 0, 'pf.tol', 1e-10, 'exp.use_legacy_core', 1); ${files.map(solve).join(' ')}`,
    );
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
    for (const file of files) expect(doublesIn(`${file}.bin`), file).toEqual(expected);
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
