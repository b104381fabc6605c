// Vectors that are not written out row by row. They exist only while expressions are evaluated: a ColumnBatch
// holds flat vectors, so exchanges and sinks never meet them.
import { VectorPicker } from './selection.js';
import type { Vector } from './vector.js';

/** The same value in every row. While the object is the same, so is the value. */
export interface ConstantVector<V extends Vector = Vector> {
  readonly kind: 'constant';
  /** Of one row. */
  readonly value: V;
}

/** Row i is the entry `indices[i]`. A null row points at a null entry. */
export interface DictionaryVector {
  readonly kind: 'dictionary';
  readonly entries: Vector;
  readonly size: number;
  readonly indices: Int32Array;
}

export type EncodedVector = Vector | ConstantVector | DictionaryVector;

/** What a loop can read in place: row i is row `i & rowMask(operand)` of `storageOf(operand)`. */
export type Operand<V extends Vector = Vector> = V | ConstantVector<V>;

export const storageOf = <V extends Vector>(operand: Operand<V>): V =>
  operand.kind === 'constant' ? operand.value : operand;
export const rowMask = (operand: Operand): number => (operand.kind === 'constant' ? 0 : -1);

export const constantVector = (value: Vector): ConstantVector => ({ kind: 'constant', value });

export function dictionaryVector(entries: Vector, size: number, indices: Int32Array): DictionaryVector {
  return { kind: 'dictionary', entries, size, indices };
}

export const isNullConstant = (vector: EncodedVector): boolean =>
  vector.kind === 'constant' && vector.value.nulls?.[0] === 1;

/** Writes vectors out for those who need every row. Text is pointed at, not copied. A result is valid until the next. */
export class Flattener {
  private picker: VectorPicker | undefined;
  private filled: { constant: ConstantVector; length: number; flat: Vector } | undefined;

  flatten(vector: EncodedVector, length: number): Vector {
    if (vector.kind !== 'constant' && vector.kind !== 'dictionary') return vector;
    this.picker ??= new VectorPicker();
    if (vector.kind === 'dictionary') {
      this.filled = undefined;
      return this.picker.pick(vector.entries, vector.indices, length);
    }
    if (this.filled?.constant !== vector || this.filled.length < length)
      this.filled = { constant: vector, length, flat: this.picker.pick(vector.value, new Int32Array(length), length) };
    return this.filled.flat;
  }

  /** The same, but a constant stays as it is. */
  operand(vector: EncodedVector, length: number): Operand {
    return vector.kind === 'constant' ? vector : this.flatten(vector, length);
  }
}
