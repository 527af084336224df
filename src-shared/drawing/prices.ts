import type { FlowState } from '../results.ts';
import { formatNumber } from '../text.ts';

/** Equal bands from the lowest nodal price to the highest. */
export interface PriceScale {
  title: string;
  names: string[];
  bandOf(price: number): number;
  show(price: number): string;
}

const BANDS = 5;
/** As a share of the highest. Prices that differ by less are drawn as one. */
const LEAST_SPREAD = 1e-3;

/** Null where the flow has no prices. */
export function priceScale(flow: FlowState | null, currency: string): PriceScale | null {
  const prices = Float64Array.from(flow?.buses.flatMap(({ price }) => price ?? []) ?? []).sort();
  if (!prices.length) return null;
  const [low, high] = [prices[0], prices[prices.length - 1]];
  const title = currency ? `Price, ${currency}/MWh` : 'Price per MWh';
  const show = (price: number): string => `${formatNumber(price, 2)} ${currency}`.trim();
  if (high - low <= LEAST_SPREAD * Math.max(-low, high, 1))
    return { title, show, names: [formatNumber(low, 2)], bandOf: () => 0 };
  const width = (high - low) / BANDS;
  const edge = (band: number): string =>
    formatNumber(low + band * width, Math.max(0, Math.ceil(-Math.log10(width / 2))));
  return {
    title,
    show,
    names: Array.from(
      { length: BANDS },
      (_, band) => `${edge(band)}${low < 0 ? ' to ' : '–'}${edge(band + 1)}`,
    ),
    bandOf: (price) => Math.min(BANDS - 1, Math.floor((price - low) / width)),
  };
}
