import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { openAtLaunch } from '../../../src-main/service/opening.ts';
import { UserData } from '../../../src-main/service/user-data.ts';
import { everyResult } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';

const EDITOR = resolve(import.meta.dirname, '../../support/platform/edit-until-killed.ts');

/** Returns the last edit that was acknowledged. */
async function editAndKill(folder, cache, { afterEdit, delayMs, editsPerSave }) {
  const child = spawn(process.execPath, [EDITOR, folder, String(editsPerSave)], {
    env: { ...process.env, NODE_COMPILE_CACHE: cache },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', async (text) => {
    output += text;
    if (!output.includes(afterEdit ? `\n${afterEdit}\n` : 'ready')) return;
    await setTimeout(delayMs);
    child.kill('SIGKILL');
  });
  expect((await once(child, 'close'))[1]).toBe('SIGKILL');
  return Number(output.trim().split('\n').at(-1)) || 0;
}

async function checkSurvivors(folder, acknowledged) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.gridwright'));
  for (const name of files) {
    const db = new Database(join(folder, name));
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
    expect(db.pragma('foreign_key_check')).toEqual([]);
    expect(db.prepare('SELECT count(DISTINCT load_mw) FROM buses WHERE network_id = 1').pluck().get()).toBe(
      1,
    );
    db.close();
  }
  if (acknowledged === 0) return;
  const { project } = await openAtLaunch(new UserData(folder));
  expect(project.network.buses).toHaveLength(200);
  expect([acknowledged, acknowledged + 1]).toContain(project.network.buses[0].loadMw);
  expect(project.runs().length).toBeGreaterThanOrEqual(Math.floor((acknowledged - 1) / 3));
  for (const { id } of project.runs().slice(-1)) expect(project.run(id).result).toEqual(everyResult());
  project.close();
}

test('killed at 100 moments of edits and saves, the next launch finds every acknowledged edit', async () => {
  const inFolder = scratch();
  const moment = fc.record({
    afterEdit: fc.nat(6),
    delayMs: fc.nat(25),
    editsPerSave: fc.constantFrom(1, 2, 4, 1000),
  });
  const moments = (await fc.sample(moment, { seed: 3, numRuns: 100, unbiased: true })).entries();
  async function takeMoments() {
    for (const [index, each] of moments) {
      const folder = inFolder(String(index));
      mkdirSync(folder);
      await checkSurvivors(folder, await editAndKill(folder, inFolder('cache'), each));
    }
  }
  await Promise.all([takeMoments(), takeMoments()]);
}, 400_000);
