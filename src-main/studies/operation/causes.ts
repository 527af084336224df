import type { Network } from '../../../src-shared/network.ts';
import type { Finding, Violation } from '../../../src-shared/results.ts';
import { formatNumber } from '../../../src-shared/text.ts';
import { zeroImpedanceFault } from '../../flow/diagnosis.ts';
import type { FlowEquations } from '../../flow/equations.ts';
import { fault } from '../../flow/limits.ts';
import { leastLoad } from '../../flow/loads.ts';
import { DEAD } from '../../flow/point.ts';
import { finding, unsolvedEquipment } from '../result.ts';
import type { Step } from './step.ts';

export function zeroImpedances(
  { grid, point }: Step,
  equations: Pick<FlowEquations, 'reactive'>,
): Violation[] {
  return [...point.branchOn.keys()]
    .filter((k) => point.branchOn[k] && point.role[grid.from[k]] !== DEAD)
    .flatMap((k) => zeroImpedanceFault(grid, k, equations) ?? []);
}

/** Why a step can have no schedule, where that shows without solving. */
export function plainCauses(step: Step, equations: Pick<FlowEquations, 'reactive'>): Violation[] {
  const { grid, point, sources, unsupplied } = step;
  if (unsupplied.length) return unsupplied;
  if (!sources.some(({ generator }) => generator))
    return [fault('unsupplied', 'The network has no running generator that holds a voltage.', [])];
  const loadMw =
    point.loadP.reduce((total, _, i) => total + (point.role[i] === DEAD ? 0 : leastLoad(grid, point, i)), 0) *
    grid.baseMva;
  const capacityMw = sources.reduce((total, { pMax }) => total + pMax, 0) * grid.baseMva;
  const mayGain = point.shuntG.some((g) => g < 0) || grid.r.some((r) => r < 0);
  if (loadMw <= capacityMw + 1e-6 || mayGain) return zeroImpedances(step, equations);
  const message =
    `The load is ${formatNumber(loadMw, 1)} MW, and all that runs can give only ${formatNumber(capacityMw, 1)} MW. ` +
    'Add generation, or run Restoration to see how much can be served.';
  return [{ ...fault('active-power', message, []), value: loadMw, limit: capacityMw }];
}

/** What a study of the existing network leaves out. */
export function leftOut(network: Network): Finding[] {
  const hasCandidates = network.candidateUnits.length || network.branches.some((branch) => branch.candidate);
  return [
    ...(hasCandidates
      ? [finding('Candidate lines and units are left out: only the existing network runs.')]
      : []),
    ...(network.scenarios.length ? [finding('The load scenarios are not used in this study.')] : []),
    ...unsolvedEquipment(network),
  ];
}
