import { writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { join } from 'node:path';
import { put } from '../../../src-shared/changes.ts';
import { newBus } from '../../../src-shared/defaults.ts';
import { Project } from '../../../src-main/service/project.ts';
import { UserData } from '../../../src-main/service/user-data.ts';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { everyElement, everyResult } from './samples.ts';

// Edit N sets the load of every bus to N, and is acknowledged on standard output.
const [folder, editsPerSave] = process.argv.slice(2);
const buses = Array.from({ length: 200 }, (_, index) => newBus({ id: index + 1 }));
const project = new Project(ProjectFile.inMemory({ ...everyElement(), buses }), new UserData(folder));
// A killed process would never write the cache that lets the next one start sooner.
flushCompileCache();
writeSync(1, 'ready\n');
for (let edit = 1; edit < 10_000; edit++) {
  project.edit(
    'Edit',
    buses.map((bus) => put('buses', { ...bus, loadMw: edit })),
  );
  writeSync(1, `${edit}\n`);
  if (edit % 3 === 0)
    project.addRun({ study: 'flow', network: project.network, settings: {} }, everyResult());
  if (edit % Number(editsPerSave) === 0) project.saveAs(join(folder, `${edit % 3}.gridwright`));
}
