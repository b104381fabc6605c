import type { Slices } from '../../base/slices.js';
import { PAGE_HEADER } from '../../execution/page-store.js';
import { SLACK, stage } from '../kernel.js';
import { keyAt, PageOutput, RECORD_HEADER, type SortedPage, sortKernels, storeKey } from './sorted-pages.js';

const ENTRY_BYTES = 16;
const [END, COUNT, LARGEST] = [0, 1, 2];

/** Records waiting to be sorted, one after another in a kernel's memory. */
export class SortBuffer {
  /** Records with this key or a later one are not kept. */
  cutoff: Uint8Array | undefined;
  private readonly kernel = sortKernels.acquire();
  private readonly state = this.kernel.allocate(12);
  private readonly start = this.kernel.allocate(0);
  private isDisposed = false;

  constructor() {
    this.clear();
  }

  get count(): number {
    return this.isDisposed ? 0 : this.word(COUNT);
  }

  get recordBytes(): number {
    return this.word(END) - this.start;
  }

  /** Including what sorting them will take. */
  get bytes(): number {
    return this.recordBytes + 2 * ENTRY_BYTES * this.count;
  }

  /** Takes rows from `from` on, until about `room` bytes have been added. Returns the first row that it did not. */
  append(keys: Slices, payloads: Slices, from: number, to: number, room: number): number {
    const { kernel } = this;
    const count = Math.min(to - from, Math.ceil(Math.max(1, room) / (RECORD_HEADER + 2 * ENTRY_BYTES)));
    const sources = [keys, payloads].map(({ bytes, starts, ends }) => ({
      bytes,
      starts: starts.subarray(from),
      ends: ends.subarray(from),
    }));
    // The records grow upwards, so their input goes above the most that they can come to.
    kernel.top =
      this.word(END) + RECORD_HEADER * count + totalLength(sources[0], count) + totalLength(sources[1], count) + SLACK;
    const [key, payload] = stage(kernel, sources, count);
    const [limit, cutoff] = [this.word(END) + room, storeKey(kernel, this.cutoff)];
    return (
      from +
      kernel.call.appendRecords(this.state, limit, cutoff, key.starts, key.ends, payload.starts, payload.ends, count)
    );
  }

  /** The first `limit` records in order. Nothing may be appended meanwhile. */
  *sorted(limit: number, pageBytes: number): Generator<SortedPage, void> {
    const { kernel, count } = this;
    kernel.top = this.word(END);
    const output = new PageOutput(kernel, pageBytes, Math.min(limit, count));
    const [entries, spare, pending] = [ENTRY_BYTES, ENTRY_BYTES, 6].map((bytes) =>
      kernel.allocate(bytes * count + SLACK),
    );
    kernel.call.sortRecords(this.start, count, entries, spare, pending);
    for (let next = entries; output.wanted > 0; ) {
      output.open(this.word(LARGEST));
      next += ENTRY_BYTES * kernel.call.gatherRecords(next, entries + ENTRY_BYTES * count, output.address);
      yield output.take();
    }
  }

  /** Drops all but the first `limit` records, and from now on any that would come after them. */
  keepFirst(limit: number, pageBytes: number): void {
    const kept: Buffer[] = [];
    for (const { page, records } of this.sorted(limit, pageBytes)) {
      kept.push(Buffer.from(page.subarray(PAGE_HEADER)));
      this.cutoff = keyAt(records, records.count - 1);
    }
    const end = kept.reduce((at, bytes) => at + bytes.copy(this.kernel.bytes, at), this.start);
    this.kernel.ints(this.state, 2).set([end, Math.min(limit, this.count)]);
  }

  clear(): void {
    this.kernel.ints(this.state, 3).set([this.start, 0, 0]);
  }

  dispose(): void {
    if (!this.isDisposed) sortKernels.release(this.kernel);
    this.isDisposed = true;
  }

  private word(index: number): number {
    return this.kernel.bytes.readUInt32LE(this.state + 4 * index);
  }
}

function totalLength({ starts, ends }: Slices, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += ends[i] - starts[i];
  return total;
}
