// Records what this version saves and offers, for all later ones to be tested against.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fingerprint } from '../../src-main/service/fingerprint.ts';
import { ProjectFile } from '../../src-main/store/project-file.ts';
import { STUDIES, STUDY_IDS } from '../../src-shared/studies/index.ts';
import { encode } from '../../src-shared/wire.ts';
import { everyDevice, QUESTIONS } from './equipment.ts';
import { everyElement, sampleRun } from './platform/samples.ts';
import { answerOf, flagsOf } from './release.ts';

const { version } = JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8'));
const folder = join(import.meta.dirname, '../fixtures/releases', version);
if (existsSync(folder)) throw new Error(`Version ${version} is recorded already.`);

const asked = { ...Object.fromEntries(QUESTIONS), energize: { lines: ['1-2'] } };
const network = everyElement();
const runs = [{ ...sampleRun(network), fingerprint: fingerprint(network) }];
const settings = {};
const commands = {};
for (const study of STUDY_IDS) {
  settings[study] = STUDIES[study].settings.parse(asked[study] ?? {});
  const input = everyDevice();
  const { result, fields } = await answerOf(study, input, settings[study]);
  commands[study] = { flags: flagsOf(study), fields };
  const run = { study, name: STUDIES[study].title, settings: settings[study], result };
  runs.push({ ...sampleRun(input), fingerprint: fingerprint(input), ...run });
}

const file = ProjectFile.inMemory(network);
for (const study of STUDY_IDS) file.setSettings(study, settings[study]);
const saved = runs.map((run) => ({ ...run, id: file.addRun(run) }));
mkdirSync(folder, { recursive: true });
file.writeCopy(join(folder, 'project.gridwright'));
// What was in memory, and not what the store reads back, so that the reader is not its own witness.
writeFileSync(join(folder, 'contents.json.gz'), gzipSync(encode({ network, settings, runs: saved })));
writeFileSync(join(folder, 'commands.json'), `${JSON.stringify(commands, null, 2)}\n`);
