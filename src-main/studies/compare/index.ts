import type { Chart, Finding, FlowState, ResultTable, StudyResult } from '../../../src-shared/results.ts';
import type { CompareSettings } from '../../../src-shared/studies/compare.ts';
import { capitalize } from '../../../src-shared/text.ts';
import { flowState } from '../../flow/state.ts';
import { MODELS, solveInModel } from '../flow/models.ts';
import type { ModelName } from '../flow/models.ts';
import { judgeFlow } from '../flow/solution.ts';
import { finding, report, studyResult, unsolvedEquipment } from '../result.ts';
import type { Study } from '../study.ts';
import { modelErrors } from './errors.ts';
import type { ModelErrors, Sample } from './errors.ts';
import { isGoodEnough, remarks, STANDARD, verdict } from './verdict.ts';
import type { Trial } from './verdict.ts';

type Quantity = keyof ModelErrors;

const QUANTITIES: { key: Quantity; label: string; short: string; unit: string }[] = [
  { key: 'vm', label: 'Voltage', short: 'V', unit: 'p.u.' },
  { key: 'vaDeg', label: 'Angle', short: 'Angle', unit: '°' },
  { key: 'pMw', label: 'Active flow', short: 'P', unit: 'MW' },
  { key: 'qMvar', label: 'Reactive flow', short: 'Q', unit: 'MVAr' },
];
const MOST_POINTS = 300;
/** The first solves also pay for compiling the code, so a quick one is repeated and its best time taken. */
const MOST_REPEATS = 5;
const REPEAT_FOR_MS = 60;
const SLOW_MS = 1000;

function timed<T>(solve: () => T): T & { solveMs: number } {
  const began = performance.now();
  let solveMs = Infinity;
  for (let run = 1; ; run++) {
    const from = performance.now();
    const solved = solve();
    solveMs = Math.min(solveMs, performance.now() - from);
    if (run === MOST_REPEATS || performance.now() - began > (run > 1 ? REPEAT_FOR_MS : SLOW_MS))
      return { ...solved, solveMs };
  }
}

/** DC has no voltages or reactive power, and a hot start copies its voltages from AC. */
function computes({ name, reactive }: Trial, key: Quantity): boolean {
  return key === 'vm' ? reactive && name !== 'lpac-hot' : key !== 'qMvar' || reactive;
}

const label = (name: ModelName): string => capitalize(MODELS[name].title);

function tables(trials: Trial[], ac: FlowState, acMs: number): ResultTable[] {
  const largest = ac.branches.reduce((most, { pFromMw }) => Math.max(most, Math.abs(pFromMw)), 0);
  const powerDecimals = largest < 20 ? 4 : 2;
  const decimals = { vm: 5, vaDeg: 3, pMw: powerDecimals, qMvar: powerDecimals };
  const lossError = ({ lossesMw }: FlowState): number | null =>
    Math.abs(ac.lossesMw) > 1e-9 ? 100 * (lossesMw / ac.lossesMw - 1) : null;
  return [
    {
      title: 'Errors against AC',
      columns: [
        { label: 'Model' },
        { label: 'Good enough' },
        ...QUANTITIES.flatMap(({ key, short, unit }) =>
          ['mean', 'worst'].map((kind) => ({ label: `${short} ${kind}`, unit, decimals: decimals[key] })),
        ),
      ],
      rows: trials.map((trial) => ({
        cells: [
          label(trial.name),
          isGoodEnough(trial) ? 'Yes' : 'No',
          ...QUANTITIES.flatMap(({ key }) =>
            computes(trial, key) ? [trial.errors[key].mean, trial.errors[key].max] : [null, null],
          ),
        ],
        elements: (['vm', 'pMw'] as const).flatMap((key) =>
          computes(trial, key) ? (trial.errors[key].worst ?? []) : [],
        ),
      })),
    },
    {
      title: 'Losses and time',
      columns: [
        { label: 'Model' },
        { label: 'Losses', unit: 'MW', decimals: powerDecimals },
        { label: 'Error', unit: '%', decimals: 1 },
        { label: 'Time', unit: 'ms', decimals: 2 },
      ],
      rows: [{ name: 'ac' as const, state: ac, solveMs: acMs }, ...trials].map(
        ({ name, state, solveMs }) => ({
          cells: [label(name), state.lossesMw, state === ac ? null : lossError(state), solveMs],
          elements: [],
        }),
      ),
    },
  ];
}

