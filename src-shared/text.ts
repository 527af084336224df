export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Grouped digits with a fixed number of decimals, the same in every locale. */
export function formatNumber(value: number, decimals = 0): string {
  const text = value.toLocaleString('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return /^-[0.]+$/.test(text) ? text.slice(1) : text;
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(number)} ${number === 1 ? noun : plural}`;
}

/** "a, b and c", cut short with "and 4 more" past `most` items. */
export function listed(items: readonly string[], most = 6): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** The unit of construction costs, such as "k€". It is empty where the file names no currency. */
export function costUnitLabel({ currency, costUnit }: { currency: string; costUnit: number }): string {
  const prefix = { 1: '', 1e3: 'k', 1e6: 'M' }[costUnit] ?? `× ${formatNumber(costUnit)} `;
  return currency ? prefix + currency : '';
}
