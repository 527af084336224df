import type { CostCurve } from '../../src-shared/network.ts';

export interface CostSegment {
  widthMw: number;
  pricePerMwh: number;
}

/** The cost of an hour at this output. A piecewise curve goes on along its end segments. */
export function hourlyCost(curve: CostCurve | null, mw: number): number {
  if (!curve) return 0;
  const { model, values } = curve;
  if (model === 'polynomial') return values.reduce((total, coefficient) => total * mw + coefficient, 0);
  if (values.length < 4) return values[1] ?? 0;
  let at = 0;
  while (at + 4 < values.length && mw > values[at + 2]) at += 2;
  const width = values[at + 2] - values[at];
  return values[at + 1] + (width ? ((values[at + 3] - values[at + 1]) * (mw - values[at])) / width : 0);
}

/** The curve from `lowMw` to `highMw` in straight pieces: exact where it is linear or piecewise, else by chords. */
export function costSegments(
  curve: CostCurve | null,
  lowMw: number,
  highMw: number,
  chords: number,
): CostSegment[] {
  if (!(highMw > lowMw)) return [];
  let inner: number[] = [];
  if (curve?.model === 'piecewise')
    inner = curve.values.filter((mw, at) => at % 2 === 0 && mw > lowMw && mw < highMw);
  else if (curve?.values.slice(0, -2).some((coefficient) => coefficient !== 0)) {
    inner = Array.from({ length: chords - 1 }, (_, at) => lowMw + ((highMw - lowMw) * (at + 1)) / chords);
  }
  const ends = [...new Set([lowMw, ...inner, highMw])];
  return ends.slice(1).map((end, at) => ({
    widthMw: end - ends[at],
    pricePerMwh: (hourlyCost(curve, end) - hourlyCost(curve, ends[at])) / (end - ends[at]),
  }));
}
