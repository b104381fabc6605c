import { SpillwayError } from '../base/errors.js';
import { atLeast, NO_INTS } from '../base/scratch.js';
import { copyBytes, viewOf } from '../base/slices.js';
import type { BytesLayout } from '../types/entry.js';
import { MaskOutput } from './builders.js';
import { type NullMask, type TextVector, textVector } from './vector.js';

/** How much a builder of values of any length may make for one batch. */
export interface Allowance {
  readonly bytes: number;
  /** Called before buffers grow by so many bytes, or after they shrink. */
  charge(change: number): void;
  /** Says that the allowance is spent, and that only the first `rows` rows were made. */
  cut(rows: number): void;
}

const EMPTY = Buffer.alloc(0);
const EMPTY_VIEW = viewOf(EMPTY);
const MAX_BYTES = 2 ** 31 - 1;
/** Up to this length, a loop writes ASCII sooner than a call into Node does. */
const SHORT_TEXT = 40;

/** Builds a text vector row by row, in buffers that it reuses from batch to batch. */
export class TextBuilder {
  /** The rows and the bytes so far. */
  rows = 0;
  size = 0;
  private bytes: Buffer = EMPTY;
  private view = EMPTY_VIEW;
  private offsets: Int32Array = NO_INTS;
  private readonly mask = new MaskOutput();
  private nulls: NullMask = null;
  private ownsNulls = false;
  private length = 0;
  private allowance!: Allowance;

  start(length: number, nulls: NullMask, allowance: Allowance): void {
    this.allowance = allowance;
    // The room that one long value took is given back.
    if (this.bytes.length > 4 * Math.max(allowance.bytes, this.size)) this.reallocate(0, 0);
    this.offsets = atLeast(this.offsets, length + 1);
    this.length = length;
    this.nulls = nulls;
    this.ownsNulls = false;
    this.rows = this.size = 0;
  }

  /** Adds bytes to the current row. */
  append(source: DataView, start: number, end: number): void {
    if (this.size + end - start > this.bytes.length) this.grow(end - start);
    this.size = copyBytes(source, start, end, this.view, this.size);
  }

  write(text: string, encoding: BytesLayout['encoding']): void {
    if (text.length <= SHORT_TEXT && encoding !== 'hex' && this.writeAscii(text)) return;
    const count = Buffer.byteLength(text, encoding);
    if (this.size + count > this.bytes.length) this.grow(count);
    this.size += this.bytes.write(text, this.size, count, encoding);
  }

  setNull(): void {
    if (!this.ownsNulls || !this.nulls) this.nulls = this.mask.copyOf(this.nulls, this.length);
    this.ownsNulls = true;
    this.nulls[this.rows] = 1;
  }

  /** False if no more rows may be added. */
  endRow(): boolean {
    this.offsets[++this.rows] = this.size;
    return this.size <= this.allowance.bytes;
  }

  finish(): TextVector {
    if (this.rows < this.length) this.allowance.cut(this.rows);
    return textVector(this.bytes, this.offsets, this.offsets.subarray(1), this.nulls);
  }

  private writeAscii(text: string): boolean {
    if (this.size + text.length > this.bytes.length) this.grow(text.length);
    const { bytes, size } = this;
    let seen = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      bytes[size + i] = unit;
      seen |= unit;
    }
    if (seen < 0x80) this.size += text.length;
    return seen < 0x80;
  }

  private grow(count: number): void {
    const needed = this.size + count;
    if (needed > MAX_BYTES)
      throw new SpillwayError('LIMIT_EXCEEDED', 'An expression would make a value of over 2 GiB.');
    this.reallocate(Math.min(MAX_BYTES, Math.max(needed, 2 * this.bytes.length, 64)), this.size);
  }

  private reallocate(capacity: number, kept: number): void {
    this.allowance.charge(capacity - this.bytes.length);
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.bytes.copy(bytes, 0, 0, kept);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
