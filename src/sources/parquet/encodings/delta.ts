// The delta encodings: of integers, of the lengths of byte arrays, and of the prefixes that they share.
import { grown } from '../../../base/growth.js';
import { copyBytes, viewOf } from '../../../base/slices.js';
import { type ByteCursor, EMPTY_BUFFER, truncated } from '../cursor.js';
import { checkedSize } from '../metadata.js';
import { bitsAt } from './rle.js';
import type { PhysicalValues, ValueDecoder } from './values.js';

const MAX_MINIBLOCKS = 4096;
const MAX_BLOCK_VALUES = 2 ** 24;

/** Gives one 64-bit value at a time, as two words. Sums wrap round, so 32-bit values are simply the low words. */
class DeltaDecoder {
  low = 0;
  high = 0;
  private minLow = 0;
  private minHigh = 0;
  private left: number;
  private isFirst = true;
  private readonly widths: Uint8Array;
  private readonly miniblockValues: number;
  private miniblock: number;
  private leftInMiniblock = 0;
  private bit = 0;

  constructor(private readonly cursor: ByteCursor) {
    const blockValues = checkedSize(cursor.varint(), "a delta block's length", MAX_BLOCK_VALUES);
    this.miniblock = checkedSize(cursor.varint(), 'the number of miniblocks', MAX_MINIBLOCKS);
    this.miniblockValues = blockValues / this.miniblock;
    if (!(this.miniblockValues > 0 && this.miniblockValues % 8 === 0)) throw new Error('a delta block is garbled');
    this.widths = new Uint8Array(this.miniblock);
    this.left = cursor.varint();
    this.readMinimum();
    this.low = this.minLow;
    this.high = this.minHigh;
  }

  /** Moves to the next value, and returns its low word. */
  next(): number {
    if (this.left-- <= 0) throw truncated();
    if (this.isFirst) {
      this.isFirst = false;
      return this.low;
    }
    if (this.leftInMiniblock === 0) this.startMiniblock();
    this.leftInMiniblock--;
    const { cursor, bit } = this;
    const width = this.widths[this.miniblock - 1];
    cursor.need((bit + width + 7) >>> 3);
    const low = width === 0 ? 0 : bitsAt(cursor.view, cursor.at, bit, Math.min(width, 32));
    const high = width <= 32 ? 0 : bitsAt(cursor.view, cursor.at, bit + 32, width - 32);
    cursor.at += (bit + width) >>> 3;
    this.bit = (bit + width) & 7;
    const sum = (this.low >>> 0) + (this.minLow >>> 0) + (low >>> 0);
    this.high = (this.high + this.minHigh + high + Math.floor(sum / 2 ** 32)) | 0;
    this.low = sum | 0;
    return this.low;
  }

  /** Moves the cursor of a new decoder past all its values. */
  skipAll(): void {
    for (let left = this.left - 1; left > 0; left -= this.miniblockValues) {
      this.startMiniblock();
      this.cursor.skip((this.miniblockValues / 8) * this.widths[this.miniblock - 1]);
    }
  }

  private startMiniblock(): void {
    const { cursor, widths } = this;
    if (this.miniblock === widths.length) {
      this.readMinimum();
      for (let i = 0; i < widths.length; i++) widths[i] = cursor.byte();
      this.miniblock = 0;
    }
    checkedSize(widths[this.miniblock++], 'a bit width', 64);
    this.leftInMiniblock = this.miniblockValues;
  }

  /** A zigzag varint of 64 bits. */
  private readMinimum(): void {
    let [low, high] = [0, 0];
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      if (shift > 63) throw new Error('a number is too long');
      byte = this.cursor.byte();
      if (shift < 32) low |= (byte & 127) << shift;
      if (shift >= 28) high |= shift === 28 ? (byte & 127) >>> 4 : (byte & 127) << (shift - 32);
    }
    const sign = -(low & 1);
    this.minLow = ((low >>> 1) | (high << 31)) ^ sign;
    this.minHigh = (high >>> 1) ^ sign;
  }
}

export function deltaIntegerDecoder(cursor: ByteCursor, width: number): ValueDecoder {
  const deltas = new DeltaDecoder(cursor);
  return {
    read(out, count) {
      const target = out.allocateFixed(count, width);
      for (let at = 0; at < count * width; at += width) {
        target.setInt32(at, deltas.next(), true);
        if (width === 8) target.setInt32(at + 4, deltas.high, true);
      }
    },
  };
}

/** A decoder of the lengths that `cursor` is at, which moves on to what follows them. */
function takeLengths(cursor: ByteCursor): DeltaDecoder {
  const lengths = new DeltaDecoder(cursor.fork());
  new DeltaDecoder(cursor).skipAll();
  return lengths;
}

export function deltaLengthDecoder(cursor: ByteCursor): ValueDecoder {
  const lengths = takeLengths(cursor);
  return {
    read(out, count, maxBytes) {
      out.startSlices(count);
      while (out.count < count && out.size < maxBytes) {
        const at = cursor.advance(lengths.next() >>> 0);
        out.addCopy(cursor.view, at, cursor.at);
      }
    },
  };
}

export class DeltaPrefixDecoder implements ValueDecoder {
  private readonly prefixes: DeltaDecoder;
  private readonly suffixes: DeltaDecoder;
  private value = EMPTY_BUFFER;
  private view = viewOf(EMPTY_BUFFER);
  private length = 0;

  /** `width` is 0 unless the byte arrays are of a fixed length. */
  constructor(
    private readonly cursor: ByteCursor,
    private readonly width: number,
  ) {
    this.prefixes = takeLengths(cursor);
    this.suffixes = takeLengths(cursor);
  }

  read(out: PhysicalValues, count: number, maxBytes: number): void {
    const { width } = this;
    out.startSlices(count);
    while (out.count < count && (width > 0 || out.size < maxBytes)) {
      this.nextValue();
      if (width > 0 && this.length !== width) throw new Error('a value is not of its fixed length');
      out.addCopy(this.view, 0, this.length);
    }
    out.at = 0;
  }

  private nextValue(): void {
    const { cursor } = this;
    const prefix = checkedSize(this.prefixes.next(), "a prefix's length", this.length);
    const at = cursor.advance(this.suffixes.next() >>> 0);
    this.length = prefix + cursor.at - at;
    if (this.value.length < this.length) {
      this.value = grown(this.value, this.length);
      this.view = viewOf(this.value);
    }
    copyBytes(cursor.view, at, cursor.at, this.view, prefix);
  }
}
