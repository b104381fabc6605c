import { clamp } from '../base/clamp.js';
import { discard } from '../base/growth.js';
import { atLeast } from '../base/scratch.js';
import { type Chain, PAGE_HEADER, type PageStore } from '../execution/page-store.js';
import { hashKeys } from './hash.js';
import { kernelPool, SLACK, stage } from './kernel.js';
import { emptySlices, LONG_HEADER, LONG_MARK, type Records } from './record-batch.js';

const MIN_PAGE = 1024;
const MAX_PAGE = 128 * 1024;
const PAGE_WORDS = 3;

const kernels = kernelPool();

/** How many partitions an operator with `limit` bytes can fill at once, with pages that are worth a write. */
export function fanOut(limit: number): number {
  return clamp(Math.sqrt(limit / 512), 4, 256);
}

/** Packs records into pages, one chain per partition, keeping their order. */
export class Partitioner {
  private readonly chains: Chain[];
  private readonly pageBytes: number;
  private readonly kernel = kernels.acquire();
  /** The addresses of the words that describe the open pages, of the pages, and of what is free after them. */
  private readonly described: number;
  private readonly pages: number;
  private readonly free: number;
  private targets: Int32Array = new Int32Array(0);

  /** The open pages take a sixth of `limit`. */
  constructor(
    private readonly store: PageStore,
    readonly partitions: number,
    limit: number,
  ) {
    this.pageBytes = clamp(limit / 6 / partitions, MIN_PAGE, MAX_PAGE);
    this.described = this.kernel.allocate(4 * PAGE_WORDS * partitions);
    this.pages = this.kernel.allocate(partitions * this.pageBytes);
    this.free = this.kernel.top;
    this.chains = Array.from({ length: partitions }, () => store.newChain());
    for (let partition = 0; partition < partitions; partition++) this.reopen(partition);
  }

  get bytes(): number {
    return this.partitions * this.pageBytes + this.store.memoryBytes;
  }

  /** Which of `ways` partitions each record hashes to. Each `level` of splitting takes new hash bits. */
  route({ count, keys, hashes }: Records, level: number, ways: number = this.partitions): Int32Array {
    this.targets = atLeast(this.targets, count);
    const { targets } = this;
    const source = level === 0 ? hashes : hashKeys(keys, count, level, targets);
    // The top bits, since hash tables use the bottom ones.
    for (let i = 0; i < count; i++) targets[i] = Math.imul(source[i] >>> 16, ways) >>> 16;
    return targets;
  }

  /** Appends record i to partition `targets[i]`, or passes over it if that is negative. By default, all to the first. */
  write(records: Records, targets: Int32Array = emptySlices(records.count).starts): void {
    const { kernel, described } = this;
    const { count } = records;
    kernel.top = this.free;
    const [keys, payloads] = stage(kernel, [records.keys, records.payloads], count);
    const [targetList, hashes] = [kernel.storeInts(targets, count), kernel.storeInts(records.hashes, count)];
    for (let row = 0; ; ) {
      row = kernel.call.packRecords(
        described,
        targetList,
        hashes,
        keys.starts,
        keys.ends,
        payloads.starts,
        payloads.ends,
        row,
        count,
      );
      if (row === count) return;
      if (!this.flush(targets[row])) this.writeAlone(records, row, targets[row++]);
    }
  }

  /** The chain that a partition's full pages are going to. */
  open(partition: number): Chain {
    return this.chains[partition];
  }

  /** The chain of each partition. Nothing may be written afterwards. */
  finish(): Chain[] {
    for (let partition = 0; partition < this.partitions; partition++) this.flush(partition);
    kernels.release(this.kernel);
    return this.chains;
  }

  /** Says whether the partition's page held anything. */
  private flush(partition: number): boolean {
    const [end, , records] = this.wordsOf(partition);
    if (records === 0) return false;
    const page = this.kernel.bytes.subarray(this.pages + partition * this.pageBytes, end);
    this.store.append(this.chains[partition], page, records);
    this.reopen(partition);
    return true;
  }

  private reopen(partition: number): void {
    const start = this.pages + partition * this.pageBytes;
    this.wordsOf(partition).set([start + PAGE_HEADER, start + this.pageBytes - SLACK, 0]);
  }

  private wordsOf(partition: number): Int32Array {
    return this.kernel.ints(this.described + 4 * PAGE_WORDS * partition, PAGE_WORDS);
  }

  /** For a record that is larger than a page. */
  private writeAlone({ hashes, keys, payloads }: Records, row: number, partition: number): void {
    const key = keys.bytes.subarray(keys.starts[row], keys.ends[row]);
    const payload = payloads.bytes.subarray(payloads.starts[row], payloads.ends[row]);
    const page = Buffer.allocUnsafeSlow(PAGE_HEADER + LONG_HEADER + key.length + payload.length);
    const at = page.writeInt32LE(key.length, page.writeUInt8(LONG_MARK, page.writeInt32LE(hashes[row], PAGE_HEADER)));
    page.set(key, page.writeInt32LE(payload.length, at));
    page.set(payload, page.length - payload.length);
    this.store.append(this.chains[partition], page, 1);
    discard(page);
  }
}
