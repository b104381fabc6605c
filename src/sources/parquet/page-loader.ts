// Brings pages from the file to where they can be decoded: into memory while they fit, and else into a spill file.
import { crc32 } from 'node:zlib';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { discard } from '../../base/growth.js';
import type { Reservation } from '../../execution/budget.js';
import { readSpilled, type SpillFile, spillDamaged } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import { DECOMPRESSOR_BYTES, decompressPage, INPUT_BYTES, overlong, piecesOf } from './compression.js';
import { ByteCursor, EMPTY_BUFFER, PADDING, type RandomAccess, type WindowPool } from './cursor.js';
import { type CompressionCodec, checkedSize, PAGE_HEADER_STRUCT, type PageHeader } from './metadata.js';
import { WIRE } from './thrift.js';

export interface PageLimits {
  /** For the data pages that are being decoded, and for the leaves' dictionaries and decoders. */
  readonly pages: number;
  readonly dictionaries: number;
  /** For the one dictionary at a time that is loaded to stage a leaf. */
  readonly stagedDictionary: number;
}

/** A header, and where the bytes that follow it are. */
export interface StoredPage {
  readonly header: PageHeader;
  readonly start: number;
  readonly end: number;
  /** Once decompressed. */
  readonly size: number;
}

/** A buffer that is kept from one page to the next. */
export interface PageSlot {
  buffer: Buffer;
  /** Set for a slot of data pages that serves many leaves, and so has the limit to itself. */
  readonly isShared?: boolean;
}

/** Shared by all the leaves whose pages are not in memory. */
const WINDOWS_BYTES = 4 * 2 ** 20;
const MAX_PAGE_BYTES = 2 ** 31 - 1;

export const spillAccess = (file: SpillFile): RandomAccess => ({
  readAt(position, target) {
    if (!readSpilled(file.fd, position, target)) throw spillDamaged();
  },
});

/** The memory and the spill file of one scan. Its columns load pages one at a time. */
export class PageLoader implements WindowPool {
  readonly windowBytes: number;
  private readonly input: ByteCursor;
  private pageBytes = 0;
  private decompressorWindow = 0;
  private spilled: { file: SpillFile; access: RandomAccess } | undefined;

  constructor(
    private readonly file: RandomAccess,
    leafCount: number,
    readonly limits: PageLimits,
    private readonly reservation: Reservation,
    private readonly task: Task,
  ) {
    this.windowBytes = Math.max(256, Math.min(INPUT_BYTES, Math.floor(WINDOWS_BYTES / leafCount)));
    const pool = { windowBytes: INPUT_BYTES, allocate: this.allocate.bind(this), free: this.free.bind(this) };
    this.input = ByteCursor.inFile(file, 0, 0, pool);
    this.account(DECOMPRESSOR_BYTES);
  }

  account(bytes: number): void {
    this.reservation.resize(this.reservation.size + bytes);
  }

  allocate(size: number): Buffer {
    this.account(size);
    return Buffer.allocUnsafe(size);
  }

  free(buffer: Buffer): void {
    this.account(-buffer.length);
    if (buffer.length === buffer.buffer.byteLength) discard(buffer);
  }

  /** The page at `position`, in a chunk that ends at `end`. */
  locate(position: number, end: number): StoredPage {
    const { input } = this;
    input.seek(position, end);
    const header = PAGE_HEADER_STRUCT.read(input, WIRE.struct);
    const stored = checkedSize(header.compressedBytes, "a page's stored size", input.left);
    const size = checkedSize(header.uncompressedBytes, "a page's size", MAX_PAGE_BYTES);
    return { header, start: input.position, end: input.position + stored, size };
  }

  /** Gives `slot` a buffer of at least `size` bytes, and not far more. */
  resize(slot: PageSlot, size: number): Buffer {
    if (slot.buffer.length < size || slot.buffer.length > 2 * size + 1024) {
      this.free(slot.buffer);
      // A column's pages differ a little in size.
      slot.buffer = this.allocate(size + (size >>> 4));
    }
    return slot.buffer;
  }

  vacate(slot: PageSlot): void {
    this.free(slot.buffer);
    slot.buffer = EMPTY_BUFFER;
  }

