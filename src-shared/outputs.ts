import type { FileFormat } from './api.ts';

export type OutputKind = 'drawing' | 'report' | 'model';

/** What can be written besides a network. The extension chooses. */
export const OUTPUT_FORMATS: Record<OutputKind, Pick<FileFormat, 'name' | 'extensions'>[]> = {
  drawing: [
    { name: 'SVG drawing', extensions: ['svg'] },
    { name: 'PNG picture', extensions: ['png'] },
  ],
  report: [{ name: 'HTML report', extensions: ['html'] }],
  model: [
    { name: 'MPS model', extensions: ['mps'] },
    { name: 'LP model', extensions: ['lp'] },
  ],
};
