import { atLeast } from '../../base/scratch.js';
import type { NumberVector, TextVector } from '../../vectors/vector.js';
import { type ShuffleKernel, SLACK, type Staged, stage, withScratch } from '../kernel.js';
import { type Encoded, encoded } from '../record-batch.js';

/** As in src/kernels/shuffle/columns.ts. `ordered` is for bytes that are a sort key already. */
export const KIND = { numbers: 0, longs: 1, withRest: 2, texts: 3, bytes: 4, ordered: 5 } as const;

export interface KernelColumn {
  readonly vector: NumberVector | TextVector;
  readonly kind: number;
  readonly nullByte: number;
  readonly flag: boolean;
}

const COLUMN_WORDS = 8;
/** The most that a field takes, besides its text. */
const MAX_FIELD_BYTES = 13;

/** Has a kernel turn columns into one run of bytes for each row. The result is valid until the next call. */
export class ColumnKernel {
  private bytes: Buffer = Buffer.alloc(0);
  private offsets: Int32Array = new Int32Array(0);
  private hashes: Int32Array = new Int32Array(0);

  constructor(
    private readonly routine: 'encodeRows' | 'encodeOrder',
    private readonly hashing: boolean = false,
  ) {}

  encode(columns: readonly KernelColumn[], count: number): Encoded {
    return withScratch((kernel) => {
      const texts = stage(
        kernel,
        columns.map(({ vector }) => vector).filter((vector) => vector.kind === 'text'),
        count,
      );
      // Escaping may double bytes that are not text.
      const growth = columns.some(({ kind }) => kind === KIND.bytes) ? 2 : 1;
      const room = texts.reduce((sum, { length }) => sum + growth * length, count * columns.length * MAX_FIELD_BYTES);
      const described = describe(kernel, columns, texts, count);
      const [offsets, output] = [kernel.allocate(4 * (count + 1)), kernel.allocate(room + SLACK)];
      kernel.call[this.routine](described, described + 4 * COLUMN_WORDS * columns.length, count, offsets, output);
      this.offsets = atLeast(this.offsets, count + 1);
      this.offsets.set(kernel.ints(offsets + 4, count), 1);
      this.bytes = atLeast(this.bytes, this.offsets[count]);
      this.bytes.set(kernel.mask(output, this.offsets[count]));
      const hashes = this.hashing ? this.hash(kernel, output, offsets, count) : undefined;
      return encoded(count, this.bytes, this.offsets, this.offsets.subarray(1), hashes);
    });
  }

  private hash(kernel: ShuffleKernel, rows: number, offsets: number, count: number): Int32Array {
    const output = kernel.allocate(4 * count);
    kernel.bytes.writeInt32LE(0, offsets);
    kernel.call.hashKeys(rows, offsets, offsets + 4, count, 0, output);
    this.hashes = atLeast(this.hashes, count);
    this.hashes.set(kernel.ints(output, count));
    return this.hashes;
  }
}

function describe(
  kernel: ShuffleKernel,
  columns: readonly KernelColumn[],
  texts: readonly Staged[],
  count: number,
): number {
  const described = kernel.allocate(4 * COLUMN_WORDS * columns.length);
  for (let i = 0, text = 0; i < columns.length; i++) {
    const { vector, kind, nullByte, flag } = columns[i];
    const nulls = vector.nulls ? kernel.storeBytes(vector.nulls, count) : 0;
    const first = vector.kind === 'text' ? texts[text].starts : kernel.storeDoubles(vector.values, count);
    const second = vector.kind === 'text' ? texts[text++].ends : vector.rest && kernel.storeDoubles(vector.rest, count);
    const { words } = kernel;
    const at = described / 4 + COLUMN_WORDS * i;
    words[at] = kind;
    words[at + 1] = nulls;
    words[at + 2] = first;
    words[at + 3] = second ?? 0;
    words[at + 4] = nullByte;
    words[at + 5] = Number(flag);
  }
  return described;
}
