import type { PageBuffer } from '../../execution/page-reader.js';
import { PageReader } from '../../execution/page-reader.js';
import type { Chain } from '../../execution/page-store.js';
import { PAGE_HEADER } from '../../execution/page-store.js';
import type { ShuffleKernel } from '../kernel.js';
import type { SortedPage } from './sorted-pages.js';
import { MAX_PAGE_BYTES, RECORD_HEADER, singleRecordPage } from './sorted-pages.js';

/** How much of a large record's key its stub holds. It must be more than MAX_BOUND_BYTES. */
export const STUB_KEY_BYTES = 1024;
const KEY_START = PAGE_HEADER + RECORD_HEADER;
const COMPARED_BYTES = 128 * 1024;

/**
 * Feeds one run's pages to a merge. A record that is larger than a page stays where it is until its turn comes, and
 * a stub with the start of its key plays for it. So a merge takes as many runs of such records as of small ones.
 */
export class RunReader {
  /** The size of the largest page that it has loaded. */
  capacity = 0;
  isAtStub = false;
  private address = 0;
  private stubbedKeyLength = 0;
  private readonly pages: PageReader;

  /** `run` is the address of its state in the kernel. */
  constructor(
    private readonly kernel: ShuffleKernel,
    private readonly run: number,
    chains: readonly Chain[],
    private readonly buffer: PageBuffer,
  ) {
    this.pages = new PageReader(chains);
  }

  /** Loads the next page that has a key at or past that of the record `lowest`. */
  advance(lowest: number): void {
    const { kernel, pages } = this;
    while (pages.advance()) {
      this.isAtStub = pages.length > MAX_PAGE_BYTES;
      const page = this.isAtStub ? this.stub() : pages.read(this.buffer);
      if (page.length > this.capacity) {
        this.capacity = Math.min(MAX_PAGE_BYTES, 2 ** Math.ceil(Math.log2(page.length)));
        this.address = kernel.allocate(this.capacity);
      }
      kernel.bytes.set(page, this.address);
      const [start, end] = [this.address + PAGE_HEADER, this.address + page.length];
      if (kernel.call.enterPage(this.run, start, end, lowest, this.isAtStub)) return;
    }
    this.isAtStub = false;
    kernel.call.enterPage(this.run, 0, 0, 0, false);
  }

  /** The record that the stub stands for. */
  largeRecord(): SortedPage {
    return singleRecordPage(this.pages.read(this.buffer));
  }

  /** Compares the keys at the heads of two runs, which agree as far as their stubs go. */
  static compareKeys(a: RunReader, b: RunReader, buffers: readonly [PageBuffer, PageBuffer]): number {
    const length = Math.min(a.keyLength, b.keyLength);
    for (let from = STUB_KEY_BYTES; from < length; from += COMPARED_BYTES) {
      const size = Math.min(COMPARED_BYTES, length - from);
      const order = Buffer.compare(a.keyPart(from, size, buffers[0]), b.keyPart(from, size, buffers[1]));
      if (order !== 0) return order;
    }
    return 0;
  }

  private get record(): number {
    return this.kernel.bytes.readUInt32LE(this.run + 16);
  }

  private get keyLength(): number {
    return this.isAtStub ? this.stubbedKeyLength : this.kernel.bytes.readUInt32LE(this.record);
  }

  private keyPart(from: number, size: number, buffer: PageBuffer): Buffer {
    if (this.isAtStub) return this.pages.peek(KEY_START + from, buffer.take(size));
    const start = this.record + RECORD_HEADER + from;
    return this.kernel.bytes.subarray(start, start + size);
  }

  private stub(): Buffer {
    const head = this.pages.peek(0, this.buffer.take(KEY_START + STUB_KEY_BYTES));
    this.stubbedKeyLength = Math.min(head.readUInt32LE(PAGE_HEADER), this.pages.length - KEY_START);
    const length = Math.min(this.stubbedKeyLength, STUB_KEY_BYTES);
    head.writeUInt32LE(0, head.writeUInt32LE(length, PAGE_HEADER));
    return head.subarray(0, KEY_START + length);
  }
}
