import { put } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { findRow } from '../../../src-shared/elements.ts';
import { nearestPosition } from '../../../src-shared/equipment.ts';
import type { FlowState } from '../../../src-shared/results.ts';
import { automaticDevices, settingChanges } from '../../flow/devices.ts';
import type { Device } from '../../flow/devices.ts';
import { Newton } from '../../flow/newton.ts';
import { decideSetting } from '../../formulations/settings.ts';
import type { Solver } from '../../solver/highs.ts';
import { sum } from '../../solver/model.ts';
import { heldValues } from '../device-report.ts';
import { AcLoop } from '../operation/ac-loop.ts';
import { solveSchedule } from '../operation/ac-state.ts';
import type { Clock } from '../operation/clock.ts';
import { solveLinear } from '../operation/linear-stage.ts';
import { operate } from '../operation/operate.ts';
import type { OperateOptions, Operation } from '../operation/operate.ts';
import { priceLevels } from '../operation/program.ts';
import { clamp, operatingStep, scheduleOf } from '../operation/step.ts';
import type { Schedule, Step } from '../operation/step.ts';
import { tangentProgram } from '../operation/tangent-program.ts';
import { TrustRegion } from '../operation/trust-region.ts';

/** An operation, with the step that has the devices at its settings. */
interface Placed {
  step: Step;
  operation: Operation;
}

interface Proposal {
  step: Step;
  start: Schedule;
}

interface Options extends Omit<OperateOptions, 'onRound'> {
  onRound(best: Operation | null, step: Step): void;
}

/** With more stepped devices than this, a program takes their settings as continuous, and they are rounded. */
const MOST_EXACT = 12;
/** Of the typical price, for a move across a whole range. A device that gains nothing then stays. */
const RELUCTANCE = 1e-5;
/** Of the typical price, for a broken limit. */
const PENALTY = 1e4;
/** How far a tangent is believed: a share of each device's range, and the scale of the generators' trust region. */
const FIRST_REACH = 1 / 4;
const LAST_REACH = 1 / 64;
const GENERATOR_SCALE = 0.5;
const MOST_ROUNDS = 30;

/** Lets a model move each device by `reach` of its range, and by one position at least. */
function withMoves(step: Step, devices: Device[], reach: number): Step {
  const exact = devices.filter(({ continuous }) => !continuous).length <= MOST_EXACT;
  const { typical } = priceLevels({ steps: [step] });
  const moves: Step['moves'] = (model) =>
    devices.map((device) => {
      const { positions, continuous, setting: now, element } = device;
      const [first, last] = [positions[0], positions.at(-1)!];
      const at = nearestPosition(positions, now);
      const end = (side: number): number => {
        const wanted = clamp(now + side * reach * (last - first), first, last);
        if (continuous) return wanted;
        const steps = Math.max(1, side * (nearestPosition(positions, wanted) - at));
        return positions[clamp(at + side * steps, 0, positions.length - 1)];
      };
      const setting = decideSetting(model, device, [end(-1), end(1)], exact);
      const distance = model.variable(`move_${element.table}_${element.id}`, 0);
      model.within(`move_${element.table}_${element.id}`, sum([setting, -now]), distance);
      model.addCost([[(RELUCTANCE * typical) / (last - first), distance]]);
      return { device, setting };
    });
  return { ...step, moves };
}

/** The step with its devices at the real positions nearest to a model's settings. It is the same one if none moves. */
function placed(step: Step, devices: Device[], settings: Float64Array): Step {
  const real = devices.map(({ positions, continuous, setting }, d) => {
    if (!continuous) return positions[nearestPosition(positions, settings[d])];
    return Math.abs(settings[d] - setting) < 1e-6
      ? setting
      : clamp(settings[d], positions[0], positions.at(-1)!);
  });
  const changes = settingChanges(step.grid.network, devices, real);
  if (!changes.length) return step;
  const moved = operatingStep(step.grid.network, changes, step.hours);
  return { ...moved, sources: step.sources, changes: [...step.changes, ...changes] };
}

/** What the AC equations, linearized at an operation, would do with the devices. */
function propose(solver: Solver, { step, operation }: Placed, reach: number, clock: Clock): Proposal | null {
  const devices = automaticDevices(step.grid, step.point);
  const question = { steps: [withMoves(step, devices, reach)] };
  const { typical, highest } = priceLevels(question);
  const state = solveSchedule(new Newton(step.grid), step, operation.schedules![0]);
  const weights = {
    typical,
    penalty: PENALTY * Math.max(typical, highest / 100),
    stiffness: RELUCTANCE * typical,
  };
  const region = new TrustRegion(question, GENERATOR_SCALE, 'settling');
  const program = tangentProgram(question, [state], region, weights, clock)?.program;
  const values = program?.solve(solver, clock, 1e-6).values;
  if (!values) return null;
  const [{ p, q, point, settings }] = program.schedules(values);
  const next = placed(step, devices, settings!);
  return { step: next, start: scheduleOf(next, p, q, point) };
}

