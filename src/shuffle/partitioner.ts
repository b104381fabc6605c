import { discard } from '../base/growth.js';
import { atLeast } from '../base/scratch.js';
import { BLOCK_HEADER, type BlockStore, type Chain } from '../execution/block-store.js';
import { hashKeys } from './hash.js';
import { kernelPool, SLACK, stage, stageInts } from './kernel.js';
import { emptySlices, LONG_HEADER, LONG_MARK, type Records } from './record-batch.js';

const MIN_BLOCK = 1024;
const MAX_BLOCK = 128 * 1024;
const BLOCK_WORDS = 3;

const kernels = kernelPool();

export const clamp = (value: number, min: number, max: number): number =>
  Math.min(max, Math.max(min, Math.floor(value)));

/** How many partitions an operator with `limit` bytes can fill at once, with blocks that are worth a write. */
export function fanOut(limit: number): number {
  return clamp(Math.sqrt(limit / 512), 4, 256);
}

/** Packs records into blocks, one chain per partition, keeping their order. */
export class Partitioner {
  private readonly chains: Chain[];
  private readonly blockBytes: number;
  private readonly kernel = kernels.acquire();
  /** The addresses of the words that describe the open blocks, of the blocks, and of what is free after them. */
  private readonly described: number;
  private readonly blocks: number;
  private readonly free: number;
  private targets: Int32Array = new Int32Array(0);

  /** The open blocks take a sixth of `limit`. */
  constructor(
    private readonly store: BlockStore,
    readonly partitions: number,
    limit: number,
  ) {
    this.blockBytes = clamp(limit / 6 / partitions, MIN_BLOCK, MAX_BLOCK);
    this.described = this.kernel.allocate(4 * BLOCK_WORDS * partitions);
    this.blocks = this.kernel.allocate(partitions * this.blockBytes);
    this.free = this.kernel.top;
    this.chains = Array.from({ length: partitions }, () => store.newChain());
    for (let partition = 0; partition < partitions; partition++) this.reopen(partition);
  }

  get bytes(): number {
    return this.partitions * this.blockBytes + this.store.memoryBytes;
  }

  /** Which of `spread` partitions each record hashes to. Each `level` of splitting takes new hash bits. */
  route({ count, keys, hashes }: Records, level: number, spread: number = this.partitions): Int32Array {
    this.targets = atLeast(this.targets, count);
    const { targets } = this;
    const source = level === 0 ? hashes : hashKeys(keys, count, level, targets);
    // The top bits, since hash tables use the bottom ones.
    for (let i = 0; i < count; i++) targets[i] = Math.imul(source[i] >>> 16, spread) >>> 16;
    return targets;
  }

  /** Appends record i to partition `targets[i]`, or passes over it if that is negative. By default, all to the first. */
  write(records: Records, targets: Int32Array = emptySlices(records.count).starts): void {
    const { kernel, described } = this;
    const { count } = records;
    kernel.top = this.free;
    const [keys, payloads] = stage(kernel, [records.keys, records.payloads], count);
    const [targetList, hashes] = [stageInts(kernel, targets, count), stageInts(kernel, records.hashes, count)];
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

  /** The chain that a partition's full blocks are going to. */
  open(partition: number): Chain {
    return this.chains[partition];
  }

  /** The chain of each partition. Nothing may be written afterwards. */
  finish(): Chain[] {
    for (let partition = 0; partition < this.partitions; partition++) this.flush(partition);
    kernels.release(this.kernel);
    return this.chains;
  }

  /** Says whether the partition's block held anything. */
  private flush(partition: number): boolean {
    const [end, , records] = this.wordsOf(partition);
    if (records === 0) return false;
    const block = this.kernel.bytes.subarray(this.blocks + partition * this.blockBytes, end);
    this.store.append(this.chains[partition], block, records);
    this.reopen(partition);
    return true;
  }

  private reopen(partition: number): void {
    const start = this.blocks + partition * this.blockBytes;
    this.wordsOf(partition).set([start + BLOCK_HEADER, start + this.blockBytes - SLACK, 0]);
  }

  private wordsOf(partition: number): Int32Array {
    return this.kernel.ints(this.described + 4 * BLOCK_WORDS * partition, BLOCK_WORDS);
  }

  /** For a record that is larger than a block. */
  private writeAlone({ hashes, keys, payloads }: Records, row: number, partition: number): void {
    const key = keys.bytes.subarray(keys.starts[row], keys.ends[row]);
    const payload = payloads.bytes.subarray(payloads.starts[row], payloads.ends[row]);
    const block = Buffer.allocUnsafeSlow(BLOCK_HEADER + LONG_HEADER + key.length + payload.length);
    const at = block.writeInt32LE(
      key.length,
      block.writeUInt8(LONG_MARK, block.writeInt32LE(hashes[row], BLOCK_HEADER)),
    );
    block.set(key, block.writeInt32LE(payload.length, at));
    block.set(payload, block.length - payload.length);
    this.store.append(this.chains[partition], block, 1);
    discard(block);
  }
}
