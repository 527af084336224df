import { inflateSync } from 'node:zlib';
import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { quoted } from '../faults.ts';
import { checkNesting, MAX_FIELDS, MAX_UNPACKED_BYTES, unpacksTooFar } from '../limits.ts';
import type { Budget } from '../limits.ts';
import { buildGrid, buildMatrix, EMPTY, text } from '../matlab/values.ts';
import type { Value } from '../matlab/values.ts';
import { CLASS, HEADER_BYTES, TYPE } from './elements.ts';

interface Element {
  type: number;
  data: Buffer;
}

interface Numbers {
  length: number;
  at: (index: number) => number;
}

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;
const NUMBER_TYPES: Partial<Record<number, [size: number, get: Getter]>> = {
  1: [1, (view, at) => view.getInt8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, little) => view.getInt16(at, little)],
  4: [2, (view, at, little) => view.getUint16(at, little)],
  5: [4, (view, at, little) => view.getInt32(at, little)],
  6: [4, (view, at, little) => view.getUint32(at, little)],
  7: [4, (view, at, little) => view.getFloat32(at, little)],
  9: [8, (view, at, little) => view.getFloat64(at, little)],
  12: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
  13: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
  17: [2, (view, at, little) => view.getUint16(at, little)],
  18: [4, (view, at, little) => view.getUint32(at, little)],
};
const COMPLEX_FLAG = 0x800;

const damaged = (): InputError => new InputError('The MAT-file is damaged or cut off.');

/** The variables of a level 5 MAT-file, as MATLAB's `save` writes by default. */
export function readVariables(bytes: Uint8Array, budget: Budget, summary: ImportSummary): Map<string, Value> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const header = file.toString('latin1', 0, HEADER_BYTES);
  const advice = "Load it in MATLAB or Octave and save it again with save('case.mat', 'mpc', '-v7').";
  if (/^MATLAB 7\.3|^.HDF/s.test(header))
    throw new InputError(`MAT-files of version 7.3 cannot be read. ${advice}`);
  const byteOrder = header.slice(HEADER_BYTES - 2);
  if (byteOrder !== 'IM' && byteOrder !== 'MI')
    throw new InputError(`This is not a MAT-file of version 5 to 7. ${advice}`);
  return new MatReader(byteOrder === 'IM', budget, summary).variables(file.subarray(HEADER_BYTES));
}

class MatReader {
  readonly #littleEndian: boolean;
  readonly #budget: Budget;
  readonly #summary: ImportSummary;
  #unpackedBytes = 0;

  constructor(littleEndian: boolean, budget: Budget, summary: ImportSummary) {
    this.#littleEndian = littleEndian;
    this.#budget = budget;
    this.#summary = summary;
  }

  variables(body: Buffer): Map<string, Value> {
    const variables = new Map<string, Value>();
    const elements = this.#elements(body);
    for (let count = 0; !elements.atEnd(); count++) {
      if (count > MAX_FIELDS) throw new InputError(`The file exceeds the limit of ${MAX_FIELDS} variables.`);
      let element = elements.next();
      if (element.type === TYPE.compressed) element = this.#elements(this.#inflate(element.data)).next();
      const { name, value } = this.#array(element, 0);
      if (value) variables.set(name, value);
    }
    return variables;
  }

  #inflate(data: Buffer): Buffer {
    try {
      const unpacked = inflateSync(data, { maxOutputLength: MAX_UNPACKED_BYTES + 1 - this.#unpackedBytes });
      this.#unpackedBytes += unpacked.length;
      return unpacked;
    } catch (error) {
      throw error instanceof RangeError ? unpacksTooFar() : damaged();
    }
  }

  #elements(buffer: Buffer): { next: () => Element; atEnd: () => boolean } {
    let at = 0;
    const word = (offset: number): number =>
      this.#littleEndian ? buffer.readUInt32LE(offset) : buffer.readUInt32BE(offset);
    const next = (): Element => {
      this.#budget.spend(4);
      if (at + 8 > buffer.length) throw damaged();
      // Up to four bytes of data may share the eight bytes of their tag.
      const smallSize = word(at) >>> 16;
      const type = word(at) & 0xffff;
      const [start, size] = smallSize ? [at + 4, smallSize] : [at + 8, word(at + 4)];
      if (smallSize > 4 || start + size > buffer.length) throw damaged();
      at = smallSize ? at + 8 : start + (type === TYPE.compressed ? size : Math.ceil(size / 8) * 8);
      return { type, data: buffer.subarray(start, start + size) };
    };
    return { next, atEnd: () => at >= buffer.length };
  }

