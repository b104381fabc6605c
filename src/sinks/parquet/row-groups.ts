// Gathers lent batches into row groups, which are kept as vectors since JS values would be several times larger.

import { Sizer } from '../../base/size-of.js';
import { copyBytes, viewOf } from '../../base/slices.js';
import type { Task } from '../../execution/task.js';
import { reserve } from '../../execution/task.js';
import { type DataType, STRING } from '../../types/data-type.js';
import { valueAt } from '../../vectors/values.js';
import {
  type ColumnBatch,
  numberVector,
  objectVector,
  type TextVector,
  textVector,
  type Vector,
} from '../../vectors/vector.js';

export interface Group {
  readonly rows: number;
  readonly batches: readonly ColumnBatch[];
  /** The types of its vectors. Object vectors need none. */
  readonly types: readonly DataType[];
}

const MOST_ROWS = 100_000;
const MOST_BYTES = 8 * 2 ** 20;
/** Smaller groups would save nothing, as each adds to a footer that is held until the end. */
const LEAST_BYTES = 2 * 2 ** 20;
/** Writing a group takes about this many times its size, in JS values, pages and garbage. */
const OVERHEAD = 16;

/** The size at which a row group is full. */
export function groupBytes(task: Task): number {
  const reservation = reserve(task, 'Parquet writer');
  const share = reservation.limit;
  reservation.release();
  return Math.max(LEAST_BYTES, Math.min(MOST_BYTES, share / OVERHEAD));
}

const sizer = new Sizer();

function ownText({ bytes, starts, ends }: TextVector, length: number, nulls: Uint8Array | null): TextVector {
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  const copy = Buffer.allocUnsafeSlow(offsets[length]);
  const [source, target] = [viewOf(bytes), viewOf(copy)];
  for (let row = 0; row < length; row++) copyBytes(source, starts[row], ends[row], target, offsets[row]);
  return textVector(copy, offsets, offsets.subarray(1), nulls);
}

function ownVector(vector: Vector, length: number): Vector {
  // A Buffer's own `slice` would not copy.
  const nulls = vector.nulls && new Uint8Array(vector.nulls.subarray(0, length));
  if (vector.kind === 'text') return ownText(vector, length, nulls);
  if (vector.kind === 'object') return objectVector(vector.values.slice(0, length), nulls);
  return numberVector(vector.values.slice(0, length), nulls, vector.rest?.slice(0, length) ?? null);
}

/** Roughly what a vector takes in memory. */
function bytesOf(vector: Vector): number {
  if (vector.kind === 'number') return vector.values.byteLength;
  if (vector.kind === 'text') return vector.bytes.length + vector.starts.byteLength;
  return vector.values.reduce((sum: number, value) => sum + 8 + sizer.sizeOf(value), 0);
}

export class GroupBuilder {
  private batches: ColumnBatch[] = [];
  private rows = 0;
  private bytes = 0;

  constructor(
    private readonly types: readonly DataType[],
    private readonly mostBytes: number,
  ) {}

  get isFull(): boolean {
    return this.bytes >= this.mostBytes || this.rows >= MOST_ROWS;
  }

  add({ length, columns }: ColumnBatch): void {
    const own = columns.map((vector) => ownVector(vector, length));
    this.batches.push({ length, columns: own });
    this.rows += length;
    // A vector of a few rows costs far more than its values.
    for (const vector of own) this.bytes += 200 + bytesOf(vector);
  }

  /** The group so far, unless it is empty. */
  take(): Group[] {
    const { rows, batches, types } = this;
    this.batches = [];
    this.rows = this.bytes = 0;
    return rows > 0 ? [{ rows, batches, types }] : [];
  }
}

/** A timestamp stays a number, since a Date would lose its microseconds. */
export function columnValues({ batches, types }: Group, column: number): unknown[] {
  const type = types[column] ?? STRING;
  const values: unknown[] = [];
  for (const { length, columns } of batches) {
    const vector = columns[column];
    const times = type.kind === 'timestamp' && vector.kind === 'number' ? vector.values : undefined;
    for (let row = 0; row < length; row++)
      values.push(times && !vector.nulls?.[row] ? times[row] : valueAt(vector, type, row));
  }
  return values;
}
