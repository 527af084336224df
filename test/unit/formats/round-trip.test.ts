import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { asSolved } from '../../../src-shared/equipment.ts';
import { anyNetwork, name } from './arbitraries.ts';
import { read, thereAndBack, write } from './files.ts';

const forAll = (check) =>
  fc.assert(fc.asyncProperty(anyNetwork, name, check), { seed: 7, numRuns: 100, endOnFailure: true });
const pick = (rows, keys) =>
  rows.map((row) =>
    keys.split(' ').map((key) => (typeof row[key] === 'string' ? row[key].trim() : row[key])),
  );

test.each(['case.m', 'case.mat'])('export to %s and import is the identity', (fileName) =>
  forAll(async (network, comment) => {
    expect(await read(fileName, await write(fileName, network, { comments: [comment] }))).toEqual(network);
  }),
);

test('no name or comment can pass for a table in a .m file', () =>
  forAll(async (network, comment) => {
    for (const plan of [false, true]) {
      const text = Buffer.from(await write('case.m', network, { plan, comments: [comment] })).toString();
      expect(text.replace(/%.*/g, '').match(/(?<!^)mpc\./gm)).toBeNull();
    }
  }));

test.each(['case.csv', 'case.xlsx', 'case.geojson'])('%s keeps the elements', (fileName) =>
  forAll(async (network) => {
    // CSV has no way to write a zero byte, and takes every line end for the same.
    fc.pre(!fileName.endsWith('csv') || !/\\u0000|\\r/.test(JSON.stringify(network)));
    const back = await thereAndBack(fileName, network);
    const kept = {
      buses:
        'number name type loadMw loadMvar shuntMw shuntMvar vm vaDeg baseKv vmin vmax area zone banksAllowed priority damaged',
      branches:
        'name kind fromBusId toBusId candidate inService pin rPu xPu bPu ratingMva emergencyRatingMva shortTermRatingMva tap shiftDeg angleMinDeg angleMaxDeg damaged switchable tapChanger',
      generators: 'name busId inService pMw qMvar pMinMw pMaxMw qMinMvar qMaxMvar vg baseMva profile damaged',
      storageSites:
        'name busId maxMw maxMwh costPerMw costPerMwh fixedCost chargeEfficiency dischargeEfficiency',
      profileSteps: 'day daysPerYear hours load solar wind price',
      candidateUnits: 'name busId pMinMw pMaxMw qMinMvar qMaxMvar cost costPerMwh vg maxUnits pin',
      banks: 'name busId inService mvar switched',
      shunts: 'name busId inService mvar stepsMvar continuous automatic heldBusId bandLow bandHigh',
      conductors: 'voltageKv rOhmPerKm xOhmPerKm bMicrosiemensPerKm ratingAmps costPerKm fixedCost',
    };
    for (const [table, keys] of Object.entries(kept))
      expect(pick(back[table], keys)).toEqual(pick(network[table], keys));
    expect(pick([back.properties], 'baseMva costUnit currency')).toEqual(
      pick([network.properties], 'baseMva costUnit currency'),
    );
    network.branches.forEach((branch, k) => {
      expect(back.branches[k].cost).toBe(branch.cost);
      if (branch.lengthKm !== null) expect(back.branches[k].lengthKm).toBe(branch.lengthKm);
    });
    for (const [k, bus] of network.buses.entries())
      for (const axis of ['xKm', 'yKm']) {
        if (network.properties.geographic && bus[axis] !== null)
          expect(back.buses[k][axis]).toBeCloseTo(bus[axis], 5);
        else expect(back.buses[k][axis]).toBeNull();
      }
  }),
);

test('RAW keeps the existing elements', () =>
  forAll(async (any) => {
    const isTransformer = (branch) =>
      branch.kind === 'transformer' || branch.shiftDeg !== 0 || branch.tap === 0.975;
    const branches = any.branches
      .filter((branch) => !branch.candidate)
      .map(asSolved)
      .map((branch) => (isTransformer(branch) ? { ...branch, bPu: 0 } : branch));
    const network = {
      ...any,
      banks: [],
      shunts: [],
      branches: branches.toSorted((a, b) => isTransformer(a) - isTransformer(b)),
    };
    const back = await thereAndBack('case.raw', network);
    const kept = {
      buses: 'number type loadMw loadMvar shuntMw shuntMvar vm vaDeg baseKv vmin vmax area zone',
      branches: 'fromBusId toBusId inService rPu xPu bPu shortTermRatingMva shiftDeg',
      generators: 'busId inService pMw qMvar vg baseMva',
    };
    for (const [table, keys] of Object.entries(kept))
      expect(pick(back[table], keys)).toEqual(pick(network[table], keys));
    expect(back.branches.map(({ tap }) => tap || 1)).toEqual(network.branches.map(({ tap }) => tap || 1));
    for (const [k, bus] of network.buses.entries())
      if (/^[ -~ü]{0,12}$/.test(bus.name) && !bus.name.includes('"'))
        expect(back.buses[k].name).toBe(bus.name.trim());
  }));
