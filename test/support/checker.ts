import { spawnSync } from 'node:child_process';
import { sharedPath } from './cases.ts';

/** The verdict of the independent plan checker. */
export function checkPlan(problemPath, planPath, flags = []) {
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [sharedPath('tools/check-plan.mjs'), problemPath, planPath, ...flags],
    { encoding: 'utf8' },
  );
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}
