import { atLeast, NO_INTS } from '../../../base/scratch.js';
import { dictionaryVector, type EncodedVector } from '../../../vectors/encoded.js';
import { pickInts, VectorPicker } from '../../../vectors/selection.js';
import type { Allowance } from '../../../vectors/text-builder.js';
import type { ColumnBatch } from '../../../vectors/vector.js';

/** The rows that one filter kept, and the columns that have been read through it. */
class Selection {
  /** The position of each row before the first filter, before the second, and so on up to this one. */
  readonly rows: Int32Array[] = [];
  readonly columns = new Map<number, EncodedVector>();
  private readonly pickers = new Map<number, VectorPicker>();
  private readonly indices = new Map<number, Int32Array>();

  pick(position: number, vector: EncodedVector, rows: Int32Array, count: number): EncodedVector {
    if (vector.kind === 'constant') return vector;
    if (vector.kind === 'dictionary') {
      const indices = atLeast(this.indices.get(position) ?? NO_INTS, count);
      this.indices.set(position, indices);
      return dictionaryVector(vector.entries, vector.size, pickInts(vector.indices, rows, count, indices));
    }
    const picker = this.pickers.get(position) ?? new VectorPicker();
    this.pickers.set(position, picker);
    return picker.pick(vector, rows, count);
  }
}

/**
 * The rows that expressions are being evaluated for. A filter only notes which rows it keeps, and a column is copied
 * when something first reads it. A function that has made too many bytes cuts the frame short, so `length` must be
 * read again after an argument has been evaluated; the rows that were cut off begin the next frame.
 */
export class Frame implements Allowance {
  length = 0;
  /** How many of the input's rows the frame covers, whether or not filters kept them. */
  covered = 0;
  /** How many rows of the partition came before. */
  firstRow = 0;
  private columns: EncodedVector[] = [];
  /** For each column that was added, how many filters came before it. */
  private depths: number[] = [];
  private readonly selections: Selection[] = [];
  private depth = 0;

  constructor(
    readonly bytes: number,
    readonly charge: (change: number) => void,
  ) {}

  start({ columns, length }: ColumnBatch): void {
    this.firstRow += this.covered;
    this.columns = [...columns];
    this.depths = [];
    this.length = this.covered = length;
    this.depth = 0;
  }

  add(vector: EncodedVector): void {
    this.depths[this.columns.push(vector) - 1] = this.depth;
  }

  column(position: number): EncodedVector {
    const depth = this.depths[position] ?? 0;
    if (depth === this.depth) return this.columns[position];
    const selection = this.selections[this.depth - 1];
    let vector = selection.columns.get(position);
    if (!vector) {
      vector = selection.pick(position, this.columns[position], selection.rows[depth], this.length);
      selection.columns.set(position, vector);
    }
    return vector;
  }

  /** Keeps only the first `count` of `rows`, which must stay as they are until the next frame. */
  select(rows: Int32Array, count: number): void {
    if (count === this.length) return;
    const { depth, selections } = this;
    selections[depth] ??= new Selection();
    const next = selections[depth];
    for (let i = 0; i < depth; i++)
      next.rows[i] = pickInts(selections[depth - 1].rows[i], rows, count, atLeast(next.rows[i] ?? NO_INTS, count));
    next.rows[depth] = rows;
    next.columns.clear();
    this.depth += 1;
    this.length = count;
  }

  /** The position of a row in its partition. */
  rowNumber(row: number): number {
    return this.firstRow + (this.depth === 0 ? row : this.selections[this.depth - 1].rows[0][row]);
  }

  cut(rows: number): void {
    if (rows >= this.length) return;
    this.covered = this.rowNumber(rows) - this.firstRow;
    this.length = rows;
  }
}
