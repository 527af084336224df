import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { hasShared, sharedFolder } from '../support/cases.ts';
import ensureBuilt from '../support/platform/built.ts';

const NOT_BENCHMARKS = ['run', 'measure'];
const all = readdirSync(import.meta.dirname)
  .flatMap((file) => file.match(/^(.*)\.ts$/)?.[1] ?? [])
  .filter((name) => !NOT_BENCHMARKS.includes(name));
const names = process.argv.length > 2 ? process.argv.slice(2) : all;

const unknown = names.find((name) => !all.includes(name));
if (unknown || !hasShared) {
  console.error(
    unknown
      ? `There is no benchmark ${unknown}. There are: ${all.join(', ')}.`
      : `The benchmarks need the cases in ${sharedFolder}.`,
  );
  process.exit(1);
}
ensureBuilt();
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
// One process each, one after the other, so that none warms or crowds the next.
for (const name of names) {
  console.log(`\n## ${name}`);
  if (spawnSync(process.execPath, [join(import.meta.dirname, `${name}.ts`)], { stdio: 'inherit' }).status)
    process.exitCode = 1;
}
