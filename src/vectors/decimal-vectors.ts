// Decimals of any width as doubles, for quick loops. Most values are small however wide their type is.

import { atLeast, NO_DOUBLES, NO_INTS } from '../base/scratch.js';
import { viewOf } from '../base/slices.js';
import type { DataType } from '../types/data-type.js';
import { decimalWidth } from '../types/entries/decimal.js';
import type { BytesLayout } from '../types/entry.js';
import type { Whole } from '../types/longs.js';
import { traitsOf } from '../types/table.js';
import { NumberOutput } from './builders.js';
import { cellReader } from './cells.js';
import type { NumberVector } from './vector.js';
import { type NullMask, numberVector, type TextVector, textVector, type Vector } from './vector.js';

const WORD = 2 ** 32;
const TOP_BIT = -(2 ** 31);

/** Wide decimals that were just computed. Their bytes are written only if they are asked for. */
interface ComputedDecimals extends TextVector {
  /** The unscaled numbers, all of them safe integers. */
  readonly unscaled: Float64Array;
}

/** The vector's unscaled numbers as a number vector, if that takes no work. */
export function asUnscaledNumbers(vector: Vector): NumberVector | undefined {
  if (vector.kind === 'number') return vector;
  return 'unscaled' in vector ? numberVector((vector as ComputedDecimals).unscaled, vector.nulls) : undefined;
}

const widthOf = (type: DataType): number => (type.kind === 'decimal' ? decimalWidth(type) : 0);

/** Reads the unscaled numbers of a decimal or a whole type. */
export class UnscaledReader {
  /** For the rows whose double is not a safe integer. */
  readonly exact: (vector: Vector, row: number) => Whole;
  private readonly width: number;
  private values: Float64Array = NO_DOUBLES;

  constructor(type: DataType) {
    this.exact = cellReader(type) as this['exact'];
    this.width = widthOf(type);
  }

  /** Each is exact if it is a safe integer. Valid until the next call. */
  doubles(vector: Vector, length: number): Float64Array {
    const numbers = asUnscaledNumbers(vector);
    if (numbers) return numbers.values;
    this.values = atLeast(this.values, length);
    const { values, width } = this;
    const { bytes, starts, ends } = vector as TextVector;
    const view = viewOf(bytes);
    for (let row = 0; row < length; row++) {
      const at = starts[row];
      // A null row may be empty.
      if (ends[row] - at !== width) {
        values[row] = 0;
        continue;
      }
      const high = view.getInt32(at + width - 8);
      let excess = view.getInt32(at) ^ TOP_BIT ^ (high >> 31);
      for (let word = 4; word < width - 8; word += 4) excess |= view.getInt32(at + word) ^ (high >> 31);
      values[row] = excess === 0 ? high * WORD + view.getUint32(at + width - 4) : Infinity;
    }
    return values;
  }
}

/** Builds a vector of unscaled numbers, in buffers that it reuses from batch to batch. */
export class UnscaledOutput {
  private readonly numbers = new NumberOutput();
  private readonly width: number;
  private readonly large = new Map<number, bigint>();
  private bytes: Buffer = Buffer.alloc(0);
  private offsets: Int32Array = NO_INTS;
  private length = 0;

  constructor(private readonly type: DataType) {
    this.width = widthOf(type);
  }

  /** The array takes safe integers, and `set` the other rows. */
  start(length: number, nulls: NullMask): Float64Array {
    this.length = length;
    this.large.clear();
    return this.numbers.start(length, nulls);
  }

  set(row: number, value: Whole | null): void {
    if (this.width > 0 && typeof value === 'bigint') this.large.set(row, value);
    else this.numbers.set(row, value);
  }

  finish(): Vector {
    const numbers = this.numbers.finish();
    const { width, length } = this;
    if (width === 0) return numbers;
    if (this.offsets.length <= length) {
      this.offsets = Int32Array.from({ length: Math.ceil(1.5 * length) + 1 }, (_, row) => row * width);
      this.bytes = Buffer.alloc(this.offsets.length * width);
    }
    const { values, nulls } = numbers;
    const [starts, ends] = [this.offsets, this.offsets.subarray(1)];
    if (this.large.size > 0) return textVector(this.pack(values), starts, ends, nulls);
    let bytes: Buffer | undefined;
    const pack = (): Buffer => this.pack(values);
    const computed: ComputedDecimals = {
      kind: 'text',
      starts,
      ends,
      nulls,
      unscaled: values,
      get bytes() {
        bytes ??= pack();
        return bytes;
      },
    };
    return computed;
  }

  private pack(values: Float64Array): Buffer {
    const { width, length } = this;
    const view = viewOf(this.bytes);
    for (let row = 0, at = 0; row < length; row++, at += width) {
      const high = Math.floor(values[row] / WORD) | 0;
      view.setInt32(at, (high >> 31) ^ TOP_BIT);
      for (let word = 4; word < width - 8; word += 4) view.setInt32(at + word, high >> 31);
      view.setInt32(at + width - 8, high);
      view.setInt32(at + width - 4, values[row] - high * WORD);
    }
    const { write } = traitsOf(this.type).layout as BytesLayout;
    for (const [row, value] of this.large) this.bytes.write(write(value), row * width, 'hex');
    return this.bytes;
  }
}
