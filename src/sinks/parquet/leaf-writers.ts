// How each scalar type is stored, and its vectors as plain values.
import { preview, SpillwayError } from '../../base/errors.js';
import { copyBytes, viewOf } from '../../base/slices.js';
import type { SchemaElement } from '../../sources/parquet/metadata.js';
import { WORD } from '../../sources/parquet/numbers.js';
import type { DataType, ScalarKind } from '../../types/data-type.js';
import type { NumberVector, TextVector } from '../../vectors/vector.js';

/** How a chunk's least and greatest values are found. As in src/kernels/parquet/chunk.ts. */
export const SORT_ORDER = {
  none: 0,
  int32: 1,
  uint32: 2,
  int64: 3,
  uint64: 4,
  float: 5,
  double: 6,
  bytes: 7,
  signedBytes: 8,
} as const;

/** Writes the rows that are not null from `at`, and returns where they end. */
type PlainWriter<V> = (vector: V, length: number, target: DataView, at: number) => number;

export interface LeafWriter {
  readonly element: SchemaElement;
  readonly order: number;
  readonly write: PlainWriter<never>;
}

const writeBooleans: PlainWriter<NumberVector> = ({ values, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) if (!nulls?.[row]) target.setUint8(at++, Number(values[row] !== 0));
  return at;
};

const writeInt32: PlainWriter<NumberVector> = ({ values, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    target.setInt32(at, values[row], true);
    at += 4;
  }
  return at;
};

/** Stores the sum of two whole numbers, of which the second is below 2^52. */
export function setInt64(target: DataView, at: number, value: number, rest: number): void {
  const high = Math.floor(value / WORD);
  const low = value - high * WORD + rest;
  target.setInt32(at, low, true);
  target.setInt32(at + 4, high + Math.floor(low / WORD), true);
}

export const writeInt64: PlainWriter<NumberVector> = ({ values, rest, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    setInt64(target, at, values[row], rest ? rest[row] : 0);
    at += 8;
  }
  return at;
};

export const writeDoubles: PlainWriter<NumberVector> = ({ values, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    target.setFloat64(at, values[row], true);
    at += 8;
  }
  return at;
};

const writeByteArrays: PlainWriter<TextVector> = ({ bytes, starts, ends, nulls }, length, target, start) => {
  const source = viewOf(bytes);
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    target.setInt32(at, ends[row] - starts[row], true);
    at = copyBytes(source, starts[row], ends[row], target, at + 4);
  }
  return at;
};

const writeMicros: PlainWriter<NumberVector> = ({ values, rest, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    const ms = values[row];
    const coarse = Math.floor(ms / WORD) * WORD;
    setInt64(target, at, coarse * 1000, (ms - coarse) * 1000 + (rest ? Math.floor(rest[row] / 1000) : 0));
    at += 8;
  }
  return at;
};

export const DOUBLE_WRITER: LeafWriter = {
  element: { physical: 'DOUBLE' },
  order: SORT_ORDER.double,
  write: writeDoubles,
};

const WRITERS: Record<ScalarKind, LeafWriter> = {
  null: { element: { physical: 'INT32', logical: { null: {} } }, order: SORT_ORDER.none, write: writeInt32 },
  boolean: { element: { physical: 'BOOLEAN' }, order: SORT_ORDER.bytes, write: writeBooleans },
  int: { element: { physical: 'INT32' }, order: SORT_ORDER.int32, write: writeInt32 },
  long: { element: { physical: 'INT64' }, order: SORT_ORDER.int64, write: writeInt64 },
  double: DOUBLE_WRITER,
  string: {
    element: { physical: 'BYTE_ARRAY', converted: 'UTF8', logical: { string: {} } },
    order: SORT_ORDER.bytes,
    write: writeByteArrays,
  },
  binary: { element: { physical: 'BYTE_ARRAY' }, order: SORT_ORDER.bytes, write: writeByteArrays },
  date: {
    element: { physical: 'INT32', converted: 'DATE', logical: { date: {} } },
    order: SORT_ORDER.int32,
    write: writeInt32,
  },
  // Without a zone: readers then show the times as they are shown here, wherever they run.
  timestamp: {
    element: { physical: 'INT64', logical: { timestamp: { isAdjustedToUTC: false, unit: { micros: {} } } } },
    order: SORT_ORDER.int64,
    write: writeMicros,
  },
};

export function leafWriterOf({ kind }: DataType): LeafWriter {
  if (kind === 'array' || kind === 'map' || kind === 'struct')
    throw new SpillwayError('UNSUPPORTED', 'Parquet cannot hold a struct with no fields');
  if (kind === 'decimal')
    throw new SpillwayError('UNSUPPORTED', 'A DECIMAL cannot be written to Parquet. Cast it to DOUBLE');
  return WRITERS[kind];
}

export function mixedNumbersError(column: string, whole: bigint): SpillwayError {
  const problem = `Column \`${column}\` has fractions and also ${preview(whole)}, which a double would round`;
  return new SpillwayError('BAD_VALUE', `${problem}. Cast it to one type`);
}
