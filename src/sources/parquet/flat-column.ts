// A column that is one leaf, decoded straight into vectors.
import { atLeast, NO_INTS } from '../../base/scratch.js';
import type { DataType } from '../../types/data-type.js';
import { cellReader, vectorOfCells } from '../../vectors/cells.js';
import { numberVector, objectVector, textVector, type Vector } from '../../vectors/vector.js';
import type { EntryReader } from './chunk-reader.js';
import { LeafOutput } from './leaf-output.js';
import type { LeafReaders } from './leaf-readers.js';
import { mergedCells } from './merge.js';

/** Gives a column's rows in runs. Each vector is valid until the next is read. */
export interface ColumnDecoder {
  /** The rows and the bytes of the latest run. */
  length: number;
  bytes: number;
  /** For each row group, once its leaves' readers have been started. */
  start(readers: LeafReaders): void;
  /** Returns a promise if pages must be loaded before `read`. */
  prepare(rows: number): Promise<void> | undefined;
  /** At least one row, and seldom more than `rows`. */
  read(rows: number): Vector;
  /** Checks that the row group had no more values than rows. */
  finish(): void;
}

/** Spaces out a vector of the values that are present, with nulls between them. */
class NullSpreader {
  private nulls: Uint8Array = new Uint8Array(0);
  private readonly numbers = new LeafOutput();
  private starts = NO_INTS;
  private ends = NO_INTS;

  spread(dense: Vector, { definitions, levelsAt, leaf }: EntryReader, length: number): Vector {
    this.nulls = atLeast(this.nulls, length);
    const { nulls } = this;
    for (let i = 0; i < length; i++) nulls[i] = Number(definitions[levelsAt + i] !== leaf.definition);
    if (dense.kind === 'number') {
      const values = spreadDoubles(dense.values, nulls, length, this.numbers.values(length));
      return numberVector(
        values,
        nulls,
        dense.rest && spreadDoubles(dense.rest, nulls, length, this.numbers.rest(length)),
      );
    }
    if (dense.kind === 'text') {
      this.starts = spreadInts(dense.starts, nulls, length, atLeast(this.starts, length), dense.starts[0]);
      this.ends = spreadInts(dense.ends, nulls, length, atLeast(this.ends, length), dense.starts[0]);
      return textVector(dense.bytes, this.starts, this.ends, nulls);
    }
    let next = 0;
    return objectVector(
      Array.from({ length }, (_, i) => (nulls[i] ? null : dense.values[next++])),
      nulls,
    );
  }
}

function spreadDoubles(dense: Float64Array, nulls: Uint8Array, length: number, target: Float64Array): Float64Array {
  for (let i = 0, next = 0; i < length; i++) target[i] = nulls[i] ? 0 : dense[next++];
  return target;
}

function spreadInts(dense: Int32Array, nulls: Uint8Array, length: number, target: Int32Array, gap: number): Int32Array {
  for (let i = 0, next = 0; i < length; i++) target[i] = nulls[i] ? gap : dense[next++];
  return target;
}

/** A column that a file lacks, or in which it has only nulls. */
export function nullColumn(type: DataType): ColumnDecoder {
  let vector: Vector | undefined;
  let capacity = 0;
  return {
    length: 0,
    bytes: 0,
    start() {},
    prepare: () => undefined,
    read(rows) {
      if (!vector || capacity < rows) [vector, capacity] = [vectorOfCells(new Array(rows).fill(null), type), rows];
      this.length = rows;
      this.bytes = 8 * rows;
      return vector;
    },
    finish() {},
  };
}

/** A file's column as the wider type that it shares with other files. */
export function mergedColumn(column: ColumnDecoder, from: DataType, to: DataType): ColumnDecoder {
  const [cellAt, convert] = [cellReader(from), mergedCells(from, to)];
  return {
    length: 0,
    bytes: 0,
    start: (readers) => column.start(readers),
    prepare: (rows) => column.prepare(rows),
    read(rows) {
      const vector = column.read(rows);
      this.length = column.length;
      this.bytes = column.bytes;
      return vectorOfCells(
        Array.from({ length: column.length }, (_, row) => convert(cellAt(vector, row))),
        to,
      );
    },
    finish: () => column.finish(),
  };
}

export class FlatColumn implements ColumnDecoder {
  length = 0;
  bytes = 0;
  private readonly output = new LeafOutput();
  private chunk!: EntryReader;
  private spreader: NullSpreader | undefined;
  private nulls: ColumnDecoder | undefined;

  constructor(
    private readonly leaf: number,
    private readonly maxBytes: number,
  ) {}

  start(readers: LeafReaders): void {
    this.chunk = readers.get(this.leaf);
  }

  prepare(): Promise<void> | undefined {
    return this.chunk.leftInPage === 0 ? this.chunk.nextPage() : undefined;
  }

  read(rows: number): Vector {
    const { chunk } = this;
    const { values, leaf } = chunk;
    const length = chunk.read(rows, this.maxBytes);
    this.length = length;
    this.bytes = 8 * length + (leaf.width > 8 ? leaf.width * values.count : leaf.width === 0 ? values.size : 0);
    if (values.count === 0 || leaf.type.kind === 'null') {
      this.nulls ??= nullColumn(leaf.type);
      return this.nulls.read(length);
    }
    const dense = leaf.decode(values, this.output);
    if (values.count === length) return dense;
    this.spreader ??= new NullSpreader();
    return this.spreader.spread(dense, chunk, length);
  }

  finish(): void {}
}
