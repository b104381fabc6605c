import { SpillwayError } from '../base/errors.js';
import { discard } from '../base/growth.js';
import { atLeast } from '../base/scratch.js';
import { withScratch } from '../shuffle/kernel.js';
import { readSpilled, type SpillFile } from './spill-space.js';
import type { Task } from './task.js';

/** A block starts with its checksum (u32) and the length (u32) and offset (f64) of the next block of its chain. */
export const BLOCK_HEADER = 16;
const CHECKED_BYTES = 256 * 1024;

/**
 * Blocks in order, either all in memory or all in a spill file. There each links to the next, so a chain takes
 * the same memory however long it is. It is plain data, which any thread can read.
 */
export interface Chain {
  memory: Uint8Array[];
  disk: { fd: number; offset: number; length: number; lastOffset: number } | null;
  blocks: number;
  bytes: number;
  records: number;
}

export const bytesOf = (chains: readonly Chain[]): number => chains.reduce((sum, chain) => sum + chain.bytes, 0);
export const recordsOf = (chains: readonly Chain[]): number => chains.reduce((sum, chain) => sum + chain.records, 0);

/** Keeps chains in memory until they outgrow `allowance`, and from then on in one spill file. */
export class BlockStore {
  memoryBytes = 0;
  private file: SpillFile | undefined;
  private inMemory: Chain[] = [];
  private readonly link = Buffer.alloc(BLOCK_HEADER - 4);

  constructor(
    private readonly task: Pick<Task, 'counters' | 'spill'>,
    private readonly allowance: number,
  ) {}

  /** For a shuffle's output, which has to wait in memory beside the operators that go on working. */
  static forShuffle(task: Task): BlockStore {
    const lease = task.lease();
    const allowance = lease.limit / 6;
    lease.release();
    return new BlockStore(task, allowance);
  }

  newChain(): Chain {
    return { memory: [], disk: null, blocks: 0, bytes: 0, records: 0 };
  }

  /** `block` starts with room for the header. It is copied, so the caller may reuse it. */
  append(chain: Chain, block: Buffer, records: number): void {
    if (!this.file && this.memoryBytes + block.length > this.allowance) this.spill();
    chain.blocks += 1;
    chain.bytes += block.length;
    chain.records += records;
    if (this.file) {
      this.write(this.file, chain, block);
      return;
    }
    if (chain.memory.push(new Uint8Array(block)) === 1) this.inMemory.push(chain);
    this.memoryBytes += block.length;
  }

  /** For a writer that has run out of memory: counts a spill, and sends every block, old and new, to disk. */
  spill(): void {
    this.task.counters.spills += 1;
    this.file ??= this.task.spill.open();
    for (const chain of this.inMemory) {
      for (const block of chain.memory) this.write(this.file, chain, asBuffer(block));
    }
    this.freeMemory();
  }

  close(): void {
    this.file?.close();
    this.freeMemory();
  }

  private freeMemory(): void {
    for (const chain of this.inMemory) for (const block of chain.memory.splice(0)) discard(block);
    this.inMemory = [];
    this.memoryBytes = 0;
  }

  private write(file: SpillFile, chain: Chain, block: Buffer): void {
    block.fill(0, 0, BLOCK_HEADER).writeUInt32LE(checksum(block, file.size), 0);
    const offset = file.append(block);
    this.task.counters.bytesSpilled += block.length;
    if (!chain.disk) {
      chain.disk = { fd: file.fd, offset, length: block.length, lastOffset: offset };
      return;
    }
    this.link.writeUInt32LE(block.length, 0);
    this.link.writeDoubleLE(offset, 4);
    file.writeAt(chain.disk.lastOffset + 4, this.link);
    chain.disk.lastOffset = offset;
  }
}

/** The blocks of the chains, headers included. Each is valid until `scratch` is next read into. */
export function* readBlocks(
  chains: readonly Chain[],
  scratch: { buffer: Buffer } = { buffer: Buffer.alloc(0) },
): Generator<Buffer, void> {
  for (const chain of chains) {
    for (const block of chain.memory) yield asBuffer(block);
    if (!chain.disk) continue;
    let { offset, length } = chain.disk;
    for (let left = chain.blocks; left > 0; left--) {
      if (length < BLOCK_HEADER || length > chain.bytes || !Number.isSafeInteger(offset) || offset < 0) throw damaged();
      scratch.buffer = atLeast(scratch.buffer, length);
      const block = scratch.buffer.subarray(0, length);
      if (!readSpilled(chain.disk.fd, offset, block) || block.readUInt32LE(0) !== checksum(block, offset))
        throw damaged();
      length = block.readUInt32LE(4);
      offset = block.readDoubleLE(8);
      yield block;
    }
  }
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Seeded with the offset, so that a block in the wrong place fails too. */
function checksum(block: Buffer, offset: number): number {
  let sum = offset >>> 0;
  // In pieces, so that one huge record does not grow the kernel.
  for (let at = BLOCK_HEADER; at < block.length; at += CHECKED_BYTES) {
    const piece = block.subarray(at, at + CHECKED_BYTES);
    sum = withScratch((kernel) => kernel.call.checksum(kernel.store(piece), piece.length, sum)) >>> 0;
  }
  return sum;
}

export function damaged(): SpillwayError {
  const fix = 'check the disk under tmpDir (--tmp-dir) and run the job again';
  return new SpillwayError('SPILL_CORRUPT', `a spill file is damaged or truncated; ${fix}`);
}
