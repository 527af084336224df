import { busLabel, describeElement, findRow } from '../../../src-shared/elements.ts';
import type { ElementRef } from '../../../src-shared/elements.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Branch, Bus, Network } from '../../../src-shared/network.ts';
import type { Finding, ResultTable, StudyResult } from '../../../src-shared/results.ts';
import { lineNamed } from '../../../src-shared/studies/energize.ts';
import type { EnergizeSettings } from '../../../src-shared/studies/energize.ts';
import { capitalize, count, formatNumber, listed } from '../../../src-shared/text.ts';
import { zeroImpedanceFault } from '../../flow/diagnosis.ts';
import { compileGrid, isUsable } from '../../flow/grid.ts';
import { Solver } from '../../solver/highs.ts';
import { Clock } from '../operation/clock.ts';
import { finding, studyResult, unsolvedEquipment } from '../result.ts';
import { checkLimits } from '../solvable.ts';
import type { Study } from '../study.ts';
import { deadBuses, islandOf, lineChange, modelVerdicts, openAt, tryState } from './trial.ts';
import type { Trial } from './trial.ts';

interface FromEnd extends Trial {
  bus: Bus;
  /** What the line gives the bus, and the voltage at its open end. Null where the flow has no solution. */
  chargingMvar: number | null;
  openEndVm: number | null;
  models: ReturnType<typeof modelVerdicts>;
}

interface Answer {
  line: Branch;
  element: ElementRef;
  /** Of the ends that have a source while the line is out. Those that hold come first. */
  ends: FromEnd[];
  /** With both ends closed, where it can be energized. Otherwise, with the line out. */
  beside: Trial | null;
}

/** The linear models are a second opinion, which is not worth a wait. */
const MOST_MODEL_BUSES = 300;
const MODEL_SHARE = 0.1;

function answerFor(solver: Solver, network: Network, line: Branch, clock: Clock): Answer {
  const element = { table: 'branches', id: line.id } as const;
  const name = capitalize(describeElement(network, element));
  if (line.kind === 'series')
    throw new InputError(
      `${name} is bypassed while it is off, so it is never energized by itself. Ask of its line.`,
    );
  const out = [lineChange(line, { inService: false })];
  const dead = new Set(deadBuses(network, out).map(({ id }) => id));
  const ends = (
    [
      ['fromBusId', 'toBusId'],
      ['toBusId', 'fromBusId'],
    ] as const
  ).flatMap(([live, open]): FromEnd[] => {
    if (dead.has(line[live])) return [];
    const bus = findRow(network, 'buses', line[live])!;
    clock.report({ message: `${name}, from bus ${bus.number}` });
    const { changes, openEnd } = openAt(network, line, open);
    const trial = tryState(
      solver,
      network,
      `${name} from bus ${bus.number}`,
      islandOf(network, changes, bus),
      clock.share(0.5),
    );
    const flow = trial.solution.ac?.branches.find(({ id }) => id === line.id);
    const models =
      network.buses.length > MOST_MODEL_BUSES
        ? { fitted: null, lpac: null }
        : modelVerdicts(solver, trial, clock.share(MODEL_SHARE));
    const openEndVm = trial.solution.ac?.buses.find(({ id }) => id === openEnd.id)?.vm ?? null;
    return [{ ...trial, bus, models, openEndVm, chargingMvar: flow ? -flow.qFromMvar - flow.qToMvar : null }];
  });
  const rank = ({ holds, redispatched }: Trial): number =>
    holds ? Number(redispatched) : holds === null ? 2 : 3;
  ends.sort((a, b) => rank(a) - rank(b));
  if (!ends.length) return { line, element, ends, beside: null };
  const [{ holds, bus }] = ends;
  const isolated = [line.fromBusId, line.toBusId].some(
    (id) => findRow(network, 'buses', id)!.type === 'isolated',
  );
  if (holds && isolated) return { line, element, ends, beside: null };
  const label = `${name} ${holds ? 'closed at both ends' : 'out of service'}`;
  const changes = islandOf(network, holds ? [lineChange(line, {})] : out, bus);
  return { line, element, ends, beside: tryState(solver, network, label, changes, clock) };
}

function verdictOf(network: Network, { element, ends }: Answer): string {
  const name = capitalize(describeElement(network, element));
  const [best] = ends;
  if (!best) return `${name} cannot be energized: no generator reaches either of its ends.`;
  if (best.holds === null)
    return `The time ran out before ${describeElement(network, element)} was decided. Allow more.`;
  if (!best.holds) {
    const charging =
      best.chargingMvar === null
        ? ''
        : `From bus ${busLabel(best.bus)} it gives ${formatNumber(best.chargingMvar, 1)} MVAr. `;
    return `${name} cannot be energized within the limits. ${charging}${best.solution.violations[0].message}`;
  }
  const alike = ends.filter(({ holds, redispatched }) => holds && redispatched === best.redispatched);
  const where = alike.length > 1 ? 'either end' : `bus ${busLabel(best.bus)}`;
  return `${name} can be energized from ${where}, ${best.redispatched ? 'once outputs and set-points are moved' : 'as the network is scheduled'}.`;
}

