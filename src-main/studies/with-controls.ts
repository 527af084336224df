import { applyChanges } from '../../src-shared/changes.ts';
import { findRow } from '../../src-shared/elements.ts';
import type { Network } from '../../src-shared/network.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import type { Finding, Solution, StudyResult } from '../../src-shared/results.ts';
import type { FlowSettings } from '../../src-shared/studies/flow.ts';
import type { Settings } from '../../src-shared/studies/index.ts';
import { count } from '../../src-shared/text.ts';
import { hasAutomaticDevices } from '../flow/devices.ts';
import { solveNetwork } from '../flow/power-flow.ts';
import { regulate, UNREGULATED } from '../flow/regulation.ts';
import type { Regulation } from '../flow/regulation.ts';
import { deviceDetails, deviceTable, regulationFindings } from './device-report.ts';
import { judgeFlow } from './flow/solution.ts';
import { finding } from './result.ts';
import type { Study } from './study.ts';

/** The result of a study of the regulated network, as one of the input. */
function ofInput(input: Network, regulation: Regulation, result: StudyResult): StudyResult {
  const devices = regulation.devices.map(({ device }) => device);
  if (!devices.length) return result;
  const solutions = result.solutions.map((solution) => {
    const changes = [...regulation.changes, ...solution.changes];
    const state = solution.ac ?? solution.linear;
    const table = state ? [deviceTable(applyChanges(input, changes).network, devices, state)] : [];
    return { ...solution, changes, tables: [...solution.tables, ...table] };
  });
  const { network } = applyChanges(input, solutions[0]?.changes ?? regulation.changes);
  return {
    ...result,
    solutions,
    findings: [...result.findings, ...regulationFindings(input, regulation)],
    details: { ...result.details, devices: deviceDetails(network, devices) },
  };
}

/** A plan's verdict holds its devices still. This says what would come of leaving them to their controls. */
function aftermath(input: Network, plan: Solution | undefined): Finding[] {
  if (!plan?.acValid) return [];
  const planned = plannedNetwork(input, plan.changes);
  const { changes, devices } = regulate(planned);
  const moved = devices
    .filter(({ device, setting }) => setting !== device.setting)
    .map(({ device }) => device.element);
  const held = 'The verdict holds taps and shunts at the settings that the plan is exported with.';
  if (!moved.length) return [finding(held)];
  const [worst] = judgeFlow('', solveNetwork(applyChanges(planned, changes).network)).violations;
  const then = worst ? `break a limit: ${worst.message}` : 'still meet every limit.';
  const known = moved.filter(({ table, id }) => findRow(input, table, id));
  return [
    finding(`${held} Left to their controls, ${count(moved.length, 'device')} would move and ${then}`, known),
  ];
}

/**
 * Lets automatic taps and shunts settle before a study, which then sees a network that stands still. Their
 * settings lead the changes of each solution, so every verdict is about exactly what is exported.
 */
export function withControls(study: Study<Settings>, plans: boolean): Study<Settings> {
  const settle = (network: Network, settings: Settings): [Network, Regulation] => {
    const { controls, qLimits, shareSlack } = settings as Partial<FlowSettings>;
    const regulation = controls === false ? UNREGULATED : regulate(network, { qLimits, shareSlack });
    return [applyChanges(network, regulation.changes).network, regulation];
  };
  return {
    ...study,
    async run(input, settings, context) {
      if (!hasAutomaticDevices(input)) return study.run(input, settings, context);
      const began = performance.now();
      const [network, regulation] = settle(input, settings);
      const settlingMs = performance.now() - began;
      const keep = (result: StudyResult): void => context.keep(ofInput(input, regulation, result));
      const result = ofInput(input, regulation, await study.run(network, settings, { ...context, keep }));
      if (typeof result.details.solveMs === 'number') result.details.solveMs += settlingMs;
      return plans
        ? { ...result, findings: [...result.findings, ...aftermath(input, result.solutions[0])] }
        : result;
    },
    ...(study.wholeModel && {
      wholeModel(input, settings) {
        const [network, regulation] = settle(input, settings);
        const whole = study.wholeModel!(network, settings);
        const fixed = regulation.devices.length
          ? ['Taps and shunts are fixed where the flow leaves them.']
          : [];
        const check: typeof whole.check = (...asked) =>
          Promise.resolve(whole.check(...asked)).then((result) => ofInput(input, regulation, result));
        return { ...whole, notes: [...whole.notes, ...fixed], check };
      },
    }),
  };
}