  /** Makes `slot` hold a data page of `size` bytes, if the limit allows it. */
  fitPage(slot: PageSlot, size: number): boolean {
    if (slot.buffer.length >= size + PADDING) return true;
    this.vacatePage(slot);
    if ((slot.isShared ? 0 : this.pageBytes) + size > this.limits.pages) return false;
    this.resize(slot, size + PADDING);
    if (!slot.isShared) this.pageBytes += slot.buffer.length;
    return true;
  }

  vacatePage(slot: PageSlot): void {
    if (!slot.isShared) this.pageBytes -= slot.buffer.length;
    this.vacate(slot);
  }

  /** Decompresses a page into the start of `target`. */
  async loadInto(page: StoredPage, codec: CompressionCodec, target: Buffer): Promise<void> {
    const earlier: RandomAccess = { readAt: (position, part) => void target.copy(part, 0, position) };
    await this.decompress(page, codec, earlier, (piece, position) => target.set(piece, position));
  }

  /** Leaves a page's decompressed bytes on disk. */
  async loadOnDisk(page: StoredPage, codec: CompressionCodec): Promise<{ file: RandomAccess; start: number }> {
    if (codec === 'UNCOMPRESSED' && page.size === page.end - page.start) {
      this.verify(page);
      return { file: this.file, start: page.start };
    }
    const { file, start } = this.spillEnd();
    const earlier: RandomAccess = { readAt: (position, part) => file.readAt(start + position, part) };
    await this.decompress(page, codec, earlier, (piece) => this.spill(piece));
    return { file, start };
  }

  /** Where the next spilled bytes will be. */
  spillEnd(): { file: RandomAccess; start: number } {
    if (!this.spilled) {
      const file = this.task.spill.open();
      this.spilled = { file, access: spillAccess(file) };
      this.task.counters.spills += 1;
    }
    return { file: this.spilled.access, start: this.spilled.file.size };
  }

  spill(bytes: Uint8Array): void {
    this.spilled?.file.append(bytes);
    this.task.counters.bytesSpilled += bytes.length;
  }

  pause(): Promise<void> {
    return yieldToEventLoop(this.task);
  }

  /** For the end of a row group. */
  dropSpilled(): void {
    this.spilled?.file.close();
    this.spilled = undefined;
  }

  close(): void {
    this.dropSpilled();
    this.input.close();
  }

  private verify({ header, start, end }: StoredPage): void {
    if (header.crc === undefined) return;
    this.input.seek(start, end);
    let sum = 0;
    for (const piece of piecesOf(this.input)) sum = crc32(piece, sum);
    if (sum !== header.crc >>> 0) throw new Error(`the page at byte ${start} does not match its checksum`);
  }

  private async decompress(
    page: StoredPage,
    codec: CompressionCodec,
    earlier: RandomAccess,
    write: (piece: Uint8Array, position: number) => void,
  ): Promise<void> {
    const { input } = this;
    const { header, start, end, size } = page;
    this.verify(page);
    let position = 0;
    const add = (piece: Uint8Array): void => {
      if (position + piece.length > size) throw overlong();
      write(piece, position);
      position += piece.length;
    };
    // The second kind of data page starts with levels that are never compressed.
    const { definitionBytes = 0, repetitionBytes = 0, isCompressed = true } = header.dataV2 ?? {};
    const levels = checkedSize(definitionBytes + repetitionBytes, "the size of a page's levels", end - start);
    input.seek(start, start + levels);
    for (const piece of piecesOf(input)) add(piece);
    if (size > levels) {
      input.seek(start + levels, end);
      const values: RandomAccess = { readAt: (at, part) => earlier.readAt(levels + at, part) };
      const used = isCompressed ? codec : 'UNCOMPRESSED';
      for await (const piece of decompressPage(used, input, size - levels, values, this.reserveWindow)) {
        add(piece);
        if (position < size) await this.pause();
      }
    }
    if (position < size) throw new Error('a page is shorter than its header says');
  }

  private readonly reserveWindow = (bytes: number): void => {
    this.account(Math.max(0, bytes - this.decompressorWindow));
    this.decompressorWindow = Math.max(bytes, this.decompressorWindow);
  };
}
