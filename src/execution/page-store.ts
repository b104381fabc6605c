import { discard } from '../base/growth.js';
import { atLeast } from '../base/scratch.js';
import { checksum } from './checksum.js';
import { readSpilled, type SpillFile, spillDamaged } from './spill-space.js';
import type { Task } from './task.js';
import { reserve } from './task.js';

/** A page starts with its checksum (u32) and the length (u32) and offset (f64) of the next page of its chain. */
export const PAGE_HEADER = 16;

/**
 * Pages in order, either all in memory or all in a spill file. There each links to the next, so a chain takes
 * the same memory however long it is. It is plain data, which any thread can read.
 */
export interface Chain {
  memory: Uint8Array[];
  disk: { fd: number; offset: number; length: number; lastOffset: number } | null;
  pages: number;
  bytes: number;
  records: number;
}

export const byteCount = (chains: readonly Chain[]): number => chains.reduce((sum, chain) => sum + chain.bytes, 0);
export const recordCount = (chains: readonly Chain[]): number => chains.reduce((sum, chain) => sum + chain.records, 0);

/** Keeps chains in memory until they outgrow `allowance`, and from then on in one spill file. */
export class PageStore {
  memoryBytes = 0;
  private file: SpillFile | undefined;
  private inMemory: Chain[] = [];
  private readonly link = Buffer.alloc(PAGE_HEADER - 4);

  constructor(
    private readonly task: Pick<Task, 'counters' | 'spill'>,
    private readonly allowance: number,
  ) {}

  /** For a shuffle's output, which has to wait in memory beside the operators that go on working. */
  static forShuffle(task: Task): PageStore {
    const reservation = reserve(task, 'shuffle output');
    const allowance = reservation.limit / 6;
    reservation.release();
    return new PageStore(task, allowance);
  }

  newChain(): Chain {
    return { memory: [], disk: null, pages: 0, bytes: 0, records: 0 };
  }

  /** `page` starts with room for the header. It is copied, so the caller may reuse it. */
  append(chain: Chain, page: Buffer, records: number): void {
    if (!this.file && this.memoryBytes + page.length > this.allowance) this.spill();
    chain.pages += 1;
    chain.bytes += page.length;
    chain.records += records;
    if (this.file) {
      this.write(this.file, chain, page);
      return;
    }
    if (chain.memory.push(new Uint8Array(page)) === 1) this.inMemory.push(chain);
    this.memoryBytes += page.length;
  }

  /** For a writer that has run out of memory: counts a spill, and sends every page, old and new, to disk. */
  spill(): void {
    this.task.counters.spills += 1;
    this.file ??= this.task.spill.open();
    for (const chain of this.inMemory) {
      for (const page of chain.memory) this.write(this.file, chain, asBuffer(page));
    }
    this.freeMemory();
  }

  close(): void {
    this.file?.close();
    this.freeMemory();
  }

  private freeMemory(): void {
    for (const chain of this.inMemory) for (const page of chain.memory.splice(0)) discard(page);
    this.inMemory = [];
    this.memoryBytes = 0;
  }

  private write(file: SpillFile, chain: Chain, page: Buffer): void {
    page.fill(0, 0, PAGE_HEADER).writeUInt32LE(checksum(page.subarray(PAGE_HEADER), file.size), 0);
    const offset = file.append(page);
    this.task.counters.bytesSpilled += page.length;
    if (!chain.disk) {
      chain.disk = { fd: file.fd, offset, length: page.length, lastOffset: offset };
      return;
    }
    this.link.writeUInt32LE(page.length, 0);
    this.link.writeDoubleLE(offset, 4);
    file.writeAt(chain.disk.lastOffset + 4, this.link);
    chain.disk.lastOffset = offset;
  }
}

/** The pages of the chains, headers included. Each is valid until `scratch` is next read into. */
export function* readPages(
  chains: readonly Chain[],
  scratch: { buffer: Buffer } = { buffer: Buffer.alloc(0) },
): Generator<Buffer, void> {
  for (const chain of chains) {
    for (const page of chain.memory) yield asBuffer(page);
    if (!chain.disk) continue;
    let { offset, length } = chain.disk;
    for (let left = chain.pages; left > 0; left--) {
      if (length < PAGE_HEADER || length > chain.bytes || !Number.isSafeInteger(offset) || offset < 0)
        throw spillDamaged();
      scratch.buffer = atLeast(scratch.buffer, length);
      const page = scratch.buffer.subarray(0, length);
      if (
        !readSpilled(chain.disk.fd, offset, page) ||
        page.readUInt32LE(0) !== checksum(page.subarray(PAGE_HEADER), offset)
      )
        throw spillDamaged();
      length = page.readUInt32LE(4);
      offset = page.readDoubleLE(8);
      yield page;
    }
  }
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
