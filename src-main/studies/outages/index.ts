import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { describeElement } from '../../../src-shared/elements.ts';
import type { Network } from '../../../src-shared/network.ts';
import type { ResultTable, StudyResult, Violation } from '../../../src-shared/results.ts';
import type { OutageSettings } from '../../../src-shared/studies/outages.ts';
import { capitalize, count, formatNumber } from '../../../src-shared/text.ts';
import { busFault, nameBuses } from '../../flow/diagnosis.ts';
import type { Grid } from '../../flow/grid.ts';
import { describeBreach, fault } from '../../flow/limits.ts';
import { workerUrl } from '../../threads.ts';
import { judgeFlow } from '../flow/solution.ts';
import { finding, report, studyResult, unsolvedEquipment } from '../result.ts';
import type { Study, StudyContext } from '../study.ts';
import { lostRef, lostWith, OutageScreen, solveShare } from './screen.ts';
import type { Outage } from './screen.ts';

/** With fewer branches, starting a thread takes longer than the work it would share. */
const BRANCHES_WORTH_THREADS = 1000;
const REPORT_EVERY_MS = 200;

async function solveAll(
  network: Network,
  screen: OutageScreen,
  threads: number,
  context: StudyContext,
): Promise<Outage[]> {
  const total = screen.branches.length;
  const next = new Int32Array(new SharedArrayBuffer(4));
  const helpers = Array.from({ length: Math.min(threads, total) - 1 }, () =>
    once(new Worker(workerUrl('outages', import.meta.url), { workerData: { network, next } }), 'message'),
  );
  let reportedAt = 0;
  const own = solveShare(screen, next, (taken) => {
    if (Date.now() - reportedAt > REPORT_EVERY_MS) {
      reportedAt = Date.now();
      report(context, {
        message: `Outage ${formatNumber(Math.min(taken + 1, total))} of ${formatNumber(total)}`,
        fraction: Math.min(1, taken / total),
      });
    }
    return !context.stopRequested();
  });
  // After a stop, this leaves the other threads nothing to take.
  Atomics.store(next, 0, total);
  const shares = (await Promise.all(helpers)).map(([share]) => share as Outage[]);
  return own.concat(...shares).sort((a, b) => a.branch - b.branch);
}

function violationsOf(grid: Grid, { branch, converged, cutOff, lostLoadMw, breaches }: Outage): Violation[] {
  const violations = breaches.map((breach) => describeBreach(grid, breach));
  if (!converged) violations.push(fault('no-convergence', 'The AC flow has no solution.', []));
  if (cutOff.length) {
    const loss = lostLoadMw ? ` and ${Number(lostLoadMw.toPrecision(4))} MW of load` : '';
    const split = busFault(
      grid,
      'split',
      `The network splits, cutting off ${nameBuses(grid, cutOff)}${loss}.`,
      cutOff,
    );
    violations.unshift({ ...split, value: lostLoadMw });
  }
  return violations.map((violation) => ({ ...violation, without: lostRef(grid, branch) }));
}

/** No solution is worst, then lost load, then broken limits, then a split that loses no load. */
function bySeverity(a: Outage, b: Outage): number {
  return (
    Number(a.converged) - Number(b.converged) ||
    b.lostLoadMw - a.lostLoadMw ||
    b.severity - a.severity ||
    b.cutOff.length - a.cutOff.length
  );
}

function outcomeOf({ converged, cutOff, worsened }: Outage): string {
  return cutOff.length
    ? 'Splits the network'
    : !converged
      ? 'No solution'
      : worsened
        ? 'Breaks limits'
        : 'Nothing worse';
}

function rankingTable(grid: Grid, outages: Outage[]): ResultTable {
  return {
    title: 'Outages by severity',
    columns: [
      { label: 'Outage' },
      { label: 'Outcome' },
      { label: 'Load lost', unit: 'MW', decimals: 2 },
      { label: 'Severity', decimals: 2 },
      { label: 'New or worse violations', decimals: 0 },
      { label: 'Worst' },
    ],
    rows: outages.toSorted(bySeverity).map((outage) => {
      const without = lostRef(grid, outage.branch);
      const worst = violationsOf(grid, {
        ...outage,
        breaches: outage.breaches.slice(0, outage.worsened ? 1 : 0),
      })[0];
      const name = capitalize(describeElement(grid.network, without));
      const severity = outage.converged ? outage.severity : null;
      return {
        cells: [
          name,
          outcomeOf(outage),
          outage.lostLoadMw || null,
          severity,
          outage.worsened,
          worst?.message ?? null,
        ],
        elements: [without],
        without,
      };
    }),
  };
}

/** A three-winding transformer has a `third`. */
function endsOf(grid: Grid, k: number): Record<string, number> {
  const windings = lostWith(grid, k);
  const buses = windings.length > 1 ? windings.map((each) => grid.from[each]) : [grid.from[k], grid.to[k]];
  const [from, to, third] = buses.map((i) => grid.network.buses[i].number);
  return buses.length > 2 ? { from, to, third } : { from, to };
}

export const study = {
  async run(network, { threads }, context): Promise<StudyResult> {
    const began = performance.now();
    const screen = new OutageScreen(network);
    const { grid, converged, faults, notes } = screen.intact;
    const intact = judgeFlow('Everything in service', screen.intact);
    const findings = [...notes, ...unsolvedEquipment(network)];
    if (!converged) {
      const headline = `The AC flow has no solution even with everything in service. ${faults.at(-1)!.message}`;
      const details = { solveMs: performance.now() - began, outages: [] };
      return studyResult(context, { answered: false, headline, findings, solutions: [intact], details });
    }
    const total = screen.branches.length;
    const outages = await solveAll(
      network,
      screen,
      threads ?? (total < BRANCHES_WORTH_THREADS ? 1 : availableParallelism()),
      context,
    );
    const solveMs = performance.now() - began;
    if (intact.violations.length) {
      findings.push(
        finding(
          `The network has ${count(intact.violations.length, 'violation')} before any outage. Outages are ranked by what they add.`,
        ),
      );
    }
    const byOutcome = Map.groupBy(outages, outcomeOf);
    const harmful = outages.length - (byOutcome.get('Nothing worse')?.length ?? 0);
    const stopped =
      outages.length < total
        ? `Stopped after ${formatNumber(outages.length)} of ${formatNumber(total)}. `
        : '';
    return studyResult(context, {
      answered: !stopped,
      headline: `${stopped}${harmful ? formatNumber(harmful) : 'None'} of ${count(outages.length, 'outage')} ${harmful > 1 ? 'split the network or add violations' : 'splits the network or adds a violation'}.`,
      findings,
      solutions: [intact],
      figures: [...byOutcome].map(([label, members]) => ({ label, value: members.length, decimals: 0 })),
      tables: [rankingTable(grid, outages)],
      details: {
        solveMs,
        outages: outages.map((outage) => ({
          ...endsOf(grid, outage.branch),
          converged: outage.converged,
          splits: outage.cutOff.length > 0,
          severity: outage.severity,
          violations: violationsOf(grid, outage).map(({ kind, message, value, limit }) => ({
            kind,
            message,
            value,
            limit,
          })),
          violationsLeftOut: outage.breachCount - outage.breaches.length,
        })),
      },
    });
  },
} satisfies Study<OutageSettings>;
