// The LPAC paper's restoration experiment: case_ieee30 with 3 to 20 lines lost at random.
import { splitIslands } from '../../src-main/studies/restore/islands.ts';
import { hasMatpower } from '../support/matpower.ts';
import {
  publicCase,
  sampleBranches,
  servedByMatpower,
  solvedByMatpower,
  withDamage,
  withoutBranches,
} from '../support/operation.ts';
import { runStudy } from '../support/studies.ts';
import { printHeader, printRow } from './measure.ts';

const SAMPLES = Number(process.argv[2] ?? 100);
/** In per unit. */
const TOLERANCE = 1e-4;

const whole = publicCase('case_ieee30');
const samples = [];
for (let lostCount = 3; lostCount <= 20; lostCount++) {
  for (let at = 0; at < SAMPLES; at++) {
    const lost = sampleBranches(whole, lostCount, 1000 * lostCount + at);
    const input = withDamage(whole, lost);
    const { answered, details, seconds, solutions } = await runStudy('restore', input);
    const remains = withoutBranches(whole, lost);
    const connected = splitIslands(remains).length === 1;
    samples.push({ lostCount, input, remains, connected, answered, seconds, plan: solutions[0], ...details });
  }
}
if (hasMatpower) {
  const planned = samples.filter(({ plan }) => plan);
  (await solvedByMatpower(planned.map(({ input, plan }) => [input, plan]))).forEach((found, at) => {
    const sample = planned[at];
    sample.confirmed =
      found.converged && found.excess < TOLERANCE && Math.abs(found.servedMw - sample.servedMw) < 1e-3;
  });
  const connected = samples.filter((sample) => sample.connected);
  (await servedByMatpower(connected.map(({ remains }) => remains))).forEach(
    (mw, at) => (connected[at].peerMw = mw),
  );
}

const mean = (rows, value) => rows.reduce((total, row) => total + value(row), 0) / rows.length;
const share = (rows, value) => (rows.length ? `${(100 * mean(rows, value)).toFixed(2)}%` : '–');
const ofPeer = ({ servedMw, peerMw }) => servedMw / peerMw;
function print(label, rows) {
  const compared = rows.filter(({ peerMw }) => peerMw);
  printRow(
    label,
    rows.length,
    share(rows, ({ answered }) => answered),
    share(hasMatpower ? rows : [], ({ confirmed }) => !!confirmed),
    share(rows, ({ servedMw, demandMw }) => servedMw / demandMw),
    `${compared.length} of ${rows.filter(({ connected }) => connected).length}`,
    share(compared, ofPeer),
    (1000 * mean(rows, ({ seconds }) => seconds)).toFixed(0),
  );
}
printHeader(
  'Lines lost',
  'Samples',
  'Valid in AC (100%)',
  'Valid by runpf (100%)',
  'Load served',
  'Connected ones that runopf solves',
  "Of runopf's load (98%)",
  'ms each',
);
for (const [lostCount, rows] of Map.groupBy(samples, (sample) => sample.lostCount)) print(lostCount, rows);
print('All', samples);
const compared = samples.filter(({ peerMw }) => peerMw);
if (hasMatpower)
  console.log(
    `\nThe worst sample serves ${share([0], () => Math.min(...compared.map(ofPeer)))} of runopf's load.`,
  );
const allValid = samples.every(({ answered, confirmed }) => answered && (confirmed || !hasMatpower));
if (!allValid || mean(compared, ofPeer) < 0.98) process.exitCode = 1;
