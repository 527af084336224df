import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { acEquations } from '../../src-main/flow/equations.ts';
import { findBreaches, INTACT } from '../../src-main/flow/limits.ts';
import { lossesOf } from '../../src-main/flow/point.ts';
import { solveNetwork } from '../../src-main/flow/power-flow.ts';
import { exportFile } from '../../src-main/service/exchange.ts';
import { sharedPath } from './cases.ts';
import { network, source } from './networks.ts';

/** The fewest banks known for IEEE57-C, and those of Table X of Coffrin and Van Hentenryck. */
export const TABLE_X = [
  { vmin: 0.885, paper: 1, known: 1 },
  { vmin: 0.935, paper: 3, known: 3 },
  { vmin: 0.96, paper: 5, known: 4 },
  { vmin: 0.975, paper: 6, known: 5 },
  { vmin: 0.9775, paper: 6, known: 5 },
  { vmin: 0.98, paper: 6, known: 5 },
  { vmin: 0.984, paper: 7, known: 6 },
];

/** A source and a row of equal loads. */
export function chain(loads, { load = {}, line = {}, unit = {}, ...rest } = {}) {
  return network({
    buses: [
      { type: 'reference' },
      ...Array.from({ length: loads }, () => ({ loadMw: 10, loadMvar: 8, ...load })),
    ],
    branches: Array.from({ length: loads }, (_, i) => [i + 1, i + 2, { rPu: 0.04, xPu: 0.06, ...line }]),
    generators: [source(1, unit)],
    ...rest,
  });
}

/** Losses in MW with the given MVAr added by bus index, or infinity where a limit is broken. It knows nothing of the study. */
export function lossesWithBanks(net) {
  const { grid, newton, point } = solveNetwork(net);
  const { shuntB, vm, va } = structuredClone(point);
  return (banks) => {
    point.shuntB.set(shuntB);
    point.vm.set(vm);
    point.va.set(va);
    for (const [bus, mvar] of banks) point.shuntB[bus] += mvar / grid.baseMva;
    const holds = newton.solve(point, acEquations) && !findBreaches(grid, point, INTACT).length;
    return holds ? lossesOf(point) * grid.baseMva : Infinity;
  };
}

export const freeBuses = ({ buses, generators }) =>
  [...buses.keys()].filter((i) => !generators.some((unit) => unit.inService && unit.busId === buses[i].id));

/** Adds the best bank, by trying each bus and size in AC, so many times. */
export function greedyLosses(net, count, sizes) {
  const losses = lossesWithBanks(net);
  let best = { banks: [], mw: losses([]) };
  for (let round = 0; round < count; round++) {
    const { banks } = best;
    for (const bus of freeBuses(net).filter((i) => !banks.some(([taken]) => taken === i))) {
      for (const size of sizes) {
        const tried = [...banks, [bus, size]];
        const mw = losses(tried);
        if (mw < best.mw) best = { banks: tried, mw };
      }
    }
  }
  return best.mw;
}

/** Exports the problem and the plan, and returns the independent checker's report. It throws on a plan that is not valid. */
export async function checkExported(net, solution, flags) {
  const folder = mkdtempSync(join(tmpdir(), 'gridwright-banks-'));
  try {
    const files = ['problem.m', 'plan.m'].map((name) => join(folder, name));
    await exportFile(files[0], net, null);
    await exportFile(files[1], net, solution);
    const args = [sharedPath('tools/check-plan.mjs'), ...files, ...flags.map(String)];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
