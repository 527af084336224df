/** JSON has no infinities and no NaN, and limits need them. */
const NUMBER_TAG = '$number';

export function encode(message: unknown): string {
  return JSON.stringify(message, (_key, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? { [NUMBER_TAG]: String(value) } : value,
  );
}

export function decode(text: string): unknown {
  // A reviver makes parsing several times slower, so it is used only where there is work for it.
  if (!text.includes(NUMBER_TAG)) return JSON.parse(text);
  return JSON.parse(text, (_key, value: unknown) =>
    typeof value === 'object' && value !== null && NUMBER_TAG in value ? Number(value[NUMBER_TAG]) : value,
  );
}
