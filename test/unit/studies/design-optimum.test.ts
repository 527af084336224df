import { describe, expect, test } from 'vitest';
import { acEquations, dcEquations } from '../../../src-main/flow/equations.ts';
import { solveNetwork } from '../../../src-main/flow/power-flow.ts';
import { linearAcEquations } from '../../../src-main/formulations/linear-ac.ts';
import { Random } from '../../../src-main/numerics/random.ts';
import { Solver } from '../../../src-main/solver/highs.ts';
import { designProblem } from '../../../src-main/studies/design/problem.ts';
import { Proposer } from '../../../src-main/studies/design/proposer.ts';
import { judgeFlow } from '../../../src-main/studies/flow/solution.ts';
import { newCandidateUnit } from '../../../src-shared/defaults.ts';
import { design } from '../../../src-shared/studies/design.ts';
import { network } from '../../support/networks.ts';
import { runStudy } from '../../support/studies.ts';

/** One site, loads that strain both ratings and voltages, and a few transformers, twins and existing lines. */
function tinyProblem(seed, busCount, lineCount) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.next();
  const buses = Array.from({ length: busCount }, (_, i) => {
    const isJunction = i > 1 && random.next() < 0.2;
    return isJunction ? {} : { loadMw: between(10, 35), loadMvar: between(2, 14), shuntMvar: between(0, 3) };
  });
  const branches = [];
  while (branches.length < lineCount) {
    const from = 1 + (branches.length % busCount);
    const to =
      branches.length < busCount
        ? 1 + (from % busCount)
        : 1 + ((from + random.below(busCount - 1)) % busCount);
    const xPu = between(0.06, 0.2);
    const fields = {
      candidate: branches.length > 0 || random.next() < 0.7,
      xPu,
      rPu: xPu * between(0.1, 0.4),
      bPu: between(0, 0.03),
      ratingMva: random.next() < 0.15 ? 0 : between(45, 110),
      cost: 10 + random.below(90),
      ...(random.next() < 0.15 && { tap: between(0.97, 1.03), shiftDeg: between(-3, 3) }),
      ...(random.next() < 0.15 && { angleMinDeg: -4, angleMaxDeg: 3 }),
    };
    branches.push(
      branches.length >= busCount && random.next() < 0.2
        ? random.pick(branches.slice(1))
        : [from, to, fields],
    );
  }
  const unit = newCandidateUnit({
    id: 1,
    busId: 1,
    pMaxMw: 400,
    qMinMvar: -200,
    qMaxMvar: 200,
    vg: 1.04,
    cost: 500,
  });
  return network({ buses, branches, candidateUnits: [unit] });
}

/** The cheapest subset of lines that a plain flow accepts. */
function bruteForce(problem, equations, { twoConnected = false, circuitOutages = false }) {
  const [unit] = problem.candidateUnits;
  const powered = { ...problem, generators: [{ ...unit, inService: true, pMw: 0, qMvar: 0 }] };
  powered.buses = problem.buses.with(0, { ...problem.buses[0], type: 'reference' });
  const flowWith = (branches) =>
    judgeFlow('', solveNetwork({ ...powered, branches }, { equations }), equations);
  const energized = (flow) => (flow.ac ?? flow.linear)?.buses.length;
  const holds = (branches) => {
    const intact = flowWith(branches);
    if (intact.violations.length || (intact.ac ?? intact.linear).branches.length < branches.length)
      return false;
    if (!twoConnected && !circuitOutages) return true;
    return branches.every((lost) => {
      const after = flowWith(branches.filter((branch) => branch !== lost));
      return circuitOutages
        ? !after.violations.length && energized(after) === energized(intact)
        : staysJoined(branches, lost);
    });
  };
  const candidates = problem.branches.filter((branch) => branch.candidate);
  const existing = problem.branches.filter((branch) => !branch.candidate);
  const subsets = Array.from({ length: 2 ** candidates.length }, (_, bits) =>
    candidates.filter((_, at) => (bits >> at) & 1),
  )
    .map((lines) => ({ lines, cost: lines.reduce((total, line) => total + line.cost, unit.cost) }))
    .sort((a, b) => a.cost - b.cost);
  return (
    subsets.find(({ lines }) => holds([...existing, ...lines.map((line) => ({ ...line, candidate: false }))]))
      ?.cost ?? null
  );
}

function staysJoined(branches, lost) {
  const reached = new Set([lost.fromBusId]);
  for (const bus of reached) {
    for (const other of branches)
      if (other !== lost && [other.fromBusId, other.toBusId].includes(bus))
        reached.add(other.fromBusId).add(other.toBusId);
  }
  return reached.has(lost.toBusId);
}

const SECURITY = [{}, { twoConnected: true }, { circuitOutages: true }];

describe.each([
  ['dc', dcEquations],
  ['linear-ac', linearAcEquations],
])('the %s MILP alone', (model, equations) => {
  test.each(SECURITY)(
    'equals brute force with %o, and proposes no plan that its equations refuse',
    async (security) => {
      const solver = await Solver.load();
      let feasible = 0;
      for (let seed = 1; seed <= 12; seed++) {
        const problem = tinyProblem(seed, 5, 9);
        const messages = [];
        const link = {
          endsAt: Date.now() + 60_000,
          send: (message) => messages.push(message),
          receive: () => null,
        };
        new Proposer(
          designProblem(problem, design.settings.parse({ model, repair: false, gap: 0, ...security })),
          solver,
          link,
        ).run();
        const costs = messages.flatMap(({ judged }) => (judged?.severity === 0 ? judged.cost : []));
        const expected = bruteForce(problem, equations, security);
        expect(costs.length ? Math.min(...costs) : null, `seed ${seed}`).toBe(expected);
        expect(messages.at(-1).type).toBe('done');
        if (!security.circuitOutages)
          expect(messages.findLast(({ type }) => type === 'bound').rejected, `seed ${seed}`).toBe(0);
        if (expected) feasible++;
      }
      expect(feasible).toBeGreaterThanOrEqual(3);
    },
  );
});

describe('the whole study equals brute force in AC', () => {
  test.each(SECURITY.flatMap((security) => [21, 22, 23].map((seed) => [seed, security])))(
    'seed %i with %o',
    async (seed, security) => {
      const problem = tinyProblem(seed, 5, 10);
      const { optimization, answered } = await runStudy('design', problem, security);
      expect(optimization.objective).toBe(bruteForce(problem, acEquations, security));
      expect(answered).toBe(optimization.objective !== null);
    },
  );

  test.each([31, 32])('seed %i, with too many plans to try them all', async (seed) => {
    const problem = tinyProblem(seed, 6, 15);
    const { optimization, findings } = await runStudy('design', problem);
    expect(optimization.objective).toBe(bruteForce(problem, acEquations, {}));
    expect(JSON.stringify(findings)).not.toContain('every combination');
  });
});
