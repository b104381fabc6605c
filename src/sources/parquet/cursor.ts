// Sequential reads of bytes that lie in memory or, through a window, in a file. Every length is checked first.
import { viewOf } from '../../base/slices.js';

export interface RandomAccess {
  /** Fills `target` with the bytes from `position` on. */
  readAt(position: number, target: Uint8Array): void;
}

/** Where cursors get their windows. */
export interface WindowPool {
  readonly windowBytes: number;
  allocate(size: number): Buffer;
  free(buffer: Buffer): void;
}

/** Every buffer under a cursor goes on this far past its data, so that a word can be loaded at its last byte. */
export const PADDING = 8;
export const EMPTY_BUFFER: Buffer = Buffer.alloc(0);
const NO_VIEW = viewOf(EMPTY_BUFFER);

export const truncated = (): Error => new Error('some data ends early');

export class ByteCursor {
  /** `bytes[at, end)` can be read now. A call of `need` may replace or overwrite them. */
  bytes: Buffer = EMPTY_BUFFER;
  view: DataView = NO_VIEW;
  at = 0;
  end = 0;
  /** How many bytes the window holds, which may be more than the range has. */
  private filled = 0;
  /** Chains the cursors that were made from this one, so that their windows are freed with it. */
  private nextDerived: ByteCursor | undefined;

  /** `base` is the position of `bytes[0]`. */
  private constructor(
    private base: number,
    private stop: number,
    private readonly file?: RandomAccess,
    private readonly pool?: WindowPool,
  ) {}

  static inMemory(bytes: Buffer, start: number, stop: number, view: DataView = viewOf(bytes)): ByteCursor {
    const cursor = new ByteCursor(0, stop);
    cursor.bytes = bytes;
    cursor.view = view;
    cursor.at = start;
    cursor.end = cursor.filled = stop;
    return cursor;
  }

  static inFile(file: RandomAccess, start: number, stop: number, pool: WindowPool): ByteCursor {
    return new ByteCursor(start, stop, file, pool);
  }

  get position(): number {
    return this.base + this.at;
  }

  get left(): number {
    return this.stop - this.base - this.at;
  }

  /** Makes the next `count` bytes readable. */
  need(count: number): void {
    if (this.end - this.at < count) this.refill(count);
  }

  /** Passes over `count` bytes, and returns where they are in `bytes`. */
  advance(count: number): number {
    this.need(count);
    this.at += count;
    return this.at - count;
  }

  byte(): number {
    this.need(1);
    return this.bytes[this.at++];
  }

  uint32(): number {
    const at = this.advance(4);
    return this.view.getUint32(at, true);
  }

  /** Exact up to 2^53. */
  varint(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new Error('a number is too long');
  }

  /** Up to `most` of the next bytes, without passing over them. */
  peek(most: number): Buffer {
    const count = Math.min(most, this.left);
    this.need(count);
    return this.bytes.subarray(this.at, this.at + count);
  }

  skip(count: number): void {
    if (!(count >= 0 && count <= this.left)) throw truncated();
    this.seek(this.position + count, this.stop);
  }

  /** Moves to another range of the same bytes. */
  seek(position: number, stop: number): void {
    if (position < this.base || position > this.base + this.filled) {
      this.base = position;
      this.filled = 0;
    }
    this.stop = stop;
    this.at = position - this.base;
    this.end = Math.min(this.filled, stop - this.base);
  }

  /** A cursor of its own over the next `count` bytes. */
  fork(count: number = this.left): ByteCursor {
    if (!(count >= 0 && count <= this.left)) throw truncated();
    if (!this.file) return ByteCursor.inMemory(this.bytes, this.at, this.at + count, this.view);
    const derived = new ByteCursor(this.position, this.position + count, this.file, this.pool);
    derived.nextDerived = this.nextDerived;
    this.nextDerived = derived;
    return derived;
  }

  /** The same, and this cursor passes over them. */
  take(count: number): ByteCursor {
    const derived = this.fork(count);
    this.skip(count);
    return derived;
  }

  /** Frees its window, and those of the cursors that were made from it. */
  close(): void {
    for (let cursor: ByteCursor | undefined = this; cursor; cursor = cursor.nextDerived) {
      cursor.pool?.free(cursor.bytes);
      cursor.bytes = EMPTY_BUFFER;
    }
  }

  private refill(count: number): void {
    const { file, pool, left, position } = this;
    if (!file || !pool || count > left) throw truncated();
    const size = Math.min(left, Math.max(count, pool.windowBytes));
    if (this.bytes.length < size + PADDING) {
      pool.free(this.bytes);
      this.bytes = pool.allocate(Math.min(left, size + (size > pool.windowBytes ? size >>> 3 : 0)) + PADDING);
      this.view = viewOf(this.bytes);
    }
    file.readAt(position, this.bytes.subarray(0, size));
    this.base = position;
    this.at = 0;
    this.end = this.filled = size;
  }
}
