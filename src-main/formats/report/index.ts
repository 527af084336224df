import { applyChanges } from '../../../src-shared/changes.ts';
import type { Network } from '../../../src-shared/network.ts';
import { proofOf } from '../../../src-shared/result-words.ts';
import type { ResultTable, Solution, StudyResult } from '../../../src-shared/results.ts';
import { STUDIES } from '../../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../../src-shared/studies/index.ts';
import { count, formatNumber, listed } from '../../../src-shared/text.ts';
import { drawSvg } from '../drawing/svg.ts';
import type { Exported } from '../format.ts';
import { markup } from '../markup.ts';
import type { Content, Markup } from '../markup.ts';
import { chartMarkup } from './chart.ts';
import { marginCharts, marginTable } from './margins.ts';
import { networkFacts, settingTable } from './question.ts';
import { STYLE } from './style.ts';
import { factList, figureGrid, findingList, tableMarkup } from './tables.ts';

export interface ReportInput {
  study: StudyId;
  network: Network;
  settings: Settings;
  result: StudyResult;
  /** The one of the result's solutions that the report is about, or null where it has none. */
  solution: Solution | null;
  isBest: boolean;
  /** ISO 8601. */
  finishedAt: string;
  /** The project has changed since. */
  stale: boolean;
  /** The outage screen of the plan. */
  outages: StudyResult | null;
  version: string;
  command: string;
}

/** Shrunk to the width of a page, its labels can still be read, and it fits under the verdict. */
const DRAWING_FRAME = { width: 960, height: 720, title: null };
/** A plan's own tables are its bill of materials, so they are never cut. */
const MOST_STUDY_ROWS = 100;
/** A longer table goes to the end, so that it does not bury the verdict's reasons. */
const MOST_ROWS_IN_TEXT = 30;
const MOST_OUTAGES = 8;

function section(title: string, ...contents: Content[]): Content {
  const body = markup`${contents}`;
  return body.source !== '' && markup`<section><h2>${title}</h2>\n${body}</section>\n`;
}

/** A study without plans asks something else, which a verdict on the network must not seem to answer. */
function badge({ study, result, solution }: ReportInput): [tone: string, label: string] {
  if (!solution) return result.answered ? ['plain', 'Result'] : ['bad', 'No answer'];
  if (!solution.ac && solution.linear) return ['plain', 'Not confirmed in AC'];
  if (STUDIES[study].plans) return solution.acValid ? ['good', 'Valid in AC'] : ['bad', 'Not valid in AC'];
  return solution.acValid
    ? ['plain', 'The network as drawn is valid in AC']
    : ['bad', 'The network as drawn is not valid in AC'];
}

function verdict(input: ReportInput): Markup {
  const { result, solution, isBest, outages } = input;
  const headline = isBest
    ? result.headline
    : `${solution?.label}, one of ${result.solutions.length} that the run kept. Its answer is another, ${result.solutions[0].label}: ${result.headline}`;
  const [tone, label] = badge(input);
  return markup`<p class="verdict ${tone}"><strong>${label}</strong><span>${headline}</span></p>${outages && markup`<p class="muted">When one branch at a time is lost: ${outages.headline}</p>`}`;
}

function caption({ result, solution }: ReportInput): Content {
  const which = result.solutions.length > 1 && `${solution?.label}. `;
  const state = solution?.ac ?? solution?.linear;
  const key =
    state &&
    (state.buses[0]?.price === undefined
      ? 'Voltages are in p.u. Low and high are near a limit of the bus, and under and over are beyond it.'
      : 'Buses show their price for one more MWh.');
  return (which || key) && markup`<figcaption><span>${which}${key}</span></figcaption>`;
}

function tables({ result, solution }: ReportInput): { inText: Content; atEnd: Content; pointer: Content } {
  const own = solution?.tables ?? [];
  const all = [...own, ...result.tables];
  const long = all.filter(({ rows }) => rows.length > MOST_ROWS_IN_TEXT);
  const body = (table: ResultTable): Markup =>
    table.rows.length
      ? tableMarkup(table, own.includes(table) ? Infinity : MOST_STUDY_ROWS)
      : markup`<p>Nothing.</p>`;
  const titles = listed(
    long.map(({ title }) => `"${title}"`),
    Infinity,
  );
  return {
    inText: all.map((table) => !long.includes(table) && section(table.title, body(table))),
    atEnd: long.map((table) =>
      section(
        table.title,
        markup`<div class="${table.columns.length <= 3 && 'narrow'}">${body(table)}</div>`,
      ),
    ),
    pointer: titles && markup`<p class="muted">See ${titles} at the end.</p>`,
  };
}

function acCheck(solved: Network, { acValid, ac, linear, violations }: Solution): Content {
  const found = count(violations.length, 'violation');
  const sentence = acValid
    ? 'The full AC equations were solved for exactly this network, and every limit is met.'
    : ac
      ? `The full AC equations were solved for exactly this network, with ${found}.`
      : linear
        ? `There is no AC solution to show. The drawing comes from a linear model${violations.length ? `, and the check found ${found}` : ''}.`
        : 'The AC equations have no solution that could be found.';
  return [
    markup`<p class="lead">${sentence}</p>`,
    findingList(violations),
    ac &&
      markup`<h3>Margins</h3><p class="lead muted">In the state that is drawn. A margin below zero is a broken limit.</p>${tableMarkup(marginTable(solved, ac))}`,
  ];
}