/** Each stepped device one position up and one down, where there are few enough to try. */
function* neighbours({ step, operation }: Placed): Generator<Proposal> {
  const devices = automaticDevices(step.grid, step.point).filter(({ continuous }) => !continuous);
  const [{ p, q, point }] = operation.schedules!;
  for (const device of devices.length <= MOST_EXACT ? devices : []) {
    const at = nearestPosition(device.positions, device.setting);
    for (const setting of device.positions.filter((_, other) => Math.abs(other - at) === 1)) {
      const next = placed(step, [device], Float64Array.of(setting));
      yield { step: next, start: scheduleOf(next, p, q, point) };
    }
  }
}

/** Moves the devices by tangents, then tries single steps. A move is kept only where the dispatch is better in AC. */
function refine(solver: Solver, first: Placed, { gap, priced, onRound }: Options, clock: Clock): Placed {
  let best = first;
  let { severity } = solveSchedule(new Newton(first.step.grid), first.step, first.operation.schedules![0]);
  /** Says whether the gain was worth going on for. */
  const attempt = ({ step, start }: Proposal): boolean => {
    if (clock.expired) return false;
    const found = new AcLoop(solver, { steps: [step] }, clock, { gap, priced }).run([start]);
    const { cost, linear } = best.operation;
    const gain = cost === null ? severity - found.severity : found.severity ? 0 : cost - found.cost;
    if (gain <= 0) return false;
    const { states: schedules, prices, converged } = found;
    severity = found.severity;
    best = {
      step,
      operation: {
        linear,
        schedules,
        prices,
        cost: severity ? null : found.cost,
        cutShort: !severity && !converged,
      },
    };
    if (!severity) onRound(best.operation, step);
    return gain > gap * Math.abs(cost ?? severity);
  };
  for (let round = 0, reach = FIRST_REACH; round < MOST_ROUNDS && !clock.expired; round++) {
    const proposal = reach >= LAST_REACH && propose(solver, best, reach, clock);
    if (proposal && proposal.step !== best.step) reach /= attempt(proposal) ? 1 : 2;
    else if (![...neighbours(best)].some(attempt)) break;
  }
  return clock.expired ? { ...best, operation: { ...best.operation, cutShort: true } } : best;
}

/**
 * A dispatch in which these devices are decisions too. The linear model moves them over their whole ranges, which
 * gives the bound. In AC they start where they stand, so the plan is never dearer than one that holds them.
 */
export function operateDevices(
  solver: Solver,
  step: Step,
  devices: Device[],
  options: Options,
  clock: Clock,
): Placed {
  const at = (each: Step, time: Clock): Placed => {
    const onRound = (best: Operation | null): void => options.onRound(best && proven(best), each);
    return {
      step: each,
      operation: proven(operate(solver, { steps: [each] }, { ...options, onRound }, time)),
    };
  };
  const modelled = devices.filter(
    ({ moves }) => moves === 'shiftDeg' || options.formulation.equations.reactive,
  );
  const free = modelled.length
    ? solveLinear(
        solver,
        { steps: [withMoves(step, modelled, 1)] },
        options,
        clock.share(options.repair ? 1 / 5 : 2 / 3),
      )
    : null;
  const proven = (operation: Operation): Operation =>
    free
      ? { ...operation, linear: { ...operation.linear, status: free.status, bound: free.bound } }
      : operation;
  const chosen = free?.schedules ? placed(step, modelled, free.schedules[0].settings!) : step;
  if (!options.repair || !devices.length) return at(chosen, clock);
  const held = refine(solver, at(step, clock.share(1 / 2)), options, clock);
  if (held.operation.cost !== null || chosen === step || clock.expired) return held;
  const other = refine(solver, at(chosen, clock.share(1 / 2)), options, clock);
  return other.operation.cost === null ? held : other;
}

/** A band is to a control what a set-point is to a generator, so it follows the plan. Its width stays. */
export function bandChanges({ grid, point }: Step, state: FlowState): Change[] {
  const { network } = grid;
  const devices = automaticDevices(grid, point);
  return heldValues(network, devices, state).flatMap((value, d) => {
    const {
      element,
      band: [low, high],
    } = devices[d];
    if (value === null || (value >= low && value <= high)) return [];
    const band = { bandLow: value - (high - low) / 2, bandHigh: value + (high - low) / 2 };
    if (element.table === 'shunts')
      return put('shunts', { ...findRow(network, 'shunts', element.id)!, ...band });
    const branch = findRow(network, 'branches', element.id)!;
    return put('branches', { ...branch, tapChanger: { ...branch.tapChanger!, ...band } });
  });
}
