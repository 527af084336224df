import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { put } from '../../../src-shared/changes.ts';
import { newBus } from '../../../src-shared/defaults.ts';
import { decode, encode } from '../../../src-shared/wire.ts';
import { everyElement } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';

const RESTRICTED = resolve(import.meta.dirname, '../../support/platform/restricted.ts');

/** A limit on the size of files stands in for a full disk: writes past it fail in the same call. */
function answers(options, calls, mostBytes = Infinity) {
  const limit = mostBytes < Infinity ? `ulimit -f ${Math.floor(mostBytes / 512)};` : '';
  const command = [process.execPath, RESTRICTED, encode({ options, calls })];
  const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: '1' };
  return decode(
    execFileSync('sh', ['-c', `${limit} exec "$@"`, 'sh', ...command], { encoding: 'utf8', env }),
  );
}

function arrange() {
  const inFolder = scratch();
  mkdirSync(inFolder('work'));
  const file = inFolder('work', 'a.gridwright');
  ProjectFile.inMemory(everyElement()).writeCopy(file);
  return { inFolder, file, userDataFolder: inFolder('user') };
}

const edit = (row) => ({ method: 'edit', request: { label: 'Edit', changes: [put('buses', row)] } });

describe.skipIf(process.platform === 'win32')('with limits on writing', () => {
  test('an edit that does not fit on the disk changes nothing, and the next one that fits is saved', () => {
    const { file, userDataFolder } = arrange();
    const calls = [
      edit(newBus({ id: 8, name: 'x'.repeat(60_000) })),
      { method: 'session' },
      edit(newBus({ id: 9 })),
    ];
    const [large, session, small] = answers({ file, userDataFolder }, calls, statSync(file).size + 8192);
    expect(large.error).toMatch(/^Cannot save a\.gridwright: the disk is full/);
    expect(session.value).toMatchObject({ network: everyElement(), history: { undo: null } });
    expect(small.value.history.undo).toBe('Edit');
    expect(
      ProjectFile.copyInMemory(file)
        .network()
        .buses.map(({ id }) => id),
    ).toEqual([1, 3, 9]);
  });

  test('on a full disk, Save as and export leave the files that were there', () => {
    const { inFolder, file, userDataFolder } = arrange();
    const [project, plan] = [inFolder('work', 'b.gridwright'), inFolder('work', 'b.m')];
    for (const path of [project, plan]) writeFileSync(path, 'old');
    const calls = [
      { method: 'saveAs', request: { path: project } },
      { method: 'exportFile', request: { path: plan, solution: null } },
      { method: 'session' },
    ];
    const [save, exported, session] = answers({ file, userDataFolder }, calls, 512);
    expect(save.error).toMatch(/^Cannot write b\.gridwright: the disk is full/);
    expect(exported.error).toMatch(/^Cannot write b\.m: the disk is full/);
    expect(session.value.path).toBe(file);
    expect([project, plan].map((path) => readFileSync(path, 'utf8'))).toEqual(['old', 'old']);
    expect(readdirSync(inFolder('work')).sort()).toEqual(['a.gridwright', 'b.gridwright', 'b.m']);
  });

  test('on a full disk, no drawing, model or template replaces the file that was there', () => {
    const { inFolder, userDataFolder } = arrange();
    const requests = {
      'a.svg': ['exportFile', { solution: null }],
      'a.xlsx': ['writeTemplate', {}],
      'a.mps': ['exportModel', { study: 'design' }],
    };
    const calls = Object.entries(requests).map(([name, [method, request]]) => {
      writeFileSync(inFolder('work', name), 'old');
      return { method, request: { ...request, path: inFolder('work', name) } };
    });
    for (const { error } of answers({ userDataFolder }, calls, 512))
      expect(error).toMatch(/the disk is full/);
    for (const { request } of calls) expect(readFileSync(request.path, 'utf8')).toBe('old');
    expect(readdirSync(inFolder('work'))).toHaveLength(4);
  });

  test('a project in a read-only folder opens as a copy that says so, and nothing is written there', () => {
    const { inFolder, file, userDataFolder } = arrange();
    const before = readFileSync(file);
    chmodSync(inFolder(), 0o777);
    chmodSync(inFolder('work'), 0o555);
    const calls = [
      { method: 'openFile', request: { path: file } },
      edit(newBus({ id: 9 })),
      { method: 'saveAs', request: { path: inFolder('work', 'b.gridwright') } },
      { method: 'exportFile', request: { path: inFolder('work', 'b.m'), solution: null } },
      { method: 'saveAs', request: { path: inFolder('c.gridwright') } },
    ];
    const [opened, edited, save, exported, elsewhere] = answers({ userDataFolder, asNobody: true }, calls);
    chmodSync(inFolder('work'), 0o755);
    expect(opened.value).toMatchObject({
      path: null,
      imported: { assumed: [expect.stringMatching(/read-only/)] },
    });
    expect(edited.value.history.undo).toBe('Edit');
    expect(save.error).toMatch(/read-only/);
    expect(exported.error).toMatch(/read-only/);
    expect(elsewhere.value.network.buses).toHaveLength(3);
    expect(readdirSync(inFolder('work'))).toEqual(['a.gridwright']);
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});
