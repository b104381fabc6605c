// The hybrid of run-length encoding and bit packing, which holds levels, dictionary indexes and some booleans.
import { atLeast, NO_INTS } from '../../../base/scratch.js';
import type { ByteCursor } from '../cursor.js';
import { checkedSize } from '../metadata.js';
import type { ValueDecoder } from './values.js';

/** The `width` bits, up to 32, that start `bit` bits after byte `at`. */
export function bitsAt(view: DataView, at: number, bit: number, width: number): number {
  const byte = at + (bit >>> 3);
  const shift = bit & 7;
  let bits = view.getUint32(byte, true) >>> shift;
  if (shift + width > 32) bits |= view.getUint8(byte + 4) << (32 - shift);
  return width === 32 ? bits | 0 : bits & ((1 << width) - 1);
}

export class RleDecoder {
  /** What is left of the run at hand, which is of one kind or the other. */
  private repeats = 0;
  private packed = 0;
  private value = 0;
  private bit = 0;

  constructor(
    private readonly cursor: ByteCursor,
    private readonly width: number,
  ) {
    checkedSize(width, 'a bit width', 32);
  }

  /** Passes over the next `count` values if they are one run of `value`, and says whether they are. */
  skipRun(value: number, count: number): boolean {
    this.startRun();
    if (this.repeats < count || this.value !== value) return false;
    this.repeats -= count;
    return true;
  }

  read(target: Int32Array, from: number, to: number): void {
    for (let at = from; at < to; ) {
      this.startRun();
      const count = Math.min(to - at, this.repeats + this.packed);
      if (this.repeats > 0) {
        for (let i = 0; i < count; i++) target[at + i] = this.value;
        this.repeats -= count;
      } else this.unpack(target, at, count);
      at += count;
    }
  }

  private startRun(): void {
    const { cursor } = this;
    while (this.repeats + this.packed === 0) {
      const header = checkedSize(cursor.varint(), "a run's length", 2 ** 32 - 1);
      if (header & 1) this.packed = 8 * (header >>> 1);
      else {
        this.repeats = header >>> 1;
        this.value = 0;
        for (let shift = 0; shift < this.width; shift += 8) this.value |= cursor.byte() << shift;
      }
    }
  }

  private unpack(target: Int32Array, from: number, count: number): void {
    const { cursor, width } = this;
    let { bit } = this;
    this.packed -= count;
    if (width === 0) {
      target.fill(0, from, from + count);
      return;
    }
    cursor.need((bit + count * width + 7) >>> 3);
    const { view, at } = cursor;
    for (let i = from; i < from + count; i++, bit += width) target[i] = bitsAt(view, at, bit, width);
    cursor.at += bit >>> 3;
    this.bit = bit & 7;
  }
}

let flags = NO_INTS;

export function rleBooleanDecoder(cursor: ByteCursor): ValueDecoder {
  const runs = new RleDecoder(cursor.take(cursor.uint32()), 1);
  return {
    read(out, count) {
      flags = atLeast(flags, count);
      runs.read(flags, 0, count);
      const target = out.allocateFixed(count, 1);
      for (let i = 0; i < count; i++) target.setUint8(i, flags[i] & 1);
    },
  };
}
