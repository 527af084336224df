import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lineData } from '../../../src-shared/derive.ts';
import { answer } from '../../../src-main/service/calls.ts';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { put, remove } from '../../../src-shared/changes.ts';
import { newBus } from '../../../src-shared/defaults.ts';
import { everyElement, twoBusCase } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { startService, writeCase } from '../../support/platform/service.ts';

async function openSample() {
  const inFolder = scratch();
  const file = inFolder('a.gridwright');
  ProjectFile.inMemory(everyElement()).writeCopy(file);
  return { inFolder, file, ...(await startService(inFolder, { file })) };
}

test('a first launch opens the small example and keeps no file for it', async () => {
  const inFolder = scratch();
  const { call } = await startService(inFolder);
  const session = await call('session');
  expect(session).toMatchObject({ path: null, imported: null, runs: [], recentFiles: [] });
  expect(session.network.properties.name).toBe(session.examples.find(({ id }) => id === 'valley').title);
  for (const { id, title } of session.examples)
    expect((await call('openExample', { id })).network.properties.name).toBe(title);
  await expect(call('openExample', { id: '../catalogue' })).rejects.toThrow('There is no example');
  expect(readdirSync(inFolder())).toEqual([]);
});

test('an untitled project comes back at the next launch, and from the recent files, until it is saved', async () => {
  const inFolder = scratch();
  const first = await startService(inFolder);
  await first.call('newProject');
  await first.edit(put('buses', newBus({ id: 1, name: 'Mill' })));
  await first.service.close();

  const { call } = await startService(inFolder);
  const untitled = { path: null, network: { buses: [{ name: 'Mill' }] } };
  expect(await call('session')).toMatchObject(untitled);
  const { recentFiles } = await call('newProject');
  expect(await call('openFile', { path: recentFiles[0] })).toMatchObject(untitled);
  expect((await call('saveAs', { path: inFolder('mill') })).path).toBe(inFolder('mill.gridwright'));
  expect(readdirSync(inFolder('user', 'untitled'))).toEqual([]);
  expect((await call('newProject')).recentFiles).toEqual([inFolder('mill.gridwright')]);
});

test('an untitled project is found again when the list of recent files is lost', async () => {
  const inFolder = scratch();
  const first = await startService(inFolder, { file: writeCase(inFolder) });
  await first.edit(put('buses', newBus({ id: 3 })));
  await first.service.close();
  writeFileSync(inFolder('user', 'state.json'), '');
  const { network } = await (await startService(inFolder)).call('session');
  expect(network.buses.map(({ number }) => number)).toEqual([10, 20, 3]);
});

test('after Save as, edits go to the new file alone, and undo reaches back past it', async () => {
  const { inFolder, file, call, edit } = await openSample();
  await edit(remove('maps', 1));
  await call('saveAs', { path: inFolder('b.gridwright') });
  await call('saveAs', { path: inFolder('b.gridwright') });
  await call('undo');
  expect(ProjectFile.copyInMemory(file).network().maps).toEqual([]);
  expect(ProjectFile.copyInMemory(inFolder('b.gridwright')).network()).toEqual(everyElement());
});

test('undo and redo reverse labelled edits and pass over unlabelled ones', async () => {
  const { call } = await openSample();
  const [bank] = everyElement().banks;
  await call('edit', { label: 'Delete bank', changes: [remove('banks', 1)] });
  await call('edit', { label: null, changes: [remove('maps', 1)] });
  expect(await call('undo')).toMatchObject({
    changes: [put('banks', bank)],
    history: { undo: null, redo: 'Delete bank' },
  });
  expect((await call('undo')).changes).toEqual([]);
  expect(await call('redo')).toMatchObject({
    changes: [remove('banks', 1)],
    history: { undo: 'Delete bank', redo: null },
  });
  await call('undo');
  const { history } = await call('edit', { label: 'Delete scenario', changes: [remove('scenarios', 1)] });
  expect(history).toEqual({ undo: 'Delete scenario', redo: null });
  expect((await call('session')).network).toEqual({ ...everyElement(), maps: [], scenarios: [] });
});

test('an edit that would break the network is refused whole', async () => {
  const { file, call, edit } = await openSample();
  const refusals = [
    [remove('buses', 3), /line 10–\? ends at a bus that does not exist/],
    [put('buses', newBus({ id: 4, number: 20 })), /two buses have the number 20/],
    [remove('conductors', 1), /line 10–20 has a type that is not in the catalogue/],
    [remove('transformerTypes', 1), /transformer 10–20 has a type/],
    [remove('unitTypes', 1), /unit at bus 20 has a type/],
    [put('banks', { ...everyElement().banks[0], busId: 2 }), /is at a bus that does not exist/],
    [put('buses', newBus({ id: 4, loadMw: NaN })), /not valid at changes\.1\.row\.loadMw/],
    [{ table: 'buses', id: 5, row: newBus({ id: 4 }) }, /another id/],
    [{ table: 'buses; DROP TABLE runs', id: 5, row: null }, /not valid at changes\.1\.table/],
  ];
  for (const [change, message] of refusals)
    await expect(edit(remove('maps', 1), change)).rejects.toThrow(message);
  expect(await call('session')).toMatchObject({ network: everyElement(), history: { undo: null } });
  expect(ProjectFile.copyInMemory(file).network()).toEqual(everyElement());
});

