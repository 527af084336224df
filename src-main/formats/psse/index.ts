import type { Network } from '../../../src-shared/network.ts';
import { decodeText } from '../decode.ts';
import { inFile } from '../faults.ts';
import { fileStem, newSummary } from '../format.ts';
import type { Exported, ExportOptions, Imported } from '../format.ts';
import { readRaw } from './read.ts';
import { writeRaw } from './write.ts';

export function read(fileName: string, bytes: Uint8Array): Imported {
  const summary = newSummary();
  return {
    network: inFile(fileName, () => readRaw(decodeText(bytes, summary), fileStem(fileName), summary)),
    summary,
  };
}

export function write(fileName: string, network: Network, { comments }: ExportOptions): Exported {
  const { text, notes } = inFile(fileName, () => writeRaw(network, comments));
  return { bytes: new TextEncoder().encode(text), notes };
}
