// Column batches, measured and bounded in bytes.
import { BATCH_BYTES } from '../base/batches.js';
import { Sizer } from '../base/size-of.js';
import { type ColumnBatch, sliceBatch, type Vector } from './vector.js';

/** A double, or the two offsets of a text, or a reference. */
const SLOT_BYTES = 8;

const sizer = new Sizer();

/** What the first `length` rows would take if copied: rows that share their bytes count each time. */
export function vectorBytes(vector: Vector, length: number): number {
  let bytes = SLOT_BYTES * length;
  if (vector.kind === 'text') {
    const { starts, ends } = vector;
    for (let row = 0; row < length; row++) bytes += ends[row] - starts[row];
  } else if (vector.kind === 'object') {
    for (let row = 0; row < length; row++) bytes += sizer.sizeOf(vector.values[row]);
  }
  return bytes;
}

export function batchBytes({ columns, length }: ColumnBatch): number {
  let bytes = 0;
  for (const column of columns) bytes += vectorBytes(column, length);
  return bytes;
}

function rowSizes({ columns, length }: ColumnBatch): Float64Array {
  const sizes = new Float64Array(length).fill(SLOT_BYTES * columns.length);
  for (const vector of columns) {
    if (vector.kind === 'text')
      for (let row = 0; row < length; row++) sizes[row] += vector.ends[row] - vector.starts[row];
    if (vector.kind === 'object') for (let row = 0; row < length; row++) sizes[row] += sizer.sizeOf(vector.values[row]);
  }
  return sizes;
}

/** Cuts a batch into runs of at most `maxBytes`, or of one row. Gives the row after each run. */
export function splitPoints(batch: ColumnBatch, maxBytes: number = BATCH_BYTES): number[] {
  if (batch.length <= 1 || batchBytes(batch) <= maxBytes) return [batch.length];
  const sizes = rowSizes(batch);
  const ends: number[] = [];
  for (let row = 1, bytes = sizes[0]; row < batch.length; bytes += sizes[row++]) {
    if (bytes + sizes[row] <= maxBytes) continue;
    ends.push(row);
    bytes = 0;
  }
  return [...ends, batch.length];
}

/** The batch itself if it is small enough, else slices of it, which copy nothing. */
export function* splitBatch(batch: ColumnBatch, maxBytes: number = BATCH_BYTES): Generator<ColumnBatch, void> {
  let from = 0;
  for (const to of splitPoints(batch, maxBytes)) {
    yield sliceBatch(batch, from, to);
    from = to;
  }
}
