import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** A checkout of MATPOWER, the peer of tests and benchmarks. It is run under Octave. */
export const matpowerFolder = process.env.MATPOWER_DIR ?? '';
export const hasMatpower = matpowerFolder !== '' && existsSync(join(matpowerFolder, 'lib/runpf.m'));

/** Runs Octave statements with MATPOWER on the path and `quiet` as its options, and returns their variable `answer`. */
export function askMatpower(statements) {
  const folders = ['lib', 'data', 'mips/lib', 'mp-opt-model/lib', 'mptest/lib'].map(
    (folder) => `'${join(matpowerFolder, folder)}'`,
  );
  const script = `addpath(${folders.join()}); warning('off', 'all');
    quiet = mpoption('verbose', 0, 'out.all', 0, 'exp.use_legacy_core', 1);
    ${statements}
    printf('\\nANSWER%s', jsonencode(answer));`;
  const output = execFileSync('octave', ['--no-gui', '--quiet', '--eval', script], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: 'pipe',
  });
  return JSON.parse(output.split('\nANSWER')[1]);
}
