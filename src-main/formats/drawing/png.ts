import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Exported } from '../format.ts';
import type { Drawing } from './svg.ts';

/** Twice the drawing's size is sharp in print. Beyond this many pixels, viewers begin to refuse a file. */
const MOST_PIXELS = 30e6;
const BEYOND_THE_FONT = /[^\P{L}\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Common}]/u;

const packaged = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));
let loaded: Promise<void> | undefined;

/** It brings its own font, so the picture is the same on every machine. */
export async function drawPng({ svg, width, height, notes }: Drawing): Promise<Exported> {
  await (loaded ??= initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm')));
  const fontBuffers = ['Medium', 'SemiBold'].map((weight) => packaged(`inter-ui/web/Inter-${weight}.woff2`));
  const renderer = new Resvg(svg.source, {
    fitTo: { mode: 'zoom', value: Math.min(2, Math.sqrt(MOST_PIXELS / (width * height))) },
    font: { fontBuffers, defaultFontFamily: 'Inter' },
  });
  const image = renderer.render();
  const bytes = image.asPng();
  image.free();
  renderer.free();
  const letters = 'A PNG file shows only Latin, Greek and Cyrillic letters. An SVG file keeps the others.';
  return { bytes, notes: BEYOND_THE_FONT.test(svg.source) ? [...notes, letters] : notes };
}
