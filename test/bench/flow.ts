import { readFileSync, writeFileSync } from 'node:fs';
import { readMatpower, writeMatpower } from '../../src-main/formats/matpower/index.ts';
import { newBranch } from '../../src-shared/defaults.ts';
import { sharedPath } from '../support/cases.ts';
import { askMatpower, hasMatpower } from '../support/matpower.ts';
import { readCase, runStudy } from '../support/studies.ts';
import { median, printHeader, printRow, repeat, runCommand, runNode, scratchPath } from './measure.ts';

const LARGE = sharedPath('cases/matpower/case9241pegase.m');
const MEDIUM = sharedPath('cases/matpower/case1354pegase.m');

if (process.argv[2] === 'read') {
  const began = performance.now();
  readMatpower(LARGE, readFileSync(LARGE));
  console.log(performance.now() - began);
  process.exit();
}

/** Copies in a chain, joined at their reference buses. Each later one is scheduled to what its slack gave alone. */
function linkedCopies(network, state, copies) {
  const step = 1e6;
  const reference = network.buses.find((bus) => bus.type === 'reference').id;
  const each = (rows, move) =>
    repeat(copies, (_, copy) =>
      rows.map((row, at) => ({ ...row, id: row.id + copy * step, ...move(row, copy * step, at) })),
    ).flat();
  const links = repeat(copies - 1, (_, copy) =>
    newBranch({
      id: copies * step + copy,
      fromBusId: reference + copy * step,
      toBusId: reference + (copy + 1) * step,
      xPu: 0.001,
    }),
  );
  return {
    ...network,
    buses: each(network.buses, (bus, offset) => ({
      number: bus.number + offset,
      type: offset && bus.id === reference ? 'voltage' : bus.type,
    })),
    generators: each(network.generators, (unit, offset, at) => ({
      busId: unit.busId + offset,
      pMw: state.generators[at].pMw,
    })),
    branches: [
      ...each(network.branches, (row, offset) => ({
        fromBusId: row.fromBusId + offset,
        toBusId: row.toBusId + offset,
      })),
      ...links,
    ],
  };
}

const peers = hasMatpower
  ? repeat(3, () =>
      askMatpower(`
        tic; mpc = loadcase('${LARGE}'); answer.read = toc;
        tic; runpf(mpc, quiet); answer.cold = toc;
        for k = 1:5; tic; runpf(mpc, quiet); times(k) = toc; end; answer.warm = median(times);
        base = runpf(loadcase('${MEDIUM}'), quiet); times = [];
        for k = 1:40:size(base.branch, 1)
          out = base; out.branch(k, 11) = 0; tic; solved = runpf(out, quiet); took = toc;
          if solved.success; times(end + 1) = took; end
        end
        answer.outage = median(times);`),
    )
  : [];
if (!hasMatpower) console.log('MATPOWER_DIR is not set, so there is no peer.');

printHeader('Task', 'Gridwright (ms)', 'MATPOWER (ms)', 'Times as fast');
function compare(task, ms, key) {
  const peerMs = 1000 * median(peers.map((peer) => peer[key]));
  printRow(
    task,
    ms.toPrecision(3),
    ...(hasMatpower ? [peerMs.toFixed(0), (peerMs / ms).toFixed(1)] : ['', '']),
  );
}

const cold = repeat(5, () => runCommand('flow', LARGE));
const coldMs = median(cold.map(({ json }) => json.solveMs));
const network = readCase(LARGE);
const warm = [];
for (let run = 0; run < 25; run++) warm.push(await runStudy('flow', network));
const outages = repeat(3, () => runCommand('outages', MEDIUM, '--threads', '1').json);
compare(
  'Read case9241pegase, cold',
  median(repeat(5, () => runNode([import.meta.filename, 'read']).json)),
  'read',
);
compare('Solve it, cold process', coldMs, 'cold');
compare('Solve it, warm process', median(warm.slice(5).map(({ details }) => details.solveMs)), 'warm');
compare(
  'One outage of case1354pegase, one thread',
  median(outages.map((each) => each.solveMs / each.outages.length)),
  'outage',
);

const tenPath = scratchPath('ten.m');
writeFileSync(
  tenPath,
  writeMatpower(tenPath, linkedCopies(network, warm[0].solutions[0].ac, 10), { plan: false, comments: [] })
    .bytes,
);
const ten = repeat(3, () => runCommand('flow', tenPath));
if (!ten[0].json.converged) throw new Error('The ten copies did not converge');
printHeader('`gridwright flow --json`', 'Solve (ms)', 'Whole process (s)', 'Peak memory (MB)');
for (const [label, runs] of [
  ['case9241pegase', cold],
  ['Ten linked copies', ten],
]) {
  const of = (figure) => median(runs.map(figure));
  printRow(
    label,
    of((run) => run.json.solveMs).toFixed(0),
    of((run) => run.seconds).toFixed(2),
    of((run) => run.peakMb).toFixed(0),
  );
}
