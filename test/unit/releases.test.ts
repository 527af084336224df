import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Project } from '../../src-main/service/project.ts';
import { UserData } from '../../src-main/service/user-data.ts';
import { MIGRATIONS } from '../../src-main/store/migrations.ts';
import { ProjectFile } from '../../src-main/store/project-file.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { scratch } from '../support/platform/scratch.ts';
import { answerOf, flagsOf } from '../support/release.ts';

const RELEASES = join(import.meta.dirname, '../fixtures/releases');
const versions = readdirSync(RELEASES);

function copyOf(version) {
  const inFolder = scratch();
  copyFileSync(join(RELEASES, version, 'project.gridwright'), inFolder('project.gridwright'));
  return inFolder;
}

function open(version) {
  const inFolder = copyOf(version);
  const project = new Project(
    ProjectFile.open(inFolder('project.gridwright')),
    new UserData(inFolder('user')),
  );
  onTestFinished(() => project.close());
  return project;
}

test('a project of the present format is among the fixtures', () => {
  const formats = versions.map((version) => {
    const db = new Database(copyOf(version)('project.gridwright'));
    onTestFinished(() => void db.close());
    return db.pragma('user_version', { simple: true });
  });
  expect(formats).toContain(MIGRATIONS.length);
});

describe.each(versions)('release %s', (version) => {
  const read = (name) => readFileSync(join(RELEASES, version, name));
  const { network, settings, runs } = decode(String(gunzipSync(read('contents.json.gz'))));

  test('its project opens whole, and a run of its network is not stale', () => {
    const project = open(version);
    expect(project.network).toMatchObject(network);
    for (const [study, saved] of Object.entries(settings))
      expect(project.settings(study)).toMatchObject(saved);
    expect(project.runs()).toHaveLength(runs.length);
    for (const { fingerprint, ...run } of runs)
      // Through the wire, as the window gets it and as the record was written, where -0 is 0.
      expect(decode(encode(project.run(run.id)))).toMatchObject({
        ...run,
        stale: fingerprint !== runs[0].fingerprint,
      });
  });

  test.each(Object.entries(JSON.parse(String(read('commands.json')))))(
    '%s keeps its flags and its JSON fields',
    async (study, { flags, fields }) => {
      expect(flagsOf(study)).toEqual(expect.arrayContaining(flags));
      const run = open(version).run(runs.findLast((each) => each.study === study).id);
      expect((await answerOf(study, run.network, run.settings)).fields).toEqual(
        expect.arrayContaining(fields),
      );
    },
  );
});
