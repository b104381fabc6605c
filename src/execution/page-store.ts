import { discard } from '../base/growth.js';
import { asBuffer } from '../base/slices.js';
import type { Reservation } from './budget.js';
import { checksum } from './checksum.js';
import type { SpillFile } from './spill-space.js';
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

/** What a store needs of a task. */
export type PageOwner = Pick<Task, 'counters' | 'spill' | 'budget'>;

/** Keeps chains in memory until they outgrow `allowance`, and from then on in one spill file. */
export class PageStore {
  memoryBytes = 0;
  private file: SpillFile | undefined;
  private inMemory: Chain[] = [];
  private reservation: Reservation | undefined;
  /** Set where a writer runs out of addresses before it runs out of budget. */
  private hasSurplus = false;
  private readonly link = Buffer.alloc(PAGE_HEADER - 4);

  /** The pages in memory are reserved as `name`. Without one, the owner's own reservation must cover them. */
  constructor(
    private readonly task: PageOwner,
    private readonly allowance: number,
    private readonly name?: string,
  ) {}

  /** For what an operator's table has no room for. That goes to disk, unless the budget is larger than any table. */
  static forOverflow(task: Task, { name, surplus }: Reservation): PageStore {
    const store = new PageStore(task, surplus, `${name} overflow`);
    store.hasSurplus = surplus > 0;
    return store;
  }

  /** For a shuffle's output, which has to wait in memory beside the operators that go on working. */
  static forShuffle(task: Task): PageStore {
    const probe = reserve(task, 'shuffle output');
    const { name, limit, surplus } = probe;
    probe.release();
    // Pages in memory are copied to the thread that reads them.
    const store = new PageStore(task, limit / 6 + surplus / 3, name);
    store.hasSurplus = surplus > 0;
    return store;
  }

  newChain(): Chain {
    return { memory: [], disk: null, pages: 0, bytes: 0, records: 0 };
  }

  /** `page` starts with room for the header. It is copied, so the caller may reuse it. */
  append(chain: Chain, page: Buffer, records: number): void {
    if (!this.file && this.memoryBytes + page.length > this.allowance) this.moveToDisk();
    chain.pages += 1;
    chain.bytes += page.length;
    chain.records += records;
    if (this.file) {
      this.write(this.file, chain, page);
      return;
    }
    this.memoryBytes += page.length;
    if (this.name) this.reservation ??= this.task.budget.reserveFixed(this.name);
    this.reservation?.resize(this.memoryBytes);
    if (chain.memory.push(new Uint8Array(page)) === 1) this.inMemory.push(chain);
  }

  /** For a writer that has run out of memory: counts a spill, and sends every page, old and new, to disk. */
  spill(): void {
    if (this.file || !this.hasSurplus) this.moveToDisk();
  }

  private moveToDisk(): void {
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
    this.reservation?.release();
    this.reservation = undefined;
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
