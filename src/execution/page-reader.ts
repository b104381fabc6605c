import { betweenBatches } from '../base/event-loop.js';
import { discard } from '../base/growth.js';
import { asBuffer } from '../base/slices.js';
import { checksum } from './checksum.js';
import { type Chain, PAGE_HEADER } from './page-store.js';
import { readSpilled, spillDamaged } from './spill-space.js';

/** A buffer that pages from disk are read into. Several readers may share one. */
export class PageBuffer {
  private buffer: Buffer = Buffer.alloc(0);

  /** Room for a page. Whatever it gave before is not valid any more. */
  take(length: number): Buffer {
    if (length > this.buffer.length) {
      discard(this.buffer);
      this.buffer = Buffer.allocUnsafeSlow(Math.ceil(length * 1.125));
    }
    return this.buffer.subarray(0, length);
  }

  free(): void {
    discard(this.buffer);
    this.buffer = Buffer.alloc(0);
  }
}

/** Steps through the pages of some chains. A page can be looked into before it is read whole. */
export class PageReader {
  /** The size of the current page, its header included. */
  length = 0;
  private chain = 0;
  private page = -1;
  private offset = 0;
  private readonly header = Buffer.alloc(PAGE_HEADER);
  private hasHeader = false;

  constructor(private readonly chains: readonly Chain[]) {}

  /** Moves to the next page, or says that there is none. */
  advance(): boolean {
    for (; this.chain < this.chains.length; this.chain++, this.page = -1) {
      const { memory, disk, pages, bytes } = this.chains[this.chain];
      if (this.page + 1 >= (disk ? pages : memory.length)) continue;
      if (!disk) this.length = memory[this.page + 1].length;
      else if (this.page < 0) ({ offset: this.offset, length: this.length } = disk);
      else this.followLink(bytes);
      this.page += 1;
      this.hasHeader = false;
      return true;
    }
    return false;
  }

  /** The current page, checked against its checksum if it comes from disk. */
  read(buffer: PageBuffer): Buffer {
    const { memory, disk } = this.chains[this.chain];
    if (!disk) return asBuffer(memory[this.page]);
    const page = this.peek(0, buffer.take(this.length));
    if (page.readUInt32LE(0) !== checksum(page.subarray(PAGE_HEADER), this.offset)) throw spillDamaged();
    page.copy(this.header, 0, 0, PAGE_HEADER);
    this.hasHeader = true;
    return page;
  }

  /** Fills `target` from a position in the current page, unchecked. */
  peek(from: number, target: Buffer): Buffer {
    const { memory, disk } = this.chains[this.chain];
    if (!disk) target.set(memory[this.page].subarray(from, from + target.length));
    else if (!readSpilled(disk.fd, this.offset + from, target)) throw spillDamaged();
    return target;
  }

  private followLink(chainBytes: number): void {
    if (!this.hasHeader) this.peek(0, this.header);
    const [length, offset] = [this.header.readUInt32LE(4), this.header.readDoubleLE(8)];
    if (length < PAGE_HEADER || length > chainBytes || !Number.isSafeInteger(offset) || offset < 0)
      throw spillDamaged();
    this.length = length;
    this.offset = offset;
  }
}

/** The pages of the chains, headers included. Each is valid until the next is asked for. */
export function* readPages(chains: readonly Chain[]): Generator<Buffer, void> {
  const [reader, buffer] = [new PageReader(chains), new PageBuffer()];
  while (reader.advance()) {
    betweenBatches();
    yield reader.read(buffer);
  }
  // Not in a `finally`: a caller that wants only the first page goes on using it.
  buffer.free();
}