test('what is not a call gets an error in reply', async () => {
  const { service } = await openSample();
  const deep = `{"method":"edit","request":${'['.repeat(1e5)}"$number"${']'.repeat(1e5)}}`;
  const calls = [
    '{"method":"constructor"}',
    '{"method":"close"}',
    '{"method":"getRun"}',
    '{"method":"undo","request":1}',
  ];
  for (const text of ['', '{', 'null', '[]', 7, undefined, deep, ...calls])
    expect(JSON.parse(await answer(service.api, text)).error).toMatch(/^The (call|request \w+) is not/);
});

test('every call refuses a request that is not its own', async () => {
  const { service, call } = await openSample();
  for (const method of Object.keys(service.api))
    for (const request of [7, [], { unknown: 1 }, { path: 7 }])
      await expect(call(method, request)).rejects.toThrow(`The request ${method} is not valid`);
});

test('a file that does not open leaves the open project as it was', async () => {
  const { inFolder, file, call, edit } = await openSample();
  await edit(remove('maps', 1));
  writeFileSync(inFolder('cut.m'), twoBusCase().slice(0, 90));
  writeFileSync(inFolder('bad.gridwright'), 'no database');
  await expect(call('openFile', { path: inFolder('cut.m') })).rejects.toThrow(/cut\.m.*\d/);
  await expect(call('openFile', { path: inFolder('bad.gridwright') })).rejects.toThrow(
    /not a Gridwright project/,
  );
  await expect(call('openFile', { path: inFolder('none.m') })).rejects.toThrow(/no such file/);
  await expect(call('exportFile', { path: file, solution: null })).rejects.toThrow();
  expect(await call('openFile', { path: file })).toMatchObject({ path: file, history: { undo: 'Edit' } });
});

test('a second window cannot take a project until the first lets go of it', async () => {
  const { inFolder, file, call } = await openSample();
  const second = await startService(inFolder);
  expect((await second.call('session')).path).toBeNull();
  await expect(second.call('openFile', { path: file })).rejects.toThrow(/open in another window/);
  await call('newProject');
  expect((await second.call('openFile', { path: file })).path).toBe(file);
});

test('dropped files open as untitled projects', async () => {
  const { file, call } = await openSample();
  await call('newProject');
  const project = await call('openBytes', { name: 'a.gridwright', base64: readFileSync(file, 'base64') });
  expect(project).toMatchObject({ path: null, network: everyElement() });
  const imported = await call('openBytes', { name: 'two.m', base64: btoa(twoBusCase()) });
  expect(imported.imported.read.join()).toContain('2 buses');
  expect((await call('session')).imported).toBeNull();
});

test('the default catalogue is priced in the plain currency, whatever the cost unit of the project', async () => {
  const inFolder = scratch();
  const { call } = await startService(inFolder, { file: writeCase(inFolder) });
  const inUnits = (await call('session')).network;
  const inThousands = (await call('newProject')).network;
  expect(new Set(inUnits.conductors.map(({ voltageKv }) => voltageKv))).toEqual(new Set([20, 110, 220, 380]));
  expect(inThousands.unitTypes).toEqual(inUnits.unitTypes);
  // 10 km at 400,000 € a kilometre and 1,200,000 € for the bays.
  expect(lineData(inThousands.properties, inThousands.conductors[0], 10, 110).cost).toBe(5200);
});

test('settings are checked and stay with the project, and preferences stay with the user', async () => {
  const { inFolder, file, service, call } = await openSample();
  await call('setSettings', { study: 'design', settings: { timeLimit: 5 } });
  for (const settings of [{ timeLimit: -1 }, { speed: 3 }])
    await expect(call('setSettings', { study: 'design', settings })).rejects.toThrow(/timeLimit|speed/);
  await call('setPreference', { key: 'theme', value: 'dark' });
  await service.close();
  const next = await startService(inFolder);
  expect(await next.call('session')).toMatchObject({ path: file, settings: { design: { timeLimit: 5 } } });
  expect(await next.call('preferences')).toEqual({ theme: 'dark' });
  writeFileSync(inFolder('user', 'state.json'), '{');
  expect(await next.call('preferences')).toEqual({});
});

test("the file dialog starts in the project's folder, with folders first and nothing hidden", async () => {
  const { inFolder, call } = await openSample();
  mkdirSync(inFolder('.hidden'));
  const { path, entries } = await call('listFolder', { path: null });
  expect(path).toBe(inFolder());
  expect(entries.map(({ name, isFolder }) => [name, isFolder])).toEqual([
    ['user', true],
    ['a.gridwright', false],
  ]);
  await expect(call('listFolder', { path: inFolder('none') })).rejects.toThrow(/no such file or folder/);
});
