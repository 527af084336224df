import type { Network } from '../../../src-shared/network.ts';
import { inFile } from '../faults.ts';
import { fileStem, newSummary } from '../format.ts';
import type { Exported, ExportOptions, Imported } from '../format.ts';
import { Budget, checkFileSize } from '../limits.ts';
import { caseAmong, flatten, take, textField } from '../matpower/fields.ts';
import { fieldsOf } from '../matpower/from-network.ts';
import { networkOf } from '../matpower/to-network.ts';
import { COLUMN_NAMES } from './elements.ts';
import { readVariables } from './read.ts';
import { writeStruct } from './write.ts';

export function read(fileName: string, bytes: Uint8Array): Imported {
  return inFile(fileName, () => {
    checkFileSize(bytes);
    const summary = newSummary();
    const budget = new Budget();
    const fields = flatten(caseAmong(readVariables(bytes, budget, summary)), budget, summary);
    for (const [name, field] of fields) {
      const names = take(fields, `${COLUMN_NAMES}.${name}`)?.rows[0]?.[0];
      if (typeof names === 'string') field.columnNames = names.split(' ');
    }
    return { network: networkOf(fields, { name: fileStem(fileName), description: '' }, summary), summary };
  });
}

export function write(fileName: string, network: Network, { plan, comments }: ExportOptions): Exported {
  const { fields, notes, frozenNotes } = fieldsOf(network, plan, {
    name: fileStem(fileName),
    description: '',
  });
  for (const [name, { columnNames }] of [...fields])
    if (columnNames) fields.set(`${COLUMN_NAMES}.${name}`, textField(columnNames.join(' ')));
  const remarks = [...comments, ...frozenNotes];
  if (plan && remarks.length) fields.set('description', textField(remarks.join('\n')));
  return { bytes: writeStruct(fields), notes };
}
