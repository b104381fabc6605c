import { grown } from '../../base/growth.js';
import { atLeast } from '../../base/scratch.js';
import { viewOf } from '../../base/slices.js';
import { type Encoded, encoded } from '../record-batch.js';

/** A growing buffer that is written from its start, and reused from batch to batch. */
export class ByteWriter {
  bytes: Buffer = Buffer.alloc(256);
  view: DataView = viewOf(this.bytes);
  length = 0;
  private offsets: Int32Array = new Int32Array(0);

  /** Starts afresh, calls `write` for each of `count` items, and returns what each wrote. */
  each(count: number, write: (index: number) => void): Encoded {
    this.offsets = atLeast(this.offsets, count + 1);
    const { offsets } = this;
    this.length = 0;
    for (let i = 0; i < count; i++) {
      write(i);
      offsets[i + 1] = this.length;
    }
    return encoded(count, this.bytes, offsets, offsets.subarray(1));
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.bytes = grown(this.bytes, this.length + count);
    this.view = viewOf(this.bytes);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** An unsigned 32-bit number, seven bits to a byte. */
  varint(value: number): void {
    this.reserve(5);
    let rest = value;
    for (; rest >>> 7 !== 0; rest >>>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
  }

  double(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }
}