/** A large network's worst errors, and an even share of the rest. */
function thinned(samples: Sample[]): Sample[] {
  if (samples.length <= MOST_POINTS) return samples;
  const sorted = samples.toSorted((a, b) => Math.abs(b.error) - Math.abs(a.error));
  const stride = Math.ceil((2 * samples.length) / MOST_POINTS);
  return sorted.filter((_, at) => at < MOST_POINTS / 2 || at % stride === 0);
}

function charts(trials: Trial[]): Chart[] {
  return QUANTITIES.map(({ key, label: quantity, unit }) => ({
    title: `${quantity} error`,
    xLabel: `${quantity} in AC (${unit})`,
    yLabel: `Model less AC (${unit})`,
    // The two models that some charts lack come last, so that each model keeps its colour.
    series: trials
      .toSorted((a, b) => chartsLacking(a) - chartsLacking(b))
      .filter((trial) => computes(trial, key))
      .map((trial) => ({
        label: label(trial.name),
        mark: 'dot',
        points: thinned(trial.errors[key].samples).map(({ ac, error }) => [ac, error]),
      })),
  }));
}

function chartsLacking(trial: Trial): number {
  return QUANTITIES.filter(({ key }) => !computes(trial, key)).length;
}

function trialJson(trial: Trial): object {
  const errors = QUANTITIES.map(({ key }) => {
    const { mean, rms, max } = trial.errors[key];
    return [key, computes(trial, key) ? { mean, rms, max } : null] as const;
  });
  return {
    model: trial.name,
    goodEnough: isGoodEnough(trial),
    solveMs: trial.solveMs,
    lossesMw: trial.state.lossesMw,
    errors: Object.fromEntries(errors),
  };
}

export const study = {
  run(network, _settings, context): StudyResult {
    const { flow: known, solveMs } = timed(() => solveInModel(network, 'ac'));
    const solution = judgeFlow('AC flow', known);
    const { ac } = solution;
    if (!known.converged || !ac) {
      return studyResult(context, {
        answered: false,
        headline: `There is no AC solution to compare with. ${known.faults.at(-1)!.message}`,
        solutions: [solution],
        details: { converged: false, recommended: null, models: [] },
      });
    }
    const names = (Object.keys(MODELS) as ModelName[]).filter((name) => name !== 'ac');
    const trials: Trial[] = [];
    const failures: Finding[] = [];
    for (const [at, name] of names.entries()) {
      const { title } = MODELS[name];
      if (context.stopRequested()) {
        failures.push(finding(`The run was stopped before the ${title} model.`));
        break;
      }
      report(context, { message: `Solving the ${title} model`, fraction: at / names.length });
      const { flow, equations, solveMs } = timed(() => solveInModel(network, name, {}, known));
      if (flow.converged) {
        const state = flowState(flow.grid, flow.point, equations);
        trials.push({ name, solveMs, state, errors: modelErrors(ac, state), reactive: equations.reactive });
      } else failures.push(finding(`The ${title} model has no solution. ${flow.faults.at(-1)!.message}`));
    }
    const { choice, sentence } = verdict(trials);
    return studyResult(context, {
      answered: true,
      headline: sentence,
      solutions: [{ ...solution, linear: choice?.state ?? null }],
      findings: [
        ...failures,
        ...[
          STANDARD,
          ...remarks(trials, ac),
          'Warm and hot LPAC are given the voltages of the AC solution, and their times leave out finding it.',
        ].map((message) => finding(message)),
        ...known.notes,
        ...unsolvedEquipment(network),
      ],
      tables: tables(trials, ac, solveMs),
      charts: charts(trials),
      details: {
        converged: true,
        recommended: choice?.name ?? null,
        lossesMw: ac.lossesMw,
        solveMs,
        models: trials.map(trialJson),
      },
    });
  },
} satisfies Study<CompareSettings>;
