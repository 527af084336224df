import type { Look } from './scene.ts';

interface BranchStroke {
  /** As a multiple of an existing branch's. */
  width: number;
  /** Higher layers lie on top. */
  layer: number;
  /** A dash and a gap, in pixels. */
  dashes?: [number, number];
}

export const BRANCH_STROKES: Record<Look, BranchStroke> = {
  existing: { width: 1, layer: 1 },
  candidate: { width: 0.65, layer: 0, dashes: [5, 4] },
  required: { width: 1, layer: 1, dashes: [7, 4] },
  forbidden: { width: 0.65, layer: 0, dashes: [1.5, 4] },
  open: { width: 1, layer: 0, dashes: [2, 3] },
  chosen: { width: 1.4, layer: 2 },
  first: { width: 2, layer: 2 },
  second: { width: 2, layer: 2, dashes: [11, 4] },
};

/** It reaches this many widths of an existing branch to each side. */
export const CHOSEN_HALO = { reach: 2.5, opacity: 0.3 };
