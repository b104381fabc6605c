import type { Slices } from '../base/slices.js';
import type { DataType } from '../types/data-type.js';
import { traitsOf } from '../types/table.js';

/** 1 marks a null row, whose value is then arbitrary. The mask itself is null when no row is. */
export type NullMask = Uint8Array | null;

/**
 * Cells as their type's NumberLayout says. A long, for one, is exactly `values[i] + rest[i]`, where `values[i]` is its
 * nearest double. `rest` is null when it would be zero in every row.
 */
export interface NumberVector {
  readonly kind: 'number';
  readonly values: Float64Array;
  readonly rest: Float64Array | null;
  readonly nulls: NullMask;
}

/** Cells as bytes: for strings, valid UTF-8. A null row still has a valid, possibly empty, slice. */
export interface TextVector extends Slices {
  readonly kind: 'text';
  readonly nulls: NullMask;
}

/** Arrays, maps (as Map) and structs (as plain objects), which hold cells. */
export interface ObjectVector {
  readonly kind: 'object';
  readonly values: readonly unknown[];
  readonly nulls: NullMask;
}

/** One column of a batch. Its arrays may be longer than the batch. */
export type Vector = NumberVector | TextVector | ObjectVector;

/**
 * Rows stored by column. A batch is lent: its producer reuses the arrays once the next batch is asked for, so
 * copy what must be kept, and never write to it. It may have no columns, as when rows are only counted.
 */
export interface ColumnBatch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/** The kind of vector that holds a type. The null type is a number vector whose rows are all null. */
export function vectorKind(type: DataType): Vector['kind'] {
  return traitsOf(type).layout.vector;
}

/** Whether a type's number vectors may have a `rest`. */
export function hasRest(type: DataType): boolean {
  const { layout } = traitsOf(type);
  return layout.vector === 'number' && layout.rest !== undefined;
}

export function numberVector(
  values: Float64Array,
  nulls: NullMask = null,
  rest: Float64Array | null = null,
): NumberVector {
  return { kind: 'number', values, rest, nulls };
}

export function textVector(bytes: Buffer, starts: Int32Array, ends: Int32Array, nulls: NullMask = null): TextVector {
  return { kind: 'text', bytes, starts, ends, nulls };
}

export function objectVector(values: readonly unknown[], nulls: NullMask = null): ObjectVector {
  return { kind: 'object', values, nulls };
}

/** Rows `from` to `to`, without copying typed arrays. */
export function sliceVector(vector: Vector, from: number, to: number): Vector {
  const nulls = vector.nulls?.subarray(from, to) ?? null;
  switch (vector.kind) {
    case 'number':
      return numberVector(vector.values.subarray(from, to), nulls, vector.rest?.subarray(from, to) ?? null);
    case 'text':
      return textVector(vector.bytes, vector.starts.subarray(from, to), vector.ends.subarray(from, to), nulls);
    case 'object':
      return objectVector(vector.values.slice(from, to), nulls);
  }
}

export function sliceBatch(batch: ColumnBatch, from: number, to: number): ColumnBatch {
  if (from === 0 && to === batch.length) return batch;
  return { length: to - from, columns: batch.columns.map((column) => sliceVector(column, from, to)) };
}
