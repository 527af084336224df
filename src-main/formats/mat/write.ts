import { deflateSync } from 'node:zlib';
import type { Cell, Field, Fields } from '../matpower/fields.ts';
import { CLASS, HEADER_BYTES, TYPE } from './elements.ts';

const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

function element(type: number, data: Buffer): Buffer {
  return Buffer.concat([words(type, data.length), data, Buffer.alloc(-data.length & 7)]);
}

function array(kind: number, height: number, width: number, parts: Buffer[], name = ''): Buffer {
  const head = [
    element(TYPE.uint32, words(kind, 0)),
    element(TYPE.int32, words(height, width)),
    element(TYPE.int8, Buffer.from(name, 'latin1')),
  ];
  return element(TYPE.matrix, Buffer.concat(head.concat(parts)));
}

function numbers(height: number, width: number, values: Cell[]): Buffer {
  const data = Buffer.from(Float64Array.from(values, Number).buffer);
  return array(CLASS.double, height, width, [element(TYPE.double, data)]);
}

function cell(value: Cell): Buffer {
  if (typeof value === 'number') return numbers(1, 1, [value]);
  const characters = element(TYPE.utf16, Buffer.from(value, 'utf16le'));
  return array(CLASS.char, Math.min(1, value.length), value.length, [characters]);
}

function table({ form, rows }: Field, emptyWidth: number): Buffer {
  if (form === 'text') return cell(rows[0][0]);
  const width = rows[0]?.length ?? emptyWidth;
  const downColumns = Array.from({ length: width }, (_, j) => rows.map((row) => row[j])).flat();
  if (form === 'matrix') return numbers(rows.length, width, downColumns);
  return array(CLASS.cell, rows.length, width, downColumns.map(cell));
}

function struct(fields: [path: string[], Field][], name?: string): Buffer {
  const groups = [...Map.groupBy(fields, ([path]) => path[0])];
  const nameBytes = Math.max(63, ...groups.map(([key]) => key.length)) + 1;
  const names = Buffer.from(groups.map(([key]) => key.padEnd(nameBytes, '\0')).join(''), 'latin1');
  const values = groups.map(([, members]) => {
    const [[path, field]] = members;
    if (path.length === 1) return table(field, field.heading?.split('\t').length ?? 0);
    return struct(members.map(([inner, each]) => [inner.slice(1), each]));
  });
  // Readers expect the length of the names in the short form of an element.
  const head = [words((4 << 16) | TYPE.int32, nameBytes), element(TYPE.int8, names)];
  return array(CLASS.struct, 1, 1, [...head, ...values], name);
}

/** A compressed little-endian file with one variable, `mpc`. */
export function writeStruct(fields: Fields): Uint8Array {
  const title = 'MATLAB 5.0 MAT-file, written by Gridwright'.padEnd(HEADER_BYTES - 12);
  const header = Buffer.from(`${title}${'\0'.repeat(8)}\0\x01IM`, 'latin1');
  const packed = deflateSync(
    struct(
      [...fields].map(([name, field]) => [name.split('.'), field]),
      'mpc',
    ),
  );
  return Buffer.concat([header, words(TYPE.compressed, packed.length), packed]);
}
