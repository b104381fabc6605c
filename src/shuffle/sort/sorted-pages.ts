import { PAGE_HEADER } from '../../execution/page-store.js';
import { kernelPool, type ShuffleKernel, SLACK } from '../kernel.js';
import { adjacentRecords, type Records } from '../record-batch.js';

/** Records in order, and the same as a page to store. Lent. Its format is in src/kernels/shuffle/sorted-records.ts. */
export interface SortedPage {
  readonly page: Buffer;
  readonly records: Records;
}

/** Merging follows sorting, and takes over its memory. */
export const sortKernels = kernelPool();

export const RECORD_HEADER = 8;
/** A page is larger than this only if it holds a single record. */
export const MAX_PAGE_BYTES = 64 * 1024;
/** The bounds of key ranges are cut to this length, so that thousands of them take little memory. */
export const MAX_BOUND_BYTES = 256;
const MAX_ROWS = 4096;
const [END, COUNT] = [0, 2];

/** A key as a record with no payload, for a kernel to compare others with. Zero stands for no key. */
export function storeKey(kernel: ShuffleKernel, key: Uint8Array | undefined): number {
  return key ? kernel.store(Buffer.concat([new Uint8Array(Int32Array.of(key.length, 0).buffer), key])) : 0;
}

/** A copy of a row's key, or of its first `most` bytes. */
export function keyAt({ keys }: Records, row: number, most: number = Infinity): Uint8Array {
  return new Uint8Array(keys.bytes.subarray(keys.starts[row], Math.min(keys.ends[row], keys.starts[row] + most)));
}

/** A page that holds one record. */
export function singleRecordPage(page: Buffer): SortedPage {
  const start = PAGE_HEADER + RECORD_HEADER;
  const [starts, keyEnds, ends] = [start, start + page.readUInt32LE(PAGE_HEADER), page.length].map((at) =>
    Int32Array.of(at),
  );
  return { page, records: adjacentRecords(1, page, starts, keyEnds, ends) };
}

/** Where a kernel puts sorted records, a page at a time, up to `wanted` in all. */
export class PageOutput {
  readonly address: number;
  private readonly lists: number[];
  private page = 0;
  private capacity = 0;

  constructor(
    private readonly kernel: ShuffleKernel,
    private readonly pageBytes: number,
    public wanted: number,
  ) {
    this.address = kernel.allocate(4 * 7);
    this.lists = [0, 1, 2].map(() => kernel.allocate(4 * MAX_ROWS));
  }

  get count(): number {
    return this.kernel.bytes.readInt32LE(this.address + 4 * COUNT);
  }

  /** Starts an empty page. Its first record may take up to `largestRecord` bytes, even if pages are smaller. */
  open(largestRecord: number): void {
    if (Math.max(this.pageBytes, largestRecord) > this.capacity) {
      this.capacity = Math.max(this.pageBytes, largestRecord, 2 * this.capacity);
      this.page = this.kernel.allocate(PAGE_HEADER + this.capacity + SLACK);
    }
    const words = [this.page + PAGE_HEADER, this.page + this.pageBytes, 0, Math.min(MAX_ROWS, this.wanted)];
    this.kernel.ints(this.address, 7).set([...words, ...this.lists]);
  }

  /** Takes back the record that went in last. */
  dropLast(): void {
    const count = this.count - 1;
    const words = this.kernel.ints(this.address, 7);
    words[END] = this.kernel.ints(this.lists[0], count + 1)[count] - RECORD_HEADER;
    words[COUNT] = count;
  }

  take(): SortedPage {
    const { kernel, count } = this;
    const [starts, keyEnds, ends] = this.lists.map((list) => kernel.ints(list, count));
    this.wanted -= count;
    const page = kernel.bytes.subarray(this.page, kernel.bytes.readInt32LE(this.address + 4 * END));
    return { page, records: adjacentRecords(count, kernel.bytes, starts, keyEnds, ends) };
  }
}
