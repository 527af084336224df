import { put, remove } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { newGenerator, nextId } from '../../../src-shared/defaults.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import type { Bus, Generator } from '../../../src-shared/network.ts';
import { RADIANS_PER_DEGREE } from '../../flow/grid.ts';
import { DEAD, PV, SLACK } from '../../flow/point.ts';
import type { Point } from '../../flow/point.ts';
import { Fleet, unitCurve } from './fleet.ts';
import type { Member } from './fleet.ts';
import type { Operation } from './judge.ts';
import type { DesignProblem, Plan } from './problem.ts';

export interface PlanChanges {
  changes: Change[];
  /** By option: the rows of the planned network that it became. */
  rows: ElementRef[][];
  /** The generator that the operation has lost. */
  lost: ElementRef | null;
}

/** The edits that build a plan and run it with the dispatch of one operation. */
export function planChanges(problem: DesignProblem, plan: Plan, operation: Operation): PlanChanges {
  const { network, circuits, units, banks } = problem;
  const changes = busChanges(problem, operation.point);
  const rows: ElementRef[][] = problem.options.map(() => []);
  for (const { at, branches } of circuits) {
    for (const branch of branches.slice(0, plan[at]).map((k) => network.branches[k])) {
      changes.push(put('branches', { ...branch, candidate: false, pin: 'free' }));
      rows[at].push({ table: 'branches', id: branch.id });
    }
  }
  for (const { at, unit } of units.filter(({ at }) => plan[at])) {
    const maxUnits = unit.maxUnits - plan[at];
    changes.push(
      maxUnits
        ? put('candidateUnits', { ...unit, maxUnits, pin: 'free' })
        : remove('candidateUnits', unit.id),
    );
  }
  let bankId = nextId(network.banks);
  for (const { at, bus, type } of banks) {
    for (let built = 0; built < plan[at]; built++, bankId++) {
      changes.push(
        put('banks', {
          id: bankId,
          name: type.name,
          busId: network.buses[bus].id,
          inService: true,
          mvar: type.mvar,
          switched: false,
        }),
      );
      rows[at].push({ table: 'banks', id: bankId });
    }
  }
  let lost: ElementRef | null = null;
  for (const { generator, member } of dispatchedGenerators(problem, plan, operation)) {
    changes.push(put('generators', generator));
    const element: ElementRef = { table: 'generators', id: generator.id };
    if (member.option) rows[member.option.at].push(element);
    if (!generator.inService) lost = element;
  }
  return { changes, rows, lost };
}

function busChanges({ network }: DesignProblem, { role, vm, va }: Point): Change[] {
  const slackAngle = va[role.indexOf(SLACK)] ?? 0;
  return network.buses.flatMap((bus, i) => {
    if (role[i] === DEAD) return bus.type === 'reference' ? [put('buses', { ...bus, type: 'voltage' })] : [];
    const demoted = bus.type === 'reference' ? 'load' : bus.type;
    const type: Bus['type'] = role[i] === SLACK ? 'reference' : role[i] === PV ? 'voltage' : demoted;
    return [put('buses', { ...bus, type, vm: vm[i], vaDeg: (va[i] - slackAngle) / RADIANS_PER_DEGREE })];
  });
}

function dispatchedGenerators(
  problem: DesignProblem,
  plan: Plan,
  { point, lost }: Operation,
): { generator: Generator; member: Member }[] {
  const { network, grid } = problem;
  const fleet = new Fleet(problem);
  fleet.commit(
    plan,
    point.role.map((role) => Number(role !== DEAD)),
    lost,
  );
  // The slack's schedule is only a first guess, so what it was found to give stands in for it.
  const generated = point.scheduledP.map((p, i) =>
    point.role[i] === SLACK && Number.isFinite(point.generatedP[i]) ? point.generatedP[i] : p,
  );
  fleet.split(generated, grid.baseMva);
  let id = nextId(network.generators);
  return fleet.members.flatMap((member) => {
    const { index, bus, row, option } = member;
    const { busId, name, pMinMw, pMaxMw, qMinMvar, qMaxMvar } = row;
    const generators = option
      ? Array.from({ length: plan[option.at] }, () =>
          newGenerator({
            id: id++,
            busId,
            name,
            pMinMw,
            pMaxMw,
            qMinMvar,
            qMaxMvar,
            vg: row.vg,
            baseMva: grid.baseMva,
            activeCost: option.unit.costPerMwh ? unitCurve(option.unit) : null,
          }),
        )
      : [row as Generator];
    const holdsVoltage = point.role[bus] === PV || point.role[bus] === SLACK;
    return generators.map((generator, place) => {
      const inService = index !== lost || place > 0;
      const runs = inService && point.role[bus] !== DEAD;
      const pMw = runs ? fleet.outputMw[index] : 0;
      const qMvar = runs && !holdsVoltage ? reactiveShare(point, member, grid.baseMva) : 0;
      return {
        member,
        generator: { ...generator, inService, pMw, qMvar, vg: holdsVoltage ? point.vm[bus] : generator.vg },
      };
    });
  });
}

/** Units at a bus that holds no voltage each stand at the same share of their range. */
function reactiveShare(
  { scheduledQ, qMin, qMax, running }: Point,
  { bus, row }: Member,
  baseMva: number,
): number {
  const share = (scheduledQ[bus] - qMin[bus]) / (qMax[bus] - qMin[bus]);
  const mvar = row.qMinMvar + (qMax[bus] === qMin[bus] ? 0 : share) * (row.qMaxMvar - row.qMinMvar);
  return Number.isFinite(mvar) ? mvar : (scheduledQ[bus] * baseMva) / running[bus];
}
