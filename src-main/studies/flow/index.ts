import { findRow } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { StudyResult } from '../../../src-shared/results.ts';
import type { FlowSettings } from '../../../src-shared/studies/flow.ts';
import { count } from '../../../src-shared/text.ts';
import { finding, studyResult, unsolvedEquipment } from '../result.ts';
import type { Study } from '../study.ts';
import { MODELS, solveInModel } from './models.ts';
import { judgeFlow } from './solution.ts';

export const study = {
  run(network, { model, qLimits, shareSlack }, context): StudyResult {
    const began = performance.now();
    const title = `${MODELS[model].title} flow`;
    const { flow, equations } = solveInModel(network, model, { qLimits, shareSlack });
    const solution = judgeFlow(title, flow, equations);
    const solveMs = performance.now() - began;
    const broken = solution.violations.length;
    const candidates =
      network.candidateUnits.length + network.branches.filter((branch) => branch.candidate).length;
    return studyResult(context, {
      answered: flow.converged,
      headline: flow.converged
        ? `The ${title} is solved, ${broken ? `with ${count(broken, 'violation')}` : 'and every limit that it models is met'}.`
        : `The ${title} has no solution. ${flow.faults.at(-1)!.message}`,
      solutions: [solution],
      findings: [
        ...flow.notes,
        ...(candidates ? [finding('Candidates are left out: only the existing network is solved.')] : []),
        ...unsolvedEquipment(network),
      ],
      details: {
        converged: flow.converged,
        lossesMw: (solution.ac ?? solution.linear)?.lossesMw ?? null,
        solveMs,
      },
    });
  },

  json(network: Network, { solutions: [solution] }: StudyResult): Record<string, unknown> {
    const state = solution.ac ?? solution.linear;
    const numberOf = (id: number): number => findRow(network, 'buses', id)!.number;
    const flows = new Map(state?.branches.map((branch) => [branch.id, branch]));
    return {
      buses: state?.buses.map(({ id, vm, vaDeg }) => ({ id: numberOf(id), vm, vaDeg })) ?? [],
      branches: network.branches
        .filter((branch) => state && !branch.candidate)
        .map(({ id, fromBusId, toBusId }) => {
          const { pFromMw = 0, qFromMvar = 0, pToMw = 0, qToMvar = 0 } = flows.get(id) ?? {};
          return { from: numberOf(fromBusId), to: numberOf(toBusId), pFromMw, qFromMvar, pToMw, qToMvar };
        }),
    };
  },
} satisfies Study<FlowSettings>;
