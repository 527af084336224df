import type { Network } from '../../src-shared/network.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import type { Solution, StudyResult } from '../../src-shared/results.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import { writeDrawing } from '../formats/drawing/index.ts';
import type { Exported } from '../formats/format.ts';
import { writeReport } from '../formats/report/index.ts';
import { loadStudy } from '../studies/index.ts';
import { commandOf } from './command.ts';
import type { Answer, Subject } from './exchange.ts';
import { appVersion } from './paths.ts';
import { exportModel } from './solver-exchange.ts';
import type { Question } from './solver-exchange.ts';

/** After this long, a report makes do with the outages that it has, and says so. */
const OUTAGE_SCREEN_MS = 60_000;

/** A study's `vmin` and `vmax` replace every bus's own, so colours and margins must follow them. */
function asJudged({ network, asked, answer }: Subject): { network: Network; solution: Solution | null } {
  const { vmin, vmax } = asked?.settings ?? {};
  const band = { ...(typeof vmin === 'number' && { vmin }), ...(typeof vmax === 'number' && { vmax }) };
  const solution = answer?.solution ?? null;
  return {
    network: { ...network, buses: network.buses.map((bus) => ({ ...bus, ...band })) },
    solution: solution && {
      ...solution,
      changes: solution.changes.map((change) =>
        change.table === 'buses' && change.row ? { ...change, row: { ...change.row, ...band } } : change,
      ),
    },
  };
}

async function screenOutages(network: Network, { changes }: Solution): Promise<StudyResult> {
  const startedAt = Date.now();
  return (await loadStudy('outages')).run(
    plannedNetwork(network, changes),
    STUDIES.outages.settings.parse({}),
    {
      startedAt,
      startFrom: null,
      stopRequested: () => Date.now() > startedAt + OUTAGE_SCREEN_MS,
      report() {},
      keep() {},
    },
  );
}

async function report(question: Question, file: string, answer: Answer): Promise<Exported> {
  const { study, network, settings } = question;
  const { solution, result } = answer;
  const { solutionFile } = result.details;
  return writeReport({
    ...question,
    ...answer,
    outages: STUDIES[study].plans && solution?.ac ? await screenOutages(network, solution) : null,
    version: appVersion(),
    command: commandOf(study, file, settings, typeof solutionFile === 'string' ? solutionFile : null),
  });
}

/** A drawing, a report or a model. The caller has checked that the subject has what the extension needs. */
export function render(extension: string, subject: Subject): Promise<Exported> {
  const { asked, answer } = subject;
  if (extension === 'mps' || extension === 'lp')
    return exportModel(extension, { ...asked!, network: subject.network }, asked!.file);
  const { network, solution } = asJudged(subject);
  if (extension === 'html') return report({ ...asked!, network }, asked!.file, { ...answer!, solution });
  return writeDrawing(extension, network, solution);
}