  #numbers({ type, data }: Element, least: number): Numbers {
    const [size, get] = NUMBER_TYPES[type] ?? [];
    if (!size || !get || data.length < least * size) throw damaged();
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    return {
      length: Math.floor(data.length / size),
      at: (index) => get(view, index * size, this.#littleEndian),
    };
  }

  /** The value is null for objects, complex numbers, struct arrays and more than two dimensions. */
  #array({ type, data }: Element, depth: number): { name: string; value: Value | null } {
    checkNesting(depth);
    if (type !== TYPE.matrix) throw damaged();
    if (!data.length) return { name: '', value: EMPTY };
    const { next } = this.#elements(data);
    const flags = this.#numbers(next(), 1).at(0);
    const kind = flags & 0xff;
    if (kind > CLASS.uint64 || flags & COMPLEX_FLAG) return { name: '', value: null };
    const sizes = this.#numbers(next(), 2);
    const [height, width] = [sizes.at(0), sizes.at(1)];
    if (![height, width].every((size) => Number.isInteger(size) && size >= 0)) throw damaged();
    const name = next().data.toString('latin1');
    const read = (): Value | null => {
      if (kind === CLASS.char) return height && width ? this.#characters(next(), height, width) : text('');
      if (kind === CLASS.cell) return this.#cells(next, height, width, depth);
      if (kind === CLASS.struct) return height * width === 1 ? this.#struct(next, depth) : null;
      if (kind === CLASS.sparse) return this.#sparse(next, height, width);
      if (kind < CLASS.double) return null;
      const { at } = this.#numbers(next(), height * width);
      return buildMatrix(this.#budget, height, width, (i, j) => at(j * height + i));
    };
    return { name, value: sizes.length > 2 ? null : read() };
  }

  #characters(element: Element, height: number, width: number): Value {
    this.#budget.spend(element.data.length);
    let all: string;
    if (element.type === TYPE.utf8) all = element.data.toString('utf8');
    else {
      const { length, at } = this.#numbers(element, 0);
      all = Array.from({ length }, (_, k) => String.fromCodePoint(Math.min(at(k) >>> 0, 0x10ffff))).join('');
    }
    if (height === 1) return text(all);
    const { rows } = buildGrid(this.#budget, height, width, (i, j) => all.charAt(j * height + i));
    return { kind: 'cells', width: 1, rows: rows.map((row) => [text(row.join('').trimEnd())]) };
  }

  #cells(next: () => Element, height: number, width: number, depth: number): Value | null {
    const cells: Value[] = [];
    for (let k = 0; k < height * width; k++) {
      const { value } = this.#array(next(), depth + 1);
      if (!value) return null;
      cells.push(value);
    }
    return { kind: 'cells', ...buildGrid(this.#budget, height, width, (i, j) => cells[j * height + i]) };
  }

  #struct(next: () => Element, depth: number): Value {
    const nameBytes = this.#numbers(next(), 1).at(0);
    const names = next().data;
    if (names.length && !(Number.isInteger(nameBytes) && nameBytes > 0)) throw damaged();
    const fields = new Map<string, Value>();
    for (let at = 0; at < names.length; at += nameBytes) {
      const [name] = names.toString('latin1', at, at + nameBytes).split('\0', 1);
      const { value } = this.#array(next(), depth + 1);
      if (value) fields.set(name, value);
      else
        this.#summary.leftOut.push(
          `The field ${quoted(name)}, which is not a table of real numbers or text.`,
        );
    }
    return { kind: 'struct', fields };
  }

  #sparse(next: () => Element, height: number, width: number): Value | null {
    if (height * width > 1e6) return null;
    const [rowElement, starts] = [next(), this.#numbers(next(), width + 1)];
    const count = starts.at(width);
    const [rows, values] = [this.#numbers(rowElement, count), this.#numbers(next(), 0)];
    // MATLAB stores a logical sparse matrix in bytes, but labels them as doubles.
    if (values.length < count) return null;
    const matrix = buildMatrix(this.#budget, height, width, () => 0);
    for (let j = 0, k = 0; j < width; j++)
      for (; k < Math.min(count, starts.at(j + 1)); k++) {
        if (!matrix.rows[rows.at(k)]) throw damaged();
        matrix.rows[rows.at(k)][j] = values.at(k);
      }
    return matrix;
  }
}
