import { atLeast, NO_BYTES, NO_DOUBLES, NO_INTS } from '../../base/scratch.js';
import { type Slices, viewOf } from '../../base/slices.js';
import { numberVector, objectVector, type TextVector, textVector, type Vector } from '../../vectors/vector.js';
import { DOUBLE_AND_REST_TAG, INT32_TAG, LONE_NULL_TAG, NULL_TAG, SMALL_TAG } from './row-format.js';
import { decodeValue } from './value-decoder.js';

/** Reads what RowEncoder wrote. An empty row is all nulls. The vectors are lent, and texts point into the rows. */
export class RowDecoder {
  private cursors: Int32Array = NO_INTS;
  private readonly readers: ColumnReader[];

  constructor(private readonly kinds: readonly Vector['kind'][]) {
    this.readers = kinds.map(() => new ColumnReader());
  }

  decode(rows: Slices, count: number): Vector[] {
    this.cursors = atLeast(this.cursors, count);
    const { cursors } = this;
    cursors.set(rows.starts.subarray(0, count));
    const view = viewOf(rows.bytes);
    return this.readers.map((reader, i) => {
      if (this.kinds[i] === 'number') return reader.numbers(rows, view, cursors, count);
      const texts = reader.texts(rows, view, cursors, count);
      return this.kinds[i] === 'text' ? texts : objectsOf(texts, count);
    });
  }
}

function objectsOf({ bytes, starts, ends, nulls }: TextVector, count: number): Vector {
  const values = Array.from({ length: count }, (_, i) => (nulls?.[i] ? null : decodeValue(bytes, starts[i], ends[i])));
  return objectVector(values, nulls);
}

class ColumnReader {
  private values: Float64Array = NO_DOUBLES;
  private rest: Float64Array = NO_DOUBLES;
  private starts: Int32Array = NO_INTS;
  private ends: Int32Array = NO_INTS;
  private nulls: Uint8Array = NO_BYTES;

  numbers({ ends: rowEnds }: Slices, view: DataView, cursors: Int32Array, count: number): Vector {
    this.values = atLeast(this.values, count);
    const { values } = this;
    let nulls: Uint8Array | null = null;
    let rest: Float64Array | null = null;
    for (let i = 0; i < count; i++) {
      const at = cursors[i];
      const tag = at < rowEnds[i] ? view.getUint8(at) : NULL_TAG;
      if (tag >= SMALL_TAG) {
        values[i] = tag - SMALL_TAG;
        cursors[i] = at + 1;
      } else if (tag === INT32_TAG) {
        values[i] = view.getInt32(at + 1, true);
        cursors[i] = at + 5;
      } else if (tag <= LONE_NULL_TAG) {
        nulls ??= this.noNulls(count);
        nulls[i] = 1;
        values[i] = 0;
        cursors[i] = at + 1;
      } else {
        values[i] = view.getFloat64(at + 1, true);
        cursors[i] = at + (tag === DOUBLE_AND_REST_TAG ? 13 : 9);
        if (tag !== DOUBLE_AND_REST_TAG) continue;
        rest ??= this.rest = atLeast(this.rest, count).fill(0);
        rest[i] = view.getInt32(at + 9, true);
      }
    }
    return numberVector(values, nulls, rest);
  }

  texts({ bytes, ends: rowEnds }: Slices, view: DataView, cursors: Int32Array, count: number): TextVector {
    this.starts = atLeast(this.starts, count);
    this.ends = atLeast(this.ends, count);
    const { starts, ends } = this;
    let nulls: Uint8Array | null = null;
    for (let i = 0; i < count; i++) {
      const at = cursors[i];
      const tag = at < rowEnds[i] ? view.getUint8(at) : NULL_TAG;
      if (tag >= SMALL_TAG) {
        starts[i] = at + 1;
        cursors[i] = ends[i] = at + 1 + tag - SMALL_TAG;
      } else if (tag === INT32_TAG) {
        starts[i] = at + 5;
        cursors[i] = ends[i] = at + 5 + view.getInt32(at + 1, true);
      } else {
        nulls ??= this.noNulls(count);
        nulls[i] = 1;
        starts[i] = ends[i] = 0;
        cursors[i] = at + 1;
      }
    }
    return textVector(bytes, starts, ends, nulls);
  }

  private noNulls(count: number): Uint8Array {
    this.nulls = atLeast(this.nulls, count).fill(0);
    return this.nulls;
  }
}
