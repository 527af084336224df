import { FONT_FAMILY } from '../../src-shared/drawing/pen.ts';
import type { Column } from './grid.ts';

const SAMPLED_ROWS = 150;

const ruler = new OffscreenCanvas(1, 1).getContext('2d')!;

function headingWidth(text: string): number {
  ruler.font = `500 11px ${FONT_FAMILY}`;
  return ruler.measureText(text).width;
}

export function columnWidth<R>(column: Column<R>, rows: readonly R[]): number {
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  let longest = column.label === 'Name' ? 14 : 0;
  for (let index = rows.length - 1; index >= 0; index -= stride)
    longest = Math.max(longest, column.text(rows[index]).length);
  // The padding is 20 px. The rest is for tabular figures and signs, which a canvas sets narrower.
  const heading = headingWidth(`${column.label} ${column.unit ?? ''}`.trim()) + 25;
  return Math.ceil(Math.min(720, Math.max(56, heading, (longest > 30 ? 6.3 : 7.2) * longest + 20)));
}
