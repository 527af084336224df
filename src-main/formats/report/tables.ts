import { showCell } from '../../../src-shared/result-words.ts';
import type { Figure, Finding, ResultTable } from '../../../src-shared/results.ts';
import { count } from '../../../src-shared/text.ts';
import { markup } from '../markup.ts';
import type { Content, Markup } from '../markup.ts';

const MOST_FINDINGS = 25;
const MOST_UNBROKEN_ROWS = 10;
/** Text that is no longer than this stays on one line, so that a column of sentences takes the slack. */
const SHORT_TEXT = 24;

function cutNote(length: number, most: number, noun: string): Content {
  return length > most && markup`<p class="muted">And ${count(length - most, `more ${noun}`)}.</p>`;
}

export function tableMarkup({ columns, rows }: Omit<ResultTable, 'title'>, most = Infinity): Markup {
  const shown = rows.slice(0, most);
  const classes = columns.map((_, column) => {
    const cells = shown.map((row) => row.cells[column]);
    if (columns[column].decimals !== undefined || cells.some((cell) => typeof cell === 'number'))
      return 'number';
    return cells.every((cell) => String(cell).length <= SHORT_TEXT) ? 'short' : 'text';
  });
  const heads = columns.map(
    ({ label, unit }, at) =>
      markup`<th class="${classes[at]}">${label}${unit && markup` <span class="unit">${unit}</span>`}</th>`,
  );
  const body = shown.map(
    ({ cells }) =>
      markup`<tr>${columns.map(({ decimals }, at) => markup`<td class="${classes[at]}">${showCell(cells[at], decimals) || '–'}</td>`)}</tr>\n`,
  );
  return markup`<table class="${shown.length <= MOST_UNBROKEN_ROWS && 'whole'}"><thead><tr>${heads}</tr></thead><tbody>\n${body}</tbody></table>${cutNote(rows.length, most, 'row')}`;
}

export function findingList(findings: readonly Pick<Finding, 'message'>[]): Content {
  const items = findings.slice(0, MOST_FINDINGS).map(({ message }) => markup`<li>${message}</li>\n`);
  return items.length > 0 && markup`<ul>${items}</ul>${cutNote(findings.length, MOST_FINDINGS, 'item')}`;
}

export function figureGrid(figures: readonly Figure[]): Content {
  const tiles = figures.map(
    ({ label, value, unit, decimals, hint }) =>
      markup`<div><dt>${label}</dt><dd>${showCell(value, decimals)} <span class="unit">${unit}</span>${hint && markup`<small>${hint}</small>`}</dd></div>\n`,
  );
  return tiles.length > 0 && markup`<dl class="figures">${tiles}</dl>`;
}

export function factList(facts: readonly [string, Content][]): Markup {
  const rows = facts.map(([label, text]) => !!text && markup`<tr><th>${label}</th><td>${text}</td></tr>\n`);
  return markup`<table class="facts whole"><tbody>${rows}</tbody></table>`;
}
