// Two hundred solves in one service, by way of its jobs: flows, and studies that call HiGHS.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Service } from '../../src-main/service/service.ts';
import { put } from '../../src-shared/changes.ts';
import { newProfileStep, newStorageSite } from '../../src-shared/defaults.ts';
import { sharedPath } from '../support/cases.ts';
import { ROOT } from '../support/platform/built.ts';
import { median, printHeader, printRow, scratchPath } from './measure.ts';

const SOLVES = 200;
const STUDIES = ['flow', 'dispatch', 'outages', 'capacitors', 'design', 'restore', 'compare', 'storage'];
/** The first solves fill the allocator's pools, so growth counts from the second fifth. */
const PARTS = 5;
const MOST_GROWTH_MB = { rss: 30, heapUsed: 3 };

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const service = await Service.start({
  file: sharedPath('cases/matpower/case9.m'),
  userDataFolder: scratchPath('user'),
  jobs: { entry: pathToFileURL(join(ROOT, 'out/main/job.worker.js')) },
});
const { api } = service;
const { network } = await api.session();
const bus = network.buses.findLast(({ loadMw }) => loadMw > 0);
await api.edit({
  label: 'Candidates',
  changes: [
    put('branches', { ...network.branches[1], id: 100, candidate: true, cost: 1e5 }),
    put('storageSites', newStorageSite({ id: 1, busId: bus.id })),
    ...[0.6, 1].map((load, at) => put('profileSteps', newProfileStep({ id: at + 1, hours: 12, load }))),
  ],
});
// With running costs, even a plan that builds nothing needs the MILP.
await api.setSettings({ study: 'design', settings: { lifetime: 10 } });
await api.setSettings({ study: 'capacitors', settings: { objective: 'losses', maxBanks: 1 } });

let onEnd;
service.on('event', (event) => event.type === 'run-ended' && onEnd(event));

async function run(study) {
  const ended = new Promise((resolve) => (onEnd = resolve));
  await api.startRun({ study, startFrom: null });
  const { error, runId } = await ended;
  if (error) throw new Error(`${study}: ${error}`);
  return api.getRun({ id: runId });
}

const samples = [];
for (let solve = 0; solve < SOLVES; solve++) {
  // As in the window, an edit and its live flow come before each run.
  const loadMw = bus.loadMw * (1 - solve / 1000);
  await api.edit({ label: 'Load', changes: [put('buses', { ...bus, loadMw })] });
  await api.solveFlow({ solution: null, without: null });
  await run(STUDIES[solve % STUDIES.length]);
  // A plain collection keeps the empty pages of V8's young generation, which doubles now and then.
  collectGarbage({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  samples.push(process.memoryUsage());
}
await service.close();

const size = SOLVES / PARTS;
const starts = Array.from({ length: PARTS }, (_, part) => part * size);
printHeader('Median MB', ...starts.map((start) => `Solves ${start + 1}–${start + size}`), 'Target');
for (const [kind, label] of Object.entries({ rss: 'Whole process', heapUsed: "The service's heap" })) {
  const parts = starts.map((start) =>
    median(samples.slice(start, start + size).map((sample) => sample[kind] / 2 ** 20)),
  );
  const met = parts.at(-1) - parts[1] < MOST_GROWTH_MB[kind];
  if (!met) process.exitCode = 1;
  const target = `Under ${MOST_GROWTH_MB[kind]} MB of growth after solve ${size}: ${met ? 'met' : 'NOT MET'}`;
  printRow(label, ...parts.map((mb) => mb.toFixed(1)), target);
}
