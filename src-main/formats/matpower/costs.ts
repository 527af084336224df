import type { ImportSummary } from '../../../src-shared/api.ts';
import type { CostCurve, Generator } from '../../../src-shared/network.ts';
import { count } from '../../../src-shared/text.ts';
import { rowFault, tableField } from './fields.ts';
import type { Field, Fields } from './fields.ts';

const MODELS = ['piecewise', 'polynomial'] as const;
const FREE: CostCurve = { model: 'polynomial', startup: 0, shutdown: 0, values: [0, 0] };

export function readCosts(fields: Fields, generators: Generator[], summary: ImportSummary): void {
  const field = fields.get('gencost');
  if (!field) return;
  const { length } = field.rows;
  if (length && (field.form !== 'matrix' || ![1, 2].includes(length / generators.length))) {
    summary.leftOut.push(
      `Operating costs: gencost has ${count(length, 'row')} for ${count(generators.length, 'generator')}. ` +
        'It is kept for export, but not used.',
    );
    return;
  }
  fields.delete('gencost');
  (field.rows as number[][]).forEach(([code, startup, shutdown, n, ...rest], index) => {
    const fault = (cause: string): Error => rowFault('gencost', field, index, cause);
    const model = MODELS[code - 1];
    if (!model) throw fault(`The cost model is ${code}, but must be 1 or 2.`);
    const needed = model === 'piecewise' ? 2 * n : n;
    if (!Number.isInteger(n) || n < 0 || needed > rest.length)
      throw fault(`The curve announces ${needed} values, but the row has ${rest.length}.`);
    const values = rest.slice(0, needed);
    if (![startup, shutdown, ...values].every(Number.isFinite)) throw fault('A cost is not a finite number.');
    const key = index < generators.length ? 'activeCost' : 'reactiveCost';
    generators[index % generators.length][key] = { model, startup, shutdown, values };
  });
}

/** `gencost` needs a row for every generator or for none, so one with no curve gets a cost of 0. */
export function costField(generators: Generator[]): Field | null {
  const hasReactive = generators.some((unit) => unit.reactiveCost);
  if (!hasReactive && !generators.some((unit) => unit.activeCost)) return null;
  const curves = [
    ...generators.map((unit) => unit.activeCost ?? FREE),
    ...(hasReactive ? generators.map((unit) => unit.reactiveCost ?? FREE) : []),
  ];
  const width = curves.reduce((most, { values }) => Math.max(most, values.length), 0);
  const rows = curves.map(({ model, startup, shutdown, values }) => [
    MODELS.indexOf(model) + 1,
    startup,
    shutdown,
    model === 'piecewise' ? Math.floor(values.length / 2) : values.length,
    ...Array.from({ length: width }, (_, k) => values[k] ?? 0),
  ]);
  return { ...tableField(rows), heading: 'model\tstartup\tshutdown\tn\tpoints or coefficients' };
}

export function isFree(curve: CostCurve | null): boolean {
  return (
    !curve ||
    (curve.model === 'polynomial' && !curve.startup && !curve.shutdown && !curve.values.some(Boolean))
  );
}
