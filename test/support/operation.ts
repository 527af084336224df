import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportNetwork } from '../../src-main/formats/index.ts';
import { Random } from '../../src-main/numerics/random.ts';
import { newProfileStep, newStorageSite } from '../../src-shared/defaults.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import { sharedPath } from './cases.ts';
import { askMatpower } from './matpower.ts';
import { readCase } from './studies.ts';

export const polynomial = (...values) => ({ model: 'polynomial', startup: 0, shutdown: 0, values });

export const tableOf = (result, title) =>
  [...(result.solutions[0]?.tables ?? []), ...result.tables].find((table) => table.title === title);

/** A network with storage sites and a profile, from partial rows. */
export const withStorage = (network, sites, steps) => ({
  ...network,
  storageSites: sites.map((site, at) => newStorageSite({ id: at + 1, ...site })),
  profileSteps: steps.map((step, at) => newProfileStep({ id: at + 1, ...step })),
});

/** The indexes of `count` different branches. */
export function sampleBranches({ branches }, count, seed) {
  const random = new Random(seed);
  const lost = new Set();
  while (lost.size < count) lost.add(random.below(branches.length));
  return [...lost];
}

export const withDamage = (network, lost) => ({
  ...network,
  branches: network.branches.map((branch, k) => ({ ...branch, damaged: lost.includes(k) })),
});

export const outputsMw = ({ solutions: [plan] }) => (plan.linear ?? plan.ac).generators.map(({ pMw }) => pMw);

export const publicCase = (name) => readCase(sharedPath('cases/matpower', `${name}.m`));

/** MATPOWER's optimal costs of the public cases, smallest first. */
export const referenceCosts = () =>
  readFileSync(sharedPath('reference/opf.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
    .map(([name, ac, dc]) => ({ name, ac: Number(ac), dc: Number(dc) }));

/** Days whose load swings between night and evening, with cheap storage on offer at the largest loads. */
export function withDays(network, stepCount, siteCount = 10) {
  const days = Math.ceil(stepCount / 24);
  const steps = Array.from({ length: stepCount }, (_, t) => {
    const day = Math.floor(t / 24);
    const load = 0.7 - 0.01 * day - 0.3 * Math.cos((2 * Math.PI * (t - 4)) / 24);
    return { day: `Day ${day + 1}`, daysPerYear: 365 / days, load };
  });
  const sites = network.buses
    .toSorted((a, b) => b.loadMw - a.loadMw)
    .slice(0, siteCount)
    .map(({ id }) => ({ busId: id, costPerMw: 10_000, costPerMwh: 10_000 }));
  return withStorage(network, sites, steps);
}

/** Writes networks as .m files, and gives Octave statements their paths as `files`. */
export async function askAboutFiles(networks, statements) {
  const folder = mkdtempSync(join(tmpdir(), 'gridwright-plans-'));
  try {
    for (const [at, network] of networks.entries()) {
      const name = `plan${at + 1}.m`;
      writeFileSync(
        join(folder, name),
        (await exportNetwork(name, network, { plan: true, comments: [] })).bytes,
      );
    }
    const files = `files = arrayfun(@(n) sprintf('%s/plan%d.m', '${folder}', n), 1:${networks.length}, 'UniformOutput', false);`;
    return askMatpower(`${files} answer = {}; ${statements}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * What `runpf` makes of exported plans: whether it converges, the furthest that it lies
 * beyond any limit in per unit, the load served, and the cost of an hour. A plan is `[input, solution]`.
 */
export const solvedByMatpower = (plans) =>
  askAboutFiles(
    plans.map(([input, { changes }]) => plannedNetwork(input, changes)),
    `for file = files
      r = runpf(loadcase(file{1}), quiet); on = r.gen(:, 8) > 0; g = r.gen(on, :); v = r.bus(r.bus(:, 2) < 4, :);
      b = r.branch(r.branch(:, 11) > 0 & r.branch(:, 6) > 0, :);
      mva = max(hypot(b(:, 14), b(:, 15)), hypot(b(:, 16), b(:, 17)));
      power = [g(:, 2) - g(:, 9); g(:, 10) - g(:, 2); g(:, 3) - g(:, 4); g(:, 5) - g(:, 3); mva - b(:, 6)];
      excess = max([0; power / r.baseMVA; v(:, 8) - v(:, 12); v(:, 13) - v(:, 8)]);
      cost = sum(totcost(r.gencost(on, :), g(:, 2)));
      answer{end + 1} = struct('converged', r.success > 0, 'excess', excess, 'servedMw', sum(v(:, 3)), 'cost', cost);
    end`,
  );

/** The most MW that `runopf` serves with free generation and dispatchable loads, or null where it fails. */
export const servedByMatpower = (networks) =>
  askAboutFiles(
    networks,
    `for file = files
      c = loadcase(file{1}); c.gencost = repmat([2 0 0 2 0 0], rows(c.gen), 1);
      r = runopf(load2disp(c, [], [], 100), quiet);
      answer{end + 1} = merge(r.success > 0, -sum(r.gen(isload(r.gen), 2)), NaN);
    end`,
  );

/** The network with these branches out of service, as another tool would be given it. */
export const withoutBranches = (network, lost) => ({
  ...network,
  branches: network.branches.map((branch, k) =>
    lost.includes(k) ? { ...branch, inService: false } : branch,
  ),
});
