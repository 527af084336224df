import type { Figure, Finding, Progress, ResultTable, StudyResult } from '../../../src-shared/results.ts';
import { count, formatNumber } from '../../../src-shared/text.ts';
import { MOST_WHOLE_ROWS } from './state-tables.ts';

const MOST_ROWS = 20;

function valueText(value: number | string | null, decimals?: number): string {
  if (typeof value !== 'number') return value ?? '–';
  return formatNumber(value, decimals ?? (Number.isInteger(value) ? 0 : 2));
}

function aligned(rows: string[][], toRight: boolean[]): string[] {
  const widths = toRight.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    toRight[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

function cutNote(length: number): string[] {
  return length > MOST_ROWS ? [`  … and ${formatNumber(length - MOST_ROWS)} more`] : [];
}

function figureLines(figures: Figure[]): string[] {
  const rows = figures.map(({ label, value, unit, decimals }) => [
    label,
    `${valueText(value, decimals)} ${unit ?? ''}`,
  ]);
  return aligned(rows, [false, false]);
}

function findingLines(title: string, findings: Finding[]): string[] {
  if (findings.length === 0) return [];
  return [
    title,
    ...findings.slice(0, MOST_ROWS).map(({ message }) => `  - ${message}`),
    ...cutNote(findings.length),
  ];
}

function tableLines({ title, columns, rows }: ResultTable, whole = false): string[] {
  if (rows.length === 0) return [];
  const shown = whole ? rows : rows.slice(0, MOST_ROWS);
  const heads = columns.map(({ label, unit }) => (unit ? `${label} (${unit})` : label));
  const cells = shown.map((row) =>
    columns.map(({ decimals }, column) => valueText(row.cells[column], decimals)),
  );
  const numeric = columns.map((_, column) => shown.some((row) => typeof row.cells[column] === 'number'));
  return [title, ...aligned([heads, ...cells], numeric), ...(whole ? [] : cutNote(rows.length))];
}

/** Any study's result as text: the verdict, the best solution's figures, then the detail. */
export function resultLines(result: StudyResult, stateTables: ResultTable[] = []): string[] {
  const best = result.solutions.at(0);
  const figures = new Map(
    [...(best?.figures ?? []), ...result.figures].map((figure) => [figure.label, figure]),
  );
  const violations = best?.violations ?? [];
  const sections = [
    [result.headline],
    figureLines([...figures.values()]),
    findingLines(count(violations.length, 'violation'), violations),
    ...[...(best?.tables ?? []), ...result.tables].map((table) => tableLines(table)),
    ...stateTables.map((table) => tableLines(table, table.rows.length <= MOST_WHOLE_ROWS)),
    findingLines('Notes', result.findings),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index ? ['', ...lines] : lines));
}

export function progressLine({
  message,
  seconds,
  secondsLeft,
  objective,
  bound,
  boundModel,
}: Progress): string {
  const parts = [
    `${formatNumber(seconds)} s${secondsLeft === null ? '' : `, ${formatNumber(secondsLeft)} s left`}`,
    objective !== null && `best ${valueText(objective)}`,
    bound !== null && `${boundModel ?? 'model'} bound ${valueText(bound)}`,
    message,
  ];
  return parts.filter(Boolean).join(' · ');
}
