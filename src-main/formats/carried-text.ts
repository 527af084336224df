import { InputError } from '../../src-shared/errors.ts';
import type { Bus } from '../../src-shared/network.ts';

type Carried = Bus['carried'];

const LONGEST = 100_000;

/** JSON, in which a number that JSON lacks is written as `{"number":"NaN"}`. Nothing carried is ''. */
export function carriedToText(carried: Carried): string {
  if (!Object.keys(carried).length) return '';
  return JSON.stringify(carried, (_, value: unknown) => {
    if (Object.is(value, -0)) return { number: '-0' };
    return typeof value === 'number' && !Number.isFinite(value) ? { number: String(value) } : value;
  });
}

export function carriedFromText(text: string): Carried {
  const fault = (): InputError => new InputError('carried data as an export writes them');
  const numberOf = (value: unknown): number => {
    if (typeof value === 'number') return value;
    const written = (value as { number?: unknown } | null)?.number;
    if (typeof written !== 'string') throw fault();
    return Number(written);
  };
  if (!text) return {};
  if (!text.startsWith('{') || text.length > LONGEST) throw fault();
  let parsed: object;
  try {
    parsed = JSON.parse(text) as object;
  } catch {
    throw fault();
  }
  const carried: Carried = {};
  for (const [key, value] of Object.entries(parsed) as [string, unknown][]) {
    if (key === '__proto__') throw fault();
    carried[key] =
      typeof value === 'string' ? value : Array.isArray(value) ? value.map(numberOf) : numberOf(value);
  }
  return carried;
}
