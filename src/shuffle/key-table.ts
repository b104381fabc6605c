import type { Slices } from '../base/slices.js';
import { kernelPool, type ShuffleKernel, SLACK, stage } from './kernel.js';
import type { Encoded } from './record-batch.js';

/** An entry's header, up to four 8-byte slots, and what the slots left behind when they last moved. */
export const BYTES_PER_KEY = 48;

const MIN_SLOTS = 16;
const MIN_ENTRY_BYTES = 256;
const ENTRY_HEADER = 12;
/** Up to this size the slots grow fourfold, to get through the small sizes quickly. */
const FEW_KEYS = 8192;
/** Up to this size a table borrows a kernel for each call, since thousands of them may be open at once. */
const MAX_PARKED_BYTES = 128 * 1024;

// The words that describe a table to the kernel. Its entries follow them, and then its slots.
const [SIZE, END, LIMIT, SLOTS, MASK] = [0, 1, 2, 3, 4];
const TABLE_BYTES = 32;

const kernels = kernelPool();

/** Numbers distinct keys 0, 1, 2… in the order that they are first seen. */
export class KeyTable {
  size = 0;
  private entryBytes = 0;
  private entryCapacity = MIN_ENTRY_BYTES;
  private slotCount = MIN_SLOTS;
  private kernel: ShuffleKernel | undefined;
  /** The table's memory, while it has no kernel. */
  private parked: Uint8Array | undefined;
  /** Its address, which is the same in every kernel. */
  private table = 0;
  /** Where the last listing ended. */
  private listed = { id: 0, offset: 0 };

  get bytes(): number {
    return this.entryBytes + this.size * (BYTES_PER_KEY - ENTRY_HEADER);
  }

  /** Writes each key's id to `ids`, giving new keys the next ones. */
  intern(keys: Slices, hashes: Int32Array, count: number, ids: Int32Array): void {
    this.lookUp(keys, hashes, count, ids, true);
  }

  /** Writes each key's id to `ids`, or -1 for an unknown key. */
  find(keys: Slices, hashes: Int32Array, count: number, ids: Int32Array): void {
    this.lookUp(keys, hashes, count, ids, false);
  }

  /** The keys with ids `from` to `to`, valid until the table is next used. Quickest when taken in order. */
  keys(from: number, to: number): Encoded & { hashes: Int32Array } {
    const kernel = this.enter();
    if (from < this.listed.id) this.listed = { id: 0, offset: 0 };
    const [skipped, count] = [from - this.listed.id, to - from];
    const [starts, ends, hashes] = [0, 1, 2].map(() => kernel.allocate(4 * (skipped + count)));
    const entries = this.table + TABLE_BYTES;
    const next = kernel.call.listKeys(entries + this.listed.offset, skipped + count, starts, ends, hashes);
    this.listed = { id: to, offset: next - entries };
    const list = (address: number): Int32Array => kernel.ints(address + 4 * skipped, count).slice();
    const bytes = this.kernel ? kernel.bytes : Buffer.from(kernel.bytes.subarray(0, next));
    const keys = { count, bytes, starts: list(starts), ends: list(ends), hashes: list(hashes) };
    this.leave(kernel, false);
    return keys;
  }

  /** Makes an empty table ready for `count` keys, which saves growing through the sizes below that. */
  expect(count: number, keyBytes: number): void {
    if (this.size > 0 || 2 * count < this.slotCount) return;
    this.slotCount = 2 ** Math.ceil(Math.log2(2 * count + 1));
    this.entryCapacity = Math.max(this.entryCapacity, 8 * Math.ceil((count * (ENTRY_HEADER + 3) + keyBytes) / 8));
    this.parked = undefined;
    if (this.kernel) this.layOut(this.kernel);
  }

  /** Forgets the keys, and is then ready for about as many again. */
  clear(): void {
    while (this.slotCount > Math.max(MIN_SLOTS, 8 * this.size)) this.slotCount /= 2;
    this.size = this.entryBytes = 0;
    this.listed = { id: 0, offset: 0 };
    this.parked = undefined;
    if (this.kernel) this.layOut(this.kernel);
  }

  /** Frees the memory. The table cannot be used again. */
  dispose(): void {
    if (this.kernel) kernels.release(this.kernel);
    this.kernel = this.parked = undefined;
  }

  private get extent(): number {
    return TABLE_BYTES + this.entryCapacity + SLACK + 8 * this.slotCount;
  }

  private lookUp(keys: Slices, hashes: Int32Array, count: number, ids: Int32Array, adding: boolean): void {
    const kernel = this.enter();
    const { table, size } = this;
    for (let row = 0; ; ) {
      const [{ starts, ends }] = stage(kernel, [keys], count);
      const [hashList, idList] = [kernel.storeInts(hashes, count), kernel.allocate(4 * count)];
      const stop = kernel.call.lookUp(table, starts, ends, hashList, idList, row, count, adding);
      ids.set(kernel.ints(idList + 4 * row, stop - row), row);
      this.size = kernel.bytes.readUInt32LE(table + 4 * SIZE);
      this.entryBytes = kernel.bytes.readUInt32LE(table + 4 * END) - table - TABLE_BYTES;
      if (stop === count) break;
      this.grow(kernel, keys.ends[stop] - keys.starts[stop]);
      row = stop;
    }
    this.leave(kernel, this.size > size);
  }

  /** The entries stay where they are and grow over the old slots, so nothing is copied and no hole is left. */
  private grow(kernel: ShuffleKernel, keyBytes: number): void {
    if (2 * this.size >= this.slotCount) this.slotCount *= this.size < FEW_KEYS ? 4 : 2;
    const expected = (1.125 * this.entryBytes * (this.slotCount / 2)) / Math.max(1, this.size);
    const wanted = Math.min(Math.max(expected, 1.25 * this.entryBytes), 5 * this.entryBytes, this.entryBytes + 2 ** 28);
    this.entryCapacity = Math.max(this.entryCapacity, 8 * Math.ceil((wanted + ENTRY_HEADER + keyBytes + 4) / 8));
    this.layOut(kernel);
  }

  private layOut(kernel: ShuffleKernel): void {
    const entries = this.table + TABLE_BYTES;
    kernel.top = this.table + this.extent;
    kernel.reach(kernel.top);
    const words = kernel.ints(this.table, 5);
    words[SIZE] = this.size;
    words[END] = entries + this.entryBytes;
    words[LIMIT] = entries + this.entryCapacity;
    words[SLOTS] = entries + this.entryCapacity + SLACK;
    words[MASK] = 8 * (this.slotCount - 1);
    kernel.call.rebuildSlots(this.table, entries);
  }

  /** A kernel that holds the table, with all that lies above it free. */
  private enter(): ShuffleKernel {
    if (this.kernel) {
      this.kernel.top = this.table + this.extent;
      return this.kernel;
    }
    const kernel = kernels.acquire();
    this.table = this.parked ? kernel.store(this.parked) : kernel.allocate(0);
    if (!this.parked) this.layOut(kernel);
    return kernel;
  }

  private leave(kernel: ShuffleKernel, hasChanged: boolean): void {
    if (this.kernel || this.extent > MAX_PARKED_BYTES) {
      this.kernel = kernel;
      this.parked = undefined;
      return;
    }
    if (hasChanged) {
      if (this.parked?.length !== this.extent) this.parked = new Uint8Array(this.extent);
      this.parked.set(kernel.mask(this.table, this.extent));
    }
    kernels.release(kernel);
  }
}