/** The order says what the severity says, and a column of nothing but zeros says nothing. */
function forReaders(table: ResultTable): ResultTable {
  const isKept = table.columns.map(
    ({ label }, at) => label !== 'Severity' && table.rows.some(({ cells }) => cells[at]),
  );
  const kept = <T>(items: T[]): T[] => items.filter((_, at) => isKept[at]);
  return {
    ...table,
    columns: kept(table.columns),
    rows: table.rows.map((row) => ({ ...row, cells: kept(row.cells) })),
  };
}

function outageScreen({ headline, findings, figures, tables }: StudyResult): Content {
  return [
    markup`<p class="lead"><strong>${headline}</strong> Each branch was taken out in turn and the rest solved in AC, in the state that is drawn, with emergency ratings, the normal voltage limits and no redispatch. The plan had to withstand this only if the settings say so.</p>`,
    figures.length > 1 && figureGrid(figures),
    findingList(findings),
    // With only its name and outcome left, no outage did any harm.
    tables
      .map(forReaders)
      .map(
        (table) =>
          table.columns.length > 2 && markup`<h3>${table.title}</h3>${tableMarkup(table, MOST_OUTAGES)}`,
      ),
  ];
}

function proof({ study, result, solution, isBest }: ReportInput): Content {
  const { optimization, findings } = result;
  const checked = solution?.acValid
    ? 'Every limit holds in a full AC solve, for the data and the cases that this report names.'
    : 'Nothing here is shown to meet every limit in AC.';
  return [
    factList([
      ['That it works', checked],
      [
        'That it is the best',
        optimization &&
          (isBest ? proofOf(study, optimization) : "That is not claimed: this is not the run's answer."),
      ],
      [
        'Not studied',
        'Only balanced steady states were solved. Short circuits, protection, stability and harmonics were not, and the data were taken as given.',
      ],
    ]),
    findings.length > 0 &&
      markup`<h3>Notes from the study${!isBest && ', on its answer'}</h3>${findingList(findings)}`,
  ];
}

function plots({ result, solution, isBest }: ReportInput, solved: Network): Content {
  const own = isBest ? result.charts : [];
  const general = solution?.ac ? marginCharts(solved, solution.ac) : [];
  return [...general.filter(({ yLabel }) => !own.some((chart) => chart.yLabel === yLabel)), ...own].map(
    chartMarkup,
  );
}

function reproduction({ study, settings, result, version, command, stale }: ReportInput): Content {
  // A line may break between flags, but not at the hyphens inside one.
  const parts = command.split(/ (?=--)/).map((part) => markup`<span>${part}</span> `);
  return [
    markup`<p class="lead">Gridwright ${version} took ${formatNumber(result.seconds, 1)} s. This command asks the same question:</p><pre>${parts}</pre>`,
    stale &&
      markup`<p><strong>The project has been edited since this run,</strong> and the command would solve it as it is now.</p>`,
    ['feasible', 'no-solution'].includes(result.optimization?.status ?? '') &&
      markup`<p class="muted">A search that was ended by the clock or by hand, or that went on from an earlier plan, may end on another plan when it is repeated.</p>`,
    settingTable(study, settings, true),
  ];
}

/** One HTML file that needs no other, and runs no script. It knows results, and no study in particular. */
export function writeReport(input: ReportInput): Exported {
  const { study, network, settings, result, solution, isBest, outages, finishedAt } = input;
  const { title, question } = STUDIES[study];
  const { name } = network.properties;
  const solved = applyChanges(network, solution?.changes ?? []).network;
  const drawing = drawSvg(network, solution, DRAWING_FRAME);
  const figures = new Map(
    [...(solution?.figures ?? []), ...(isBest ? result.figures : [])].map((figure) => [figure.label, figure]),
  );
  const { inText, atEnd, pointer } = tables(input);
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name}: ${title}</title><style>${STYLE}</style></head><body><main>
<header><p class="muted">${title} · ${finishedAt.slice(0, 16).replace('T', ' ')} UTC</p><h1>${name}</h1><p>${question}</p></header>
${verdict(input)}<figure class="drawing">${drawing.svg}${caption(input)}</figure>
${[
  section('In figures', figureGrid([...figures.values()]), pointer),
  inText,
  section('The question and its assumptions', networkFacts(network), settingTable(study, settings, false)),
  section('The AC check', solution && acCheck(solved, solution)),
  section('Outages', outages && outageScreen(outages)),
  section('Plots', plots(input, solved)),
  section('What is proven, and what is not', proof(input)),
  section('To reproduce this', reproduction(input)),
  atEnd,
]}</main></body></html>
`;
  return { bytes: new TextEncoder().encode(page.source), notes: drawing.notes };
}
