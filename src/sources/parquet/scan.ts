// Row groups as batches. The columns advance together, each holding no more than a page and its dictionary.
import { BATCH_BYTES } from '../../base/batches.js';
import type { Reservation } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import type { DataType } from '../../types/data-type.js';
import { type ColumnBatch, sliceVector, type Vector } from '../../vectors/vector.js';
import type { RandomAccess } from './cursor.js';
import { type ColumnDecoder, FlatColumn, mergedColumn, nullColumn } from './flat-column.js';
import type { Footer, RowGroup } from './footer.js';
import { LeafReaders } from './leaf-readers.js';
import { sharesVectors } from './merge.js';
import { NestedColumn } from './nested-column.js';
import { type PageLimits, PageLoader } from './page-loader.js';
import type { ColumnShape, FileShape } from './shapes.js';

export interface ScannedFile {
  readonly name: string;
  readonly bytes: RandomAccess;
  readonly footer: Footer;
  readonly shape: FileShape;
}

export interface ScanColumn {
  /** Its position in the file, or -1 if the file lacks it. */
  readonly position: number;
  readonly type: DataType;
}

const MAX_BATCH_ROWS = 8192;
const MIN_RUN_BYTES = 1024;
/** What any leaf takes, apart from its pages and their decoders. */
const LEAF_BYTES = 1536;
const MIB = 2 ** 20;

/** Even a small budget leaves room for the pages of a few columns, which are about a megabyte each. */
function pageLimits({ limit }: Reservation, leafCount: number): PageLimits {
  const bytes = Math.max(2 * MIB, Math.max(12 * MIB, limit / 3) - LEAF_BYTES * leafCount);
  return { pages: bytes / 3, dictionaries: (2 * bytes) / 3, stagedDictionary: Math.max(24 * MIB, limit / 3) };
}

export class FileScan {
  private readonly loader: PageLoader;
  private readonly leaves: LeafReaders;
  /** By the leaves' positions in the file. */
  private readonly isWanted: Uint8Array;
  private readonly readers: ColumnDecoder[] = [];
  /** Which reader gives each column. One may be asked for twice. */
  private readonly outputs: number[];
  private batchRows: number;
  private hasWarned = false;

  constructor(
    private readonly file: ScannedFile,
    columns: readonly ScanColumn[],
    reservation: Reservation,
    private readonly task: Task,
    limits?: PageLimits,
  ) {
    const shapes = columns.map(({ position }): ColumnShape | undefined => file.shape.columns[position]);
    const leaves = shapes.flatMap((shape) => (shape ? file.shape.leaves.slice(shape.firstLeaf, shape.leafEnd) : []));
    const varying = leaves.filter(({ width, repetition }) => width === 0 || width > 16 || repetition > 0).length;
    const maxBytes = Math.max(MIN_RUN_BYTES, Math.floor(BATCH_BYTES / Math.max(1, varying)));
    const leafCount = Math.max(1, leaves.length);
    this.loader = new PageLoader(
      file.bytes,
      leafCount,
      limits ?? pageLimits(reservation, leafCount),
      reservation,
      task,
    );
    this.leaves = new LeafReaders(this.loader, leafCount, maxBytes);
    this.isWanted = new Uint8Array(file.shape.leaves.length);
    this.loader.account(2 * BATCH_BYTES + LEAF_BYTES * leaves.length);
    this.batchRows = rowsThatFit(16 * Math.max(leaves.length, columns.length));
    const known = new Map<ColumnShape | DataType, number>();
    this.outputs = columns.map(({ type }, i) => {
      const shape = shapes[i]?.type.kind === 'null' ? undefined : shapes[i];
      const reader =
        known.get(shape ?? type) ??
        this.readers.push(shape ? this.readerOf(shape, type, maxBytes) : nullColumn(type)) - 1;
      known.set(shape ?? type, reader);
      return reader;
    });
  }

  async *batches(group: RowGroup): AsyncGenerator<ColumnBatch> {
    const { readers } = this;
    this.startGroup(group);
    const vectors = new Array<Vector>(readers.length);
    const [starts, ends] = [new Float64Array(readers.length), new Float64Array(readers.length)];
    // A run stops short at the end of a page or after long values. The next still ends at `stop`, so they stay in step.
    for (let row = 0; row < group.rows; ) {
      const stop = Math.min(group.rows, row + this.batchRows);
      while (row < stop) {
        let end = stop;
        for (let i = 0; i < readers.length; i++) {
          if (ends[i] === row) {
            const loading = readers[i].prepare(stop - row);
            if (loading) await loading.then(() => this.loader.pause());
            vectors[i] = readers[i].read(stop - row);
            starts[i] = row;
            ends[i] = row + readers[i].length;
          }
          end = Math.min(end, ends[i]);
        }
        const vectorAt = (i: number): Vector =>
          starts[i] === row && ends[i] === end ? vectors[i] : sliceVector(vectors[i], row - starts[i], end - starts[i]);
        yield { length: end - row, columns: this.outputs.map(vectorAt) };
        row = end;
      }
      this.batchRows = rowsThatFit(readers.reduce((sum, { bytes, length }) => sum + bytes / length, 0));
    }
    for (const reader of readers) reader.finish();
    this.loader.dropSpilled();
  }

  /** Frees the pages, which the last batch may point into. */
  free(): void {
    this.leaves.close();
  }

  close(): void {
    this.loader.close();
  }

  private startGroup(group: RowGroup): void {
    const { leaves, isWanted, file } = this;
    const shapes = file.shape.leaves;
    leaves.startGroup();
    if (isWanted.includes(1)) file.footer.chunks(group, isWanted, (leaf, chunk) => leaves.start(shapes[leaf], chunk));
    for (const reader of this.readers) reader.start(leaves);
  }

  private warnOfRepeatedKey(column: ColumnShape): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const { name, shape } = this.file;
    const where = `${name}: column \`${shape.names[shape.columns.indexOf(column)]}\``;
    this.task.warn(`${where} has a map that repeats a key, so only that key's last value is kept`);
  }

  private readerOf(shape: ColumnShape, type: DataType, maxBytes: number): ColumnDecoder {
    this.isWanted.fill(1, shape.firstLeaf, shape.leafEnd);
    const column =
      shape.kind === 'leaf'
        ? new FlatColumn(shape.firstLeaf, maxBytes)
        : new NestedColumn(shape, maxBytes, () => this.warnOfRepeatedKey(shape));
    return sharesVectors(shape.type, type) ? column : mergedColumn(column, shape.type, type);
  }
}

const rowsThatFit = (rowBytes: number): number => Math.min(MAX_BATCH_ROWS, Math.ceil(BATCH_BYTES / rowBytes));
