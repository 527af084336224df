import { Random } from '../../src-main/numerics/random.ts';
import { newProfileStep, newStorageSite } from '../../src-shared/defaults.ts';
import { findRow } from '../../src-shared/elements.ts';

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

export const loadMwAt = (network, id) => findRow(network, 'buses', id).loadMw;

/**
 * Octave statements that solve the plan in `path` with `runpf`, island by island, and leave in `worst`
 * how far it is beyond any limit, in per unit. It is infinite where an island does not converge.
 */
export const worstExcessOf = (path) => `
  worst = 0; served = 0; whole = loadcase(${path});
  for part = extract_islands(whole)
    c = part{1};
    if all(c.bus(:, 2) == 4), continue; end
    r = runpf(c, quiet); g = r.gen(r.gen(:, 8) > 0, :); b = r.branch(r.branch(:, 11) > 0 & r.branch(:, 6) > 0, :);
    mva = max(hypot(b(:, 14), b(:, 15)), hypot(b(:, 16), b(:, 17)));
    power = [g(:, 2) - g(:, 9); g(:, 10) - g(:, 2); g(:, 3) - g(:, 4); g(:, 5) - g(:, 3); mva - b(:, 6)] / r.baseMVA;
    worst = max([worst; power; r.bus(:, 8) - r.bus(:, 12); r.bus(:, 13) - r.bus(:, 8); 1 / r.success - 1]);
    served = served + sum(r.bus(:, 3));
  end`;
