import type { Network } from '../../../src-shared/network.ts';
import type { Solution } from '../../../src-shared/results.ts';
import { count } from '../../../src-shared/text.ts';
import type { Exported } from '../format.ts';
import { drawSvg } from './svg.ts';

const LONGEST_TITLE = 50;

/** A picture travels without its result, so it carries the verdict itself. */
function titleOf({ properties: { name } }: Network, solution: Solution | null): string {
  const short = name.length > LONGEST_TITLE ? `${name.slice(0, LONGEST_TITLE - 1)}…` : name;
  if (!solution) return short;
  const { label, acValid, violations } = solution;
  const fault = violations.length ? count(violations.length, 'violation') : 'not checked in AC';
  return `${short} · ${label} · ${acValid ? 'valid in AC' : fault}`;
}

export async function writeDrawing(
  extension: string,
  network: Network,
  solution: Solution | null,
): Promise<Exported> {
  const side = Math.min(8000, Math.max(1600, 200 * Math.sqrt(network.buses.length)));
  const drawing = drawSvg(network, solution, {
    width: side,
    height: side,
    title: titleOf(network, solution),
  });
  if (extension === 'png') return (await import('./png.ts')).drawPng(drawing);
  return { bytes: new TextEncoder().encode(drawing.svg.source), notes: drawing.notes };
}
