import type { Bus } from '../network.ts';

const LIGHT = {
  paper: '#f7f8fa',
  ink: '#23262f',
  faint: '#646b7a',
  accent: '#4f56d6',
  candidate: '#a0a7b5',
  idle: '#b4bac6',
  chosen: '#0a9a72',
  first: '#1f77c9',
  second: '#d9730d',
  violation: '#d42a47',
  /** From the highest level down. */
  levels: ['#3d4659', '#2a7fc9', '#b5791f', '#9a5bc4', '#b9587f', '#58909b'],
  loading: ['#66748c', '#2a7fc9', '#e09a12', '#d42a47'],
  voltage: ['#d42a47', '#e09a12', '#3d4659', '#45a6e0', '#9440d1'],
  /** From the cheapest up. */
  prices: ['#35b3c4', '#2a7fc9', '#5a4fc0', '#b0479f', '#e0700f'],
};

const DARK: Palette = {
  paper: '#101116',
  ink: '#e4e6ec',
  faint: '#969cab',
  accent: '#8f96ff',
  candidate: '#5a6171',
  idle: '#4b5160',
  chosen: '#2fd0a0',
  first: '#57a9f5',
  second: '#f59b42',
  violation: '#ff5c77',
  levels: ['#c3c9d8', '#57a9f5', '#dba653', '#bd8be3', '#e089ac', '#7db8c4'],
  loading: ['#8794ad', '#57a9f5', '#f2b43c', '#ff5c77'],
  voltage: ['#ff5c77', '#f2b43c', '#c3c9d8', '#62c2f7', '#c084fc'],
  prices: ['#5fd6e3', '#57a9f5', '#9a8cf5', '#e583d2', '#f59b42'],
};

export type Palette = typeof LIGHT;
export const paletteFor = (dark: boolean): Palette => (dark ? DARK : LIGHT);

export const LOADING_BANDS = ['< 50', '50–80', '80–100', '> 100'];
export const VOLTAGE_BANDS = ['under', 'low', 'fine', 'high', 'over'];

/** So that a value at its limit is not drawn as beyond it. */
const TOLERANCE = 1e-4;

export function loadingBand(loading: number): number {
  return [0.5, 0.8, 1 + TOLERANCE].filter((edge) => loading > edge).length;
}

/** Low and high are the outer sixths of the bus's own band. */
export function voltageBand(vm: number, { vmin, vmax }: Bus): number {
  const margin = Math.min(0.03, (vmax - vmin) / 6);
  if (vm < vmin - TOLERANCE) return 0;
  if (vm > vmax + TOLERANCE) return 4;
  return vm < vmin + margin ? 1 : vm > vmax - margin ? 3 : 2;
}
