import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { put, remove } from '../../../src-shared/changes.ts';
import { everyElement } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { startService, writeCase } from '../../support/platform/service.ts';

const voltageAt = (loadMw) => Math.cos(Math.asin(2 * (loadMw / 100) * 0.1) / 2);

async function openTwoBuses() {
  const inFolder = scratch();
  const started = await startService(inFolder, { file: writeCase(inFolder) });
  return { ...started, network: (await started.call('session')).network };
}

async function withFaultyStudy(description) {
  const inFolder = scratch();
  const file = inFolder('a.gridwright');
  const network = everyElement();
  ProjectFile.inMemory({ ...network, properties: { ...network.properties, description } }).writeCopy(file);
  const entry = new URL('../../support/platform/faulty.worker.ts', import.meta.url);
  const jobs = { entry, ...(description === 'hang' && { stopGraceMs: 50 }) };
  const started = await startService(inFolder, { file, jobs });
  const [progress, ended] = [started.next('progress'), started.run('design')];
  return { inFolder, file, progress, ended, ...started };
}

test('a run is stale only while something that solvers read differs', async () => {
  const { call, edit, run, network } = await openTwoBuses();
  const { runId, error } = await run('flow');
  expect(error).toBeNull();
  const bus = network.buses[1];
  const stale = async (reply) => (await reply).runs[0].stale;
  expect(await stale(edit(put('buses', { ...bus, name: 'Mill', xKm: 4 }), remove('conductors', 1)))).toBe(
    false,
  );
  expect(await stale(edit(put('buses', { ...bus, loadMw: 51 })))).toBe(true);
  const stored = await call('getRun', { id: runId });
  expect(stored).toMatchObject({ stale: true, name: 'Power flow 1', network });
  expect(stored.result.solutions[0].ac.buses[1].vm).toBeCloseTo(voltageAt(50), 7);
  expect(await stale(call('undo'))).toBe(false);
  expect(await stale(edit(remove('bankTypes', 1)))).toBe(true);
  expect(await stale(call('undo'))).toBe(false);
  expect(await stale(edit({ table: 'properties', row: { ...network.properties, baseMva: 10 } }))).toBe(true);

  expect(await call('renameRun', { id: runId, name: 'Winter' })).toMatchObject([{ name: 'Winter' }]);
  expect((await call('getRun', { id: runId })).name).toBe('Winter');
  expect(await call('deleteRun', { id: runId })).toEqual([]);
  await expect(call('getRun', { id: runId })).rejects.toThrow('no longer in the project');
});

test('live flows follow the edits and are not recorded', async () => {
  const { call, edit, network } = await openTwoBuses();
  const solve = (without = null) => call('solveFlow', { solution: null, without });
  const flows = [];
  for (const loadMw of [60, 70, 80]) {
    await edit(put('buses', { ...network.buses[1], loadMw }));
    flows.push(solve());
  }
  const cut = await solve({ table: 'branches', id: network.branches[0].id });
  expect((await Promise.all(flows))[2].ac.buses[1].vm).toBeCloseTo(voltageAt(80), 7);
  expect(cut.acValid).toBe(false);
  expect((await call('session')).runs).toEqual([]);
});

test('a live flow that is refused does not stop the next', async () => {
  const { call, edit, network } = await openTwoBuses();
  const solve = () => call('solveFlow', { solution: null, without: null });
  await edit({ table: 'properties', row: { ...network.properties, baseMva: 1e12 } });
  await expect(solve()).rejects.toThrow(/^The base of .* is out of range/);
  await call('undo');
  expect((await solve()).ac.buses[1].vm).toBeCloseTo(voltageAt(50), 7);
});

test.each([
  ['crash', 'The solver failed: index out of range.'],
  ['exhaust', 'The solver ran out of memory.'],
  ['vanish', 'The solver ended without an answer.'],
])('a solver that fails (%s) leaves its best plan, and the next run starts', async (ending, message) => {
  const { ended, run } = await withFaultyStudy(ending);
  expect(await ended).toMatchObject({
    runId: 1,
    error: `${message} The best answer so far is kept.`,
    runs: [{ headline: 'Better.' }],
  });
  expect((await run('design')).runId).toBe(2);
});

test('a question that cannot be asked leaves its reason and no run', async () => {
  const { ended } = await withFaultyStudy('refuse');
  expect(await ended).toMatchObject({ runId: null, runs: [], error: 'There is nothing to choose.' });
});

test('a reloaded window finds the busy job, edits go on beside it, and Stop keeps its plan', async () => {
  const { call, edit, progress, ended } = await withFaultyStudy('obey');
  await progress;
  expect((await call('session')).running).toMatchObject({ study: 'design', progress: { objective: 9 } });
  await expect(call('startRun', { study: 'flow', startFrom: null })).rejects.toThrow('already running');
  await edit(remove('banks', 1));
  await call('stopRun');
  expect(await ended).toMatchObject({ error: null, runs: [{ headline: 'Stopped.', stale: true }] });
  expect((await call('session')).running).toBeNull();
});

test('a solver that ignores Stop is ended, and its best plan is kept', async () => {
  const { call, progress, ended } = await withFaultyStudy('hang');
  await progress;
  await call('stopRun');
  expect(await ended).toMatchObject({ error: expect.stringMatching(/did not answer to Stop/), runId: 1 });
});

test.each([
  ['leaving the project', ({ call }) => call('newProject')],
  ['quitting', ({ service }) => service.close()],
])('%s saves the running plan in the project that it belongs to', async (_name, leave) => {
  const started = await withFaultyStudy('obey');
  await started.progress;
  await leave(started);
  expect(ProjectFile.copyInMemory(started.file).runs()).toMatchObject([{ headline: 'Stopped.' }]);
});

test('a plan is exported from the input of its run, and says so when it is not valid', async () => {
  const { inFolder, call, edit, ended } = await withFaultyStudy('crash');
  await ended;
  await edit(remove('branches', 1));
  const exported = async (index) => {
    await call('exportFile', { path: inFolder('plan.m'), solution: { runId: 1, index } });
    return readFileSync(inFolder('plan.m'), 'utf8');
  };
  expect(await exported(0)).toMatch(/% This plan is not valid in AC:\n% Line 10.20 is overloaded/);
  expect(await exported(1)).not.toContain('not valid');
  await expect(exported(2)).rejects.toThrow('has no solution 3');
  const { network } = await call('openFile', { path: inFolder('plan.m') });
  expect(network.branches.map(({ candidate }) => candidate)).toEqual([false, false]);
});
