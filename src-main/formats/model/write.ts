import loadHighs from 'highs';
import type { Model } from '../../solver/model.ts';
import { CONSTANT_COLUMN } from './columns.ts';

/** Solvers differ on the sign of a constant in an MPS objective, so it is the cost of a column fixed at 1. */
function withoutOffset(model: Model): Model {
  if (model.costOffset)
    model.addCost([[model.costOffset, model.variable(CONSTANT_COLUMN, 1, 1)], -model.costOffset]);
  return model;
}

const SECTIONS: Record<string, string> = {
  min: 'Minimize',
  st: 'Subject To',
  bin: 'Binaries',
  gen: 'Generals',
};

/** CBC takes the short headings that HiGHS writes for variables, and so solves only the relaxation. */
function portable(lp: string): string {
  return lp
    .replace(/^(bin|gen|semi)\n(?! )/gm, '')
    .replace(/^(min|st|bin|gen)$/gm, (heading) => SECTIONS[heading]);
}

/** Free MPS or CPLEX LP, with the comments at its head. It may add a column to the model. */
export async function writeModel(
  format: 'mps' | 'lp',
  model: Model,
  comments: string[],
): Promise<Uint8Array> {
  const { columns, rows, matrix } = withoutOffset(model);
  for (const { names } of [columns, rows])
    if (new Set(names).size < names.length) throw new Error('The model uses a name twice');
  const size = { numCols: columns.names.length, numRows: rows.names.length };
  const data = {
    ...size,
    colNames: columns.names,
    colCost: columns.cost,
    colLower: columns.lower,
    colUpper: columns.upper,
    integrality: Int32Array.from(columns.integer, Number),
    rowNames: rows.names,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: { format: 'csr' as const, ...size, ...matrix },
  };
  const body = (await loadHighs()).withModel(data, (instance) => {
    instance.options.set({ output_flag: false });
    return format === 'mps' ? instance.exportModel('mps') : Buffer.from(portable(instance.exportModel('lp')));
  });
  const head = comments.map(
    (line) => `${format === 'mps' ? '*' : '\\'} ${line.replace(/[^ -~]/g, '?').slice(0, 240)}\n`,
  );
  return Buffer.concat([Buffer.from(head.join('')), body]);
}
