import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeMatpower } from '../../src-main/formats/matpower/index.ts';
import { Random } from '../../src-main/numerics/random.ts';
import { newCandidateUnit, newGenerator } from '../../src-shared/defaults.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import { hasShared } from '../support/cases.ts';
import { checkPlan } from '../support/checker.ts';
import { network } from '../support/networks.ts';
import { scratch } from '../support/platform/scratch.ts';
import { runStudy } from '../support/studies.ts';

/** Mixes what real files mix: generators at any type of bus, sites beside them, junctions, twins and taps. */
function mixedProblem(seed) {
  const random = new Random(seed);
  const between = (low, high) => Number((low + (high - low) * random.next()).toFixed(3));
  const sometimes = (chance, fields) => (random.next() < chance ? fields : {});
  const size = 4 + random.below(3);
  const anyBus = () => 1 + random.below(size);
  const buses = Array.from({ length: size }, (_, i) => ({
    type: random.pick(['load', 'voltage', 'reference']),
    number: 10 * (size - i),
    vaDeg: between(-5, 5),
    ...sometimes(i ? 0.7 : 1, { loadMw: between(10, 40), loadMvar: between(-2, 15) }),
    ...sometimes(0.2, { shuntMvar: between(-5, 8) }),
  }));
  const branches = Array.from({ length: 2 * size }, (_, k) => {
    const from = 1 + (k % size);
    return [
      from,
      1 + ((from + (k < size ? 0 : random.below(size - 1))) % size),
      {
        candidate: random.next() < 0.85,
        rPu: between(0.01, 0.04),
        xPu: between(0.05, 0.15),
        bPu: between(0, 0.03),
        ratingMva: between(35, 90),
        cost: 10 + random.below(50),
        ...sometimes(0.3, { emergencyRatingMva: 100 }),
        ...sometimes(0.15, { tap: between(0.97, 1.03), shiftDeg: between(-2, 2) }),
      },
    ];
  });
  const limits = () => ({
    pMaxMw: between(40, 120),
    qMinMvar: between(-30, 0),
    qMaxMvar: between(15, 60),
    ...sometimes(0.3, { pMinMw: 10 }),
  });
  const generators = Array.from({ length: random.below(4) }, (_, at) =>
    newGenerator({
      id: at + 1,
      busId: anyBus(),
      pMw: between(0, 60),
      vg: between(0.98, 1.06),
      inService: random.next() < 0.9,
      ...limits(),
    }),
  );
  const candidateUnits = [1, 2, 3].map((id) =>
    newCandidateUnit({
      id,
      busId: anyBus(),
      vg: random.pick([1.02, 1.04]),
      maxUnits: 1 + random.below(2),
      cost: 40 + random.below(80),
      ...limits(),
    }),
  );
  return { ...network({ buses, branches }), generators, candidateUnits };
}

const QUESTIONS = [
  [{}, []],
  [{ twoConnected: true }, ['--two-connected']],
  [{ circuitOutages: true }, ['--n-1']],
  [{ model: 'dc', repair: false }, ['--dc']],
];

describe.skipIf(!hasShared)('on random mixed problems, the independent checker', () => {
  test.each(Array.from({ length: 8 }, (_, seed) => [seed, ...QUESTIONS[seed % QUESTIONS.length]]))(
    'accepts the plan of seed %i with %o at its cost',
    async (seed, settings, flags) => {
      const problem = mixedProblem(seed);
      let found = false;
      const context = { keep: () => (found = true), stopRequested: () => found && seed % 3 === 0 };
      const { optimization, solutions, headline } = await runStudy(
        'design',
        problem,
        { ...settings, timeLimit: 20 },
        context,
      );
      expect(optimization.objective, headline).not.toBeNull();
      const inFolder = scratch();
      const write = (name, content, plan) => (
        writeFileSync(inFolder(name), writeMatpower(name, content, { plan, comments: [] }).bytes),
        inFolder(name)
      );
      for (const { changes, figures } of solutions) {
        const verdict = checkPlan(
          write('problem.m', problem, false),
          write('plan.m', plannedNetwork(problem, changes), true),
          flags,
        );
        expect(verdict).toMatchObject({ faults: [], cost: figures[0].value });
      }
    },
  );
});
