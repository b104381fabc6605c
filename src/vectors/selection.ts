import { atLeast, NO_BYTES, NO_DOUBLES, NO_INTS } from '../base/scratch.js';
import { type ColumnBatch, type NullMask, numberVector, objectVector, textVector, type Vector } from './vector.js';

/** Picks rows out of vectors by position. Each result is valid until the next call, and while its input is. */
export class VectorPicker {
  private values: Float64Array = NO_DOUBLES;
  private rest: Float64Array = NO_DOUBLES;
  private starts: Int32Array = NO_INTS;
  private ends: Int32Array = NO_INTS;
  private nulls: Uint8Array = NO_BYTES;

  pick(vector: Vector, rows: Int32Array, count: number): Vector {
    let nulls: NullMask = null;
    if (vector.nulls) nulls = this.nulls = pickBytes(vector.nulls, rows, count, atLeast(this.nulls, count));
    switch (vector.kind) {
      case 'number':
        this.values = pickDoubles(vector.values, rows, count, atLeast(this.values, count));
        if (vector.rest) this.rest = pickDoubles(vector.rest, rows, count, atLeast(this.rest, count));
        return numberVector(this.values, nulls, vector.rest && this.rest);
      case 'text':
        this.starts = pickInts(vector.starts, rows, count, atLeast(this.starts, count));
        this.ends = pickInts(vector.ends, rows, count, atLeast(this.ends, count));
        return textVector(vector.bytes, this.starts, this.ends, nulls);
      case 'object':
        return objectVector(
          Array.from(rows.subarray(0, count), (row) => vector.values[row]),
          nulls,
        );
    }
  }
}

/** A VectorPicker for each column of a batch. */
export class BatchPicker {
  private readonly pickers: VectorPicker[] = [];

  pick(batch: ColumnBatch, rows: Int32Array, count: number): ColumnBatch {
    while (this.pickers.length < batch.columns.length) this.pickers.push(new VectorPicker());
    return { length: count, columns: batch.columns.map((column, i) => this.pickers[i].pick(column, rows, count)) };
  }
}

// One loop per array type keeps each of them monomorphic.
function pickDoubles(source: Float64Array, rows: Int32Array, count: number, target: Float64Array): Float64Array {
  for (let i = 0; i < count; i++) target[i] = source[rows[i]];
  return target;
}

export function pickInts(source: Int32Array, rows: Int32Array, count: number, target: Int32Array): Int32Array {
  for (let i = 0; i < count; i++) target[i] = source[rows[i]];
  return target;
}

function pickBytes(source: Uint8Array, rows: Int32Array, count: number, target: Uint8Array): Uint8Array {
  for (let i = 0; i < count; i++) target[i] = source[rows[i]];
  return target;
}
