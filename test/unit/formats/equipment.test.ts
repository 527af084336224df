import { expect, test } from 'vitest';
import { regulate } from '../../../src-main/flow/regulation.ts';
import { exportNetwork } from '../../../src-main/formats/index.ts';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import { everyDevice, response } from '../../support/equipment.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { studyJson } from '../../support/studies.ts';
import { read, SMALL_CASE, thereAndBack, write } from './files.ts';

const pick = (rows, keys) => rows.map((row) => keys.split(' ').map((key) => row[key]));
const devicesOf = ({ buses, branches, shunts }) => [
  pick(buses, 'starPoint loadMw loadMvar activeResponse reactiveResponse shuntMvar'),
  pick(branches, 'kind inService switchable rPu xPu tap shiftDeg tapChanger'),
  shunts,
];
const withBypass = () => {
  const network = everyDevice();
  network.branches[1].inService = false;
  return network;
};
const notesOf = async (fileName, network) =>
  (await exportNetwork(fileName, network, { plan: false, comments: [] })).notes.join(' ');
const voltages = async (network) => (await studyJson('flow', network)).buses.slice(0, 8).map(({ vm }) => vm);

test('every device survives saving and reopening', () => {
  const path = scratch()('a.gridwright');
  ProjectFile.inMemory(withBypass()).writeCopy(path);
  const file = ProjectFile.open(path);
  expect(file.network()).toEqual(withBypass());
  file.close();
});

test.each(['a.csv', 'a.xlsx'])('%s keeps every device', async (fileName) => {
  expect(devicesOf(await thereAndBack(fileName, withBypass()))).toEqual(devicesOf(withBypass()));
});

test.each(['a.m', 'a.mat'])('%s keeps every device at its solved setting, and says so', async (fileName) => {
  const network = withBypass();
  const solved = applyChanges(network, regulate(network).changes).network;
  expect(devicesOf(solved)).not.toEqual(devicesOf(network));
  expect(devicesOf(await thereAndBack(fileName, network))).toEqual(devicesOf(solved));
  expect(await notesOf(fileName, network)).toMatch(
    /Frozen at the solved state.*3 tap changers, 2 shunts and 3 voltage-dependent loads\. 2 bus ties/,
  );
});

test('a .m file says in itself that it is frozen', async () => {
  expect(Buffer.from(await write('a.m', everyDevice(), { plan: true })).toString()).toMatch(
    /^% Frozen at the solved state/m,
  );
});

test('RAW keeps every device, and says where it cannot', async () => {
  const network = everyDevice();
  for (const bus of network.buses.slice(4, 6))
    Object.assign(bus, { activeResponse: response(1), reactiveResponse: response(2) });
  const back = await thereAndBack('a.raw', network);
  expect(pick(back.branches, 'kind tapChanger')).toEqual(
    pick(network.branches.slice(0, 9), 'kind tapChanger'),
  );
  expect(back.buses[8]).toMatchObject({ starPoint: true, name: 'Main' });
  expect(back.shunts).toEqual(network.shunts);
  expect(await voltages(back)).toEqual((await voltages(network)).map((vm) => expect.closeTo(vm, 8)));
  expect(await notesOf('a.raw', network)).not.toMatch(/exponents|bypassed/);

  const lossy = withBypass();
  lossy.shunts[1] = { ...lossy.shunts[1], busId: 3, automatic: false, mvar: 7 };
  lossy.branches[7].inService = lossy.branches[8].inService = false;
  for (const words of [
    'Load exponents',
    'bypassed series compensator',
    '1 shunt had to be fixed',
    'cannot hold as one',
  ])
    expect(await notesOf('a.raw', lossy)).toContain(words);
  expect(await voltages(await thereAndBack('a.raw', lossy))).toEqual(
    (await voltages(lossy)).map((vm) => expect.closeTo(vm, 5)),
  );
});

test('a MATPOWER branch of no impedance is a bus tie', async () => {
  const network = await read('a.m', SMALL_CASE.replace('0.01 0.05 0.02', '0 0 0'));
  expect(network.branches[0].kind).toBe('tie');
  expect((await voltages(network))[1]).toBeCloseTo(1.02, 5);
});

test.each([
  [
    "mpc.tap_changer = {9 'voltage' 0.9 1.1 17 1 0.99 1.01};",
    /row 1 of tap_changer.*branch is "9", but must be a whole number from 1 to 2/,
  ],
  ["mpc.tap_changer = {2 'voltage' 0 1.1 17 1 0.99 1.01};", /ratios of branch 2 must be above 0/],
  ["mpc.switched_shunt = {2 0 '3 by 10' 1 0.99 1.01};", /steps is "3 by 10", but must be a list of steps/],
  ['mpc.load_response = [5 1 2];', /bus is "5", but must be a bus of the bus table/],
])('%s is refused', (table, message) => expect(read('a.m', SMALL_CASE + table)).rejects.toThrow(message));

test.each([
  ['From,To,X (p.u.),Tap holds\n1,2,0.1,voltage', /A tap changer needs both ends of its range/],
  ['From,To,X (p.u.)\n1,2,0.1\n\nShunts\nBus,Steps\n2,many', /The steps must be a list of steps/],
])('the table %j is refused', (text, message) => expect(read('a.csv', text)).rejects.toThrow(message));
