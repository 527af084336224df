// Table I of Aravena, Rajan and Patsakis on case1354pegase, and the fitted model beside cold LPAC under more and less load.
import { compileGrid } from '../../src-main/flow/grid.ts';
import { branchData } from '../../src-main/formulations/fitted/branch-data.ts';
import { gridFits } from '../../src-main/formulations/fitted/index.ts';
import { sharedPath } from '../support/cases.ts';
import { fitErrors } from '../support/fitted.ts';
import { readCase, runStudy } from '../support/studies.ts';
import { printHeader, printRow } from './measure.ts';

/** By pieces: P and Q of lines, then of transformers, on the Chilean grid. */
const PAPER = {
  1: [0.066, 0.096, 0.024, 0.022],
  2: [0.066, 0.041, 0.024, 0.013],
  4: [0.065, 0.037, 0.024, 0.011],
};
const TARGET_SECONDS = 5;
const LOADS = {
  case30: [0.3, 1, 2, 3],
  case39: [0.5, 1, 1.5],
  case118: [0.3, 1, 1.6],
  case33bw: [0.3, 1, 2],
  case1354pegase: [1],
};

const read = (name) => readCase(sharedPath('cases/matpower', `${name}.m`));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const digits = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 2 });

const grid = compileGrid(read('case1354pegase'));
const dataOf = branchData(grid);
printHeader(
  'Mean RMS error on case1354pegase, p.u. (the paper)',
  ...['Lines', 'Transformers'].flatMap((kind) => [`${kind}, P`, `${kind}, Q`]),
  'Distinct fits',
  `Fitting, s (under ${TARGET_SECONDS})`,
);
let before = null;
for (const [pieces, paper] of Object.entries(PAPER)) {
  const began = performance.now();
  const fitOf = gridFits(grid, Number(pieces));
  const fits = grid.network.branches.map((_, k) => fitOf(k));
  const seconds = (performance.now() - began) / 1000;
  const errors = fits.map((fit, k) => fitErrors(dataOf(k), fit));
  const means = ['line', 'transformer'].flatMap((kind) =>
    ['p', 'q'].map((flow) =>
      mean(errors.filter((_, k) => grid.network.branches[k].kind === kind).map((each) => each[flow])),
    ),
  );
  printRow(
    `Pieces: ${pieces}`,
    ...means.map((error, at) => `${error.toFixed(4)} (${paper[at]})`),
    `${new Set(fits).size} of ${fits.length}`,
    seconds.toFixed(2),
  );
  if (seconds > TARGET_SECONDS || before?.some((error, at) => means[at] > error + 1e-6)) process.exitCode = 1;
  before = means;
}

printHeader(
  'Load',
  'Mean loading',
  'Worst V error, p.u. (fitted, LPAC)',
  'Mean Q error, MVAr',
  'Losses, MW (AC, fitted, LPAC)',
);
for (const [name, factors] of Object.entries(LOADS)) {
  const net = read(name);
  for (const factor of factors) {
    const { details, solutions } = await runStudy('compare', {
      ...net,
      buses: net.buses.map((bus) => ({
        ...bus,
        loadMw: factor * bus.loadMw,
        loadMvar: factor * bus.loadMvar,
      })),
      generators: net.generators.map((unit) => ({ ...unit, pMw: factor * unit.pMw })),
    });
    const models = ['fitted', 'lpac-cold'].map((wanted) =>
      details.models.find(({ model }) => model === wanted),
    );
    const both = (figure) => models.map((model) => (model ? digits(figure(model)) : 'none')).join(', ');
    const loadings = solutions[0].ac.branches.flatMap(({ loading }) => loading ?? []);
    printRow(
      `${name} × ${factor}`,
      loadings.length ? `${(100 * mean(loadings)).toFixed(0)}%` : 'unrated',
      both(({ errors }) => errors.vm.max),
      both(({ errors }) => errors.qMvar.mean),
      `${digits(details.lossesMw)}, ${both(({ lossesMw }) => lossesMw)}`,
    );
  }
}
