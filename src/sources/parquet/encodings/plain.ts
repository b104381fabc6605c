// The encodings that store each value whole.
import { alpDecode } from 'hyparquet/src/alp.js';
import { viewOf } from '../../../base/slices.js';
import type { ByteCursor } from '../cursor.js';
import { checkedSize } from '../metadata.js';
import type { PhysicalValues, ValueDecoder } from './values.js';

export class PlainFixedDecoder implements ValueDecoder {
  constructor(
    private readonly cursor: ByteCursor,
    private readonly width: number,
  ) {}

  read(out: PhysicalValues, count: number): void {
    out.setFixed(this.cursor, this.cursor.advance(count * this.width), count);
  }
}

export class PlainBooleanDecoder implements ValueDecoder {
  private bit = 0;

  constructor(private readonly cursor: ByteCursor) {}

  read(out: PhysicalValues, count: number): void {
    const { cursor, bit } = this;
    cursor.need((bit + count + 7) >>> 3);
    const target = out.allocateFixed(count, 1);
    const { bytes, at } = cursor;
    for (let i = 0; i < count; i++) target.setUint8(i, (bytes[at + ((bit + i) >>> 3)] >> ((bit + i) & 7)) & 1);
    cursor.at += (bit + count) >>> 3;
    this.bit = (bit + count) & 7;
  }
}

export class PlainBytesDecoder implements ValueDecoder {
  constructor(private readonly cursor: ByteCursor) {}

  read(out: PhysicalValues, count: number, maxBytes: number): void {
    const { cursor } = this;
    out.startSlices(count);
    cursor.need(4);
    cursor.need(4 + cursor.view.getUint32(cursor.at, true));
    this.slice(out, count, maxBytes);
    // Slices must share one window, so a run that reached the window's end is read again from a new one.
    while (out.count < count && out.size < maxBytes && cursor.left > cursor.end - cursor.at) {
      const buffered = cursor.end - (out.starts[0] - 4);
      if (buffered > maxBytes) return;
      cursor.at = out.starts[0] - 4;
      cursor.need(Math.min(cursor.left, 2 * buffered));
      this.slice(out, count, maxBytes);
    }
  }

  /** As many as are wanted and lie wholly in the window. */
  private slice(out: PhysicalValues, count: number, maxBytes: number): void {
    const { cursor } = this;
    const { view, end } = cursor;
    const { starts, ends } = out;
    let at = cursor.at;
    let size = 0;
    let i = 0;
    for (; i < count && size < maxBytes && at + 4 <= end; i++) {
      const length = view.getInt32(at, true);
      if (length < 0 || length > end - at - 4) break;
      starts[i] = at + 4;
      ends[i] = at += 4 + length;
      size += length;
    }
    cursor.at = at;
    out.setSlices(cursor, i, size);
  }
}

/** Wider values than a decimal's would need too many windows. */
const MAX_STREAMS = 4096;

export class ByteStreamSplitDecoder implements ValueDecoder {
  private readonly streams: ByteCursor[];

  constructor(cursor: ByteCursor, width: number) {
    const length = cursor.left / checkedSize(width, "a split value's width", MAX_STREAMS);
    if (!Number.isInteger(length)) throw new Error('the byte streams of a page differ in length');
    this.streams = Array.from({ length: width }, () => cursor.take(length));
  }

  read(out: PhysicalValues, count: number): void {
    const width = this.streams.length;
    const target = out.allocateFixed(count, width);
    for (const [offset, stream] of this.streams.entries()) {
      const at = stream.advance(count);
      const { bytes } = stream;
      for (let i = 0; i < count; i++) target.setUint8(i * width + offset, bytes[at + i]);
    }
  }
}

const MAX_ALP_VALUES = 2 ** 22;

/** ALP is rare, and is decoded a whole page at a time. */
export function alpDecoder(cursor: ByteCursor, physical: 'FLOAT' | 'DOUBLE', entries: number): ValueDecoder {
  cursor.need(Math.max(7, cursor.left));
  const view = viewOf(cursor.peek(cursor.left));
  const count = checkedSize(view.getInt32(3, true), "a page's length", Math.min(entries, MAX_ALP_VALUES));
  const values = alpDecode({ view, offset: 0 }, count, physical) as Float32Array | Float64Array;
  const bytes = Buffer.from(values.buffer);
  const page = { bytes, view: viewOf(bytes) };
  let next = 0;
  return {
    read(out, wanted) {
      out.setFixed(page, next * values.BYTES_PER_ELEMENT, wanted);
      next = checkedSize(next + wanted, "a page's length", count);
    },
  };
}
