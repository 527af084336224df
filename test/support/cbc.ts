import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export const hasCbc = spawnSync('cbc', ['-quit']).status === 0;

/** Solves a model file with COIN-OR's own program. Returns the objective, or null where there is no solution. */
export function solveWithCbc(modelPath, solutionPath) {
  execFileSync('cbc', [modelPath, 'solve', 'solution', solutionPath]);
  const found = /^Optimal - objective value (\S+)/.exec(readFileSync(solutionPath, 'utf8'));
  return found && Number(found[1]);
}
