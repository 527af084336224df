import { put } from '../../../src-shared/changes.ts';
import {
  newBranch,
  newBus,
  newCandidateUnit,
  newGenerator,
  newNetwork,
  newProfileStep,
  newShunt,
  newStorageSite,
} from '../../../src-shared/defaults.ts';

/** A row in every table, with the values that storage is most likely to bend. */
export function everyElement() {
  const limits = { pMinMw: 0, pMaxMw: 40, qMinMvar: -Infinity, qMaxMvar: Infinity };
  return {
    ...newNetwork({ name: `Ærø'); DROP TABLE buses; --`, description: 'two\nlines', currency: '€' }),
    buses: [
      newBus({
        id: 1,
        number: 10,
        name: 'NaN',
        type: 'reference',
        vmax: Infinity,
        xKm: 0.1 + 0.2,
        yKm: -1e-300,
      }),
      newBus({
        id: 3,
        number: 20,
        name: '007',
        loadMw: 30,
        priority: 2.5,
        damaged: true,
        carried: { lam: NaN, mu: [Infinity, 1], text: 'x' },
      }),
    ],
    branches: [
      newBranch({ id: 1, fromBusId: 1, toBusId: 3, xPu: 0.1, typeId: 1, typed: ['xPu'], lengthKm: 12 }),
      newBranch({
        id: 2,
        fromBusId: 1,
        toBusId: 3,
        xPu: 0.2,
        kind: 'transformer',
        candidate: true,
        typeId: 1,
      }),
    ],
    generators: [
      newGenerator({
        id: 1,
        busId: 1,
        ...limits,
        activeCost: { model: 'polynomial', startup: 1, shutdown: 2, values: [0.01, 20, 0] },
      }),
    ],
    candidateUnits: [newCandidateUnit({ id: 1, busId: 3, typeId: 1, pin: 'required' })],
    banks: [{ id: 1, name: '', busId: 3, inService: false, mvar: 5, switched: true }],
    shunts: [newShunt({ id: 1, busId: 3, stepsMvar: [5, -2.5], automatic: false, heldBusId: 1 })],
    scenarios: [{ id: 1, name: 'Peak', loadFactor: 1.2, hoursPerYear: 100 }],
    storageSites: [newStorageSite({ id: 1, busId: 3, maxMwh: Infinity })],
    profileSteps: [newProfileStep({ id: 1, day: 'Winter', price: -12.5 })],
    conductors: [
      {
        id: 1,
        name: 'Line',
        voltageKv: 110,
        rOhmPerKm: 0.1,
        xOhmPerKm: 0.4,
        bMicrosiemensPerKm: 3,
        ratingAmps: 600,
        costPerKm: 7,
        fixedCost: 1,
      },
    ],
    transformerTypes: [{ id: 1, name: 'Transformer', ratingMva: 40, rPercent: 0.3, xPercent: 12, cost: 9 }],
    unitTypes: [{ id: 1, name: 'Unit', ...limits, cost: 5, costPerMwh: 80 }],
    bankTypes: [{ id: 1, name: 'Bank', mvar: 5, cost: 1, switchedCost: 2 }],
    maps: [{ id: 1, dataUrl: 'data:image/png;base64,AAAA', xKm: 1, yKm: 2, kmPerPixel: 0.01 }],
    carriedTables: [
      { id: 1, name: 'dcline', columnNames: null, form: 'matrix', rows: [[1, NaN, -Infinity]] },
    ],
  };
}

export function everyResult(headline = 'A plan was found.') {
  const line = { table: 'branches', id: 2 };
  const flow = (model) => ({
    model,
    lossesMw: 0.25,
    buses: [
      { id: 1, vm: 1, vaDeg: 0, price: -3.5 },
      { id: 3, vm: NaN, vaDeg: -1.5 },
    ],
    branches: [
      { id: 1, pFromMw: 20, qFromMvar: 1, pToMw: -19.9, qToMvar: -0.5, loading: null },
      { id: 2, pFromMw: 10, qFromMvar: 2, pToMw: -9.85, qToMvar: -1, loading: Infinity },
    ],
    generators: [{ id: 1, pMw: 30.25, qMvar: 3 }],
  });
  const figures = [{ label: 'Cost', value: 9, unit: 'k€', decimals: 1, hint: 'Construction alone.' }];
  const rows = [{ cells: ['a', null, Infinity], elements: [line], without: line }];
  const tables = [
    { title: 'Built', columns: [{ label: 'A' }, { label: 'B' }, { label: 'C', unit: 'MW' }], rows },
  ];
  const plan = {
    label: 'Best',
    changes: [put('branches', { ...everyElement().branches[1], candidate: false })],
    built: [{ element: line, count: 1 }],
    acValid: false,
    violations: [
      {
        kind: 'rating',
        message: 'Line 10–20 is overloaded.',
        value: 10.2,
        limit: 10,
        elements: [line],
        without: null,
      },
      { kind: 'split', message: 'It splits.', value: null, limit: null, elements: [], without: line },
    ],
    ac: flow('ac'),
    linear: flow('dc'),
    figures,
    tables,
  };
  return {
    answered: false,
    headline,
    seconds: 1.5,
    optimization: { status: 'feasible', objective: 9, bound: -Infinity, boundModel: 'dc' },
    findings: [{ message: 'A note.', elements: [line] }],
    solutions: [plan, { ...plan, label: 'Second', acValid: true, violations: [], ac: null, linear: null }],
    figures,
    tables,
    charts: [
      { title: 'T', xLabel: 'x', yLabel: 'y', series: [{ label: 's', mark: 'step', points: [[0, 9]] }] },
    ],
    details: { constructionCost: 9 },
  };
}

export function sampleRun(network = everyElement()) {
  const finishedAt = '2026-01-02T03:04:05.000Z';
  const settings = { model: 'dc', lifetime: null };
  return {
    study: 'design',
    name: 'Design 1',
    finishedAt,
    fingerprint: 'f',
    network,
    settings,
    result: everyResult(),
  };
}

/**
 * Bus 10 feeds 50 MW to bus 20 through x = 0.1, and either of two candidates can double the line.
 * With no resistance and no reactive load, V20 = cos δ and sin 2δ = 2 P x.
 */
export function twoBusCase({ loadMw = 50, ratingMva = 0, candidateRatingMva = 100 } = {}) {
  return `function mpc = two
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [10 3 0 0 0 0 1 1 0 110 1 1.05 0.95; 20 1 ${loadMw} 0 0 0 1 1 0 110 1 1.05 0.95];
mpc.gen = [10 0 0 500 -500 1 100 1 5000 0];
mpc.branch = [10 20 0 0.1 0 ${ratingMva} 0 0 0 0 1 -360 360];
mpc.ne_branch = [10 20 0 0.1 0 ${candidateRatingMva} 0 0 0 0 1 -360 360 7; 10 20 0 0.1 0 ${candidateRatingMva} 0 0 0 0 1 -360 360 9];
`;
}
