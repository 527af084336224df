import { newCandidateUnit, newProfileStep, newShunt, newStorageSite } from '../../src-shared/defaults.ts';
import { network, source } from './networks.ts';

export const tapChanger = (fields = {}) => ({
  ...{ holds: 'voltage', lowest: 0.9, highest: 1.1, positions: 17 },
  ...{ automatic: true, heldBusId: null, bandLow: 0.99, bandHigh: 1.01, ...fields },
});
export const phaseShifter = (bandLow, bandHigh) =>
  tapChanger({ holds: 'active', lowest: -10, highest: 10, positions: 21, bandLow, bandHigh });
export const transformer = (xPu, fields = {}) => ({ kind: 'transformer', tap: 1, rPu: 0, xPu, ...fields });
export const response = (exponent, shares = {}) => ({
  exponent,
  currentShare: 0,
  impedanceShare: 0,
  ...shares,
});
export const shunts = (...rows) => rows.map((row, at) => newShunt({ id: at + 1, ...row }));
export const priced = (perMwh) => ({
  activeCost: { model: 'polynomial', startup: 0, shutdown: 0, values: [perMwh, 0] },
});

/** A meshed grid with one of each device, every control out of its band, and something for each study to decide. */
export function everyDevice() {
  const wide = (bus) => ({ vmin: 0.92, vmax: 1.08, ...bus });
  const follows = { activeResponse: response(1.3), reactiveResponse: response(3) };
  const zip = { activeResponse: response(0, { currentShare: 0.3, impedanceShare: 0.5 }) };
  return network({
    buses: [
      { type: 'reference' },
      {},
      { loadMw: 30, loadMvar: 10, ...zip },
      { type: 'voltage', loadMw: 20, loadMvar: 5 },
      { loadMw: 60, loadMvar: 30, baseKv: 20, ...follows },
      { loadMw: 35, loadMvar: 20, baseKv: 20, ...follows },
      { loadMw: 5, loadMvar: 2, baseKv: 10 },
      { loadMw: 10, loadMvar: 8 },
      { starPoint: true, name: 'Main', vmin: 0.7, vmax: 1.3 },
    ].map(wide),
    branches: [
      [1, 2, { rPu: 0.02, xPu: 0.16, bPu: 0.04, ratingMva: 110 }],
      [2, 3, { kind: 'series', rPu: 0, xPu: -0.06 }],
      [3, 4, { rPu: 0.015, xPu: 0.08 }],
      [3, 8, { kind: 'tie', rPu: 0, xPu: 0 }],
      [1, 4, transformer(0.15, { rPu: 0.004, ratingMva: 70, tapChanger: phaseShifter(30, 42) })],
      [8, 5, transformer(0.15, { rPu: 0.004, tapChanger: tapChanger({ heldBusId: 5 }) })],
      [4, 9, transformer(0.14, { rPu: 0.003, switchable: false })],
      [
        6,
        9,
        transformer(-0.01, {
          rPu: 0.001,
          switchable: false,
          tapChanger: tapChanger({ heldBusId: 6, bandLow: 1, bandHigh: 1.02 }),
        }),
      ],
      [7, 9, transformer(0.2, { rPu: 0.005, switchable: false })],
      [1, 3, { candidate: true, cost: 5, rPu: 0.02, xPu: 0.12 }],
    ],
    generators: [source(1, { vg: 1.02, ...priced(10) }), source(4, { pMw: 40, pMaxMw: 90, ...priced(40) })],
    shunts: shunts(
      { busId: 3, stepsMvar: [-10, 15, 15, 15], bandLow: 0.99, bandHigh: 1.03 },
      { busId: 7, stepsMvar: [-20, 20], continuous: true, bandLow: 0.99, bandHigh: 0.99 },
    ),
    candidateUnits: [newCandidateUnit({ id: 1, busId: 5, cost: 50, vg: 1 })],
    storageSites: [newStorageSite({ id: 1, busId: 5, maxMw: 20, maxMwh: 200, costPerMw: 1, costPerMwh: 1 })],
    profileSteps: [0.5, 1.15].map((load, at) => newProfileStep({ id: at + 1, load, hours: 12 })),
  });
}

/** What each planning study is asked of `everyDevice`, so that its plan changes something. */
export const QUESTIONS = [
  ['design', { timeLimit: 20 }],
  ['capacitors', { vmin: 0.995, timeLimit: 20 }],
  ['dispatch', {}],
  ['storage', {}],
  ['switch', { objective: 'losses' }],
  ['switch', { objective: 'cost' }],
  ['restore', { outages: ['1-2'] }],
];