function findingsOf({ ends, beside, element }: Answer): Finding[] {
  const failures = [...ends, ...(beside ? [beside] : [])].flatMap(({ solution: { label, violations } }) =>
    violations.slice(0, 1).map(({ message, elements }) =>
      // The open end is no bus of the project, so a click finds the line too.
      finding(`${label}: ${message}`, [element, ...elements]),
    ),
  );
  if (ends.at(0)?.holds !== false) return failures;
  const advice = beside?.holds
    ? 'Every limit can be met without the line. Try a shunt reactor, more generators that absorb reactive power, or some load at its far end.'
    : 'Limits are broken even without the line, so mend those first.';
  return [...failures, finding(advice, [element])];
}

function tableOf(answers: Answer[]): ResultTable {
  const word = (verdict: boolean | null): string | null => (verdict === null ? null : verdict ? 'Yes' : 'No');
  const inAc = ({ holds, redispatched }: Trial): string | null =>
    redispatched ? 'After redispatch' : word(holds);
  return {
    title: 'States',
    columns: [
      { label: 'State' },
      { label: 'Holds in AC' },
      { label: 'Charging', unit: 'MVAr', decimals: 1 },
      { label: 'Open end', unit: 'p.u.', decimals: 4 },
      { label: 'Fitted' },
      { label: 'Cold LPAC' },
    ],
    rows: answers.flatMap(({ element, ends, beside }) =>
      [
        ...ends.map((end) => [
          end.solution.label,
          inAc(end),
          end.chargingMvar,
          end.openEndVm,
          word(end.models.fitted),
          word(end.models.lpac),
        ]),
        ...(beside ? [[beside.solution.label, inAc(beside), null, null, null, null]] : []),
      ].map((cells) => ({ cells, elements: [element] })),
    ),
  };
}

const canBe = ({ ends }: Answer): boolean | null => (ends.length ? ends[0].holds : false);

function answerJson(network: Network, answer: Answer): object {
  const [from, to] = [answer.line.fromBusId, answer.line.toBusId].map(
    (id) => findRow(network, 'buses', id)!.number,
  );
  const ends = answer.ends.map(({ bus, holds, redispatched, chargingMvar, openEndVm, models }) => ({
    bus: bus.number,
    ac: holds,
    ...models,
    redispatched,
    chargingMvar,
    openEndVm,
  }));
  return { from, to, energizable: canBe(answer), ends };
}

function checkImpedances(network: Network, asked: Branch[]): void {
  const grid = compileGrid(network);
  network.branches.forEach((branch, k) => {
    const isUsed = asked.includes(branch) || (!branch.candidate && isUsable(grid, k));
    const found = isUsed && zeroImpedanceFault(grid, k, { reactive: true });
    if (found) throw new InputError(found.message);
  });
}

export const study = {
  async run(network, { lines, timeLimit }, context): Promise<StudyResult> {
    if (!lines.length) throw new InputError('Name a line by its bus numbers, as in --line 4-7.');
    checkLimits(network);
    const branches = [...new Set(lines.map((name) => lineNamed(network, name)))];
    checkImpedances(network, branches);
    const solver = await Solver.load();
    const clock = new Clock(context, timeLimit);
    const answers = branches.map((line, at) =>
      answerFor(solver, network, line, clock.share(1 / (branches.length - at))),
    );
    const failed = answers.filter((answer) => !canBe(answer));
    const names = listed(failed.map(({ element }) => describeElement(network, element)));
    const summary = `${answers.length - failed.length} of ${count(answers.length, 'line')} can be energized${failed.length ? `, but not ${names}` : ''}.`;
    return studyResult(context, {
      answered: !failed.length,
      headline: answers.length > 1 ? summary : verdictOf(network, answers[0]),
      solutions: answers.flatMap(({ ends, beside }) =>
        [...ends, ...(beside ? [beside] : [])].map(({ solution }) => solution),
      ),
      tables: [tableOf(answers)],
      findings: [
        ...answers.flatMap((answer) => [
          ...(answers.length > 1 ? [finding(verdictOf(network, answer), [answer.element])] : []),
          ...findingsOf(answer),
        ]),
        finding('Only the steady state is checked, not switching surges, inrush or resonance.'),
        ...unsolvedEquipment(network),
      ],
      details: { lines: answers.map((answer) => answerJson(network, answer)) },
    });
  },
} satisfies Study<EnergizeSettings>;
