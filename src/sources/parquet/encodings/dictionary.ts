// Dictionary pages, in memory or on disk, and the data pages that hold indexes into them.
import { isAscii, isUtf8 } from 'node:buffer';
import { atLeast, NO_INTS } from '../../../base/scratch.js';
import { copyBytes, viewOf } from '../../../base/slices.js';
import type { ByteCursor, RandomAccess } from '../cursor.js';
import { RleDecoder } from './rle.js';
import type { PhysicalValues, ValueDecoder } from './values.js';

export interface Dictionary {
  readonly count: number;
  /** Looks up the indexes from `from` up to `to`. Byte arrays stop short once they hold `maxBytes`. */
  gather(out: PhysicalValues, indexes: Int32Array, from: number, to: number, maxBytes: number): void;
}

/** Writes where each byte array's length is, and then where the last ends, counted from the cursor. */
export function indexByteArrays(cursor: ByteCursor, offsets: Int32Array): Int32Array {
  const start = cursor.position;
  offsets[0] = 0;
  for (let i = 1; i < offsets.length; i++) {
    cursor.skip(cursor.uint32());
    offsets[i] = cursor.position - start;
  }
  return offsets;
}

export class FixedDictionary implements Dictionary {
  private readonly view: DataView;

  constructor(
    bytes: Buffer,
    readonly count: number,
    private readonly width: number,
  ) {
    this.view = viewOf(bytes);
  }

  gather(out: PhysicalValues, indexes: Int32Array, from: number, to: number): void {
    const { view, width } = this;
    const target = out.allocateFixed(to - from, width);
    for (let i = from, at = 0; i < to; i++, at += width) {
      const start = indexes[i] * width;
      if (width !== 4 && width !== 8) copyBytes(view, start, start + width, target, at);
      else target.setInt32(at, view.getInt32(start, true), true);
      if (width === 8) target.setInt32(at + 4, view.getInt32(start + 4, true), true);
    }
  }
}

export class BytesDictionary implements Dictionary {
  readonly count: number;
  readonly view: DataView;
  private isText: boolean | undefined;

  constructor(
    readonly bytes: Buffer,
    private readonly offsets: Int32Array,
  ) {
    this.count = offsets.length - 1;
    this.view = viewOf(bytes);
  }

  gather(out: PhysicalValues, indexes: Int32Array, from: number, to: number, maxBytes: number): void {
    const { offsets } = this;
    out.startSlices(to - from);
    const { starts, ends } = out;
    let size = 0;
    let count = 0;
    for (; from + count < to && size < maxBytes; count++) {
      const index = indexes[from + count];
      starts[count] = offsets[index] + 4;
      ends[count] = offsets[index + 1];
      size += ends[count] - starts[count];
    }
    out.setSlices(this, count, size);
    this.isText ??= this.holdsText();
    out.isText = this.isText;
  }

  private holdsText(): boolean {
    const { bytes, offsets, count } = this;
    if (isAscii(bytes.subarray(0, offsets[count]))) return true;
    for (let i = 0; i < count; i++) if (!isUtf8(bytes.subarray(offsets[i] + 4, offsets[i + 1]))) return false;
    return true;
  }
}

/** A dictionary that does not fit in memory. Each look-up is a read. */
export class StoredDictionary implements Dictionary {
  /** `offsets` are for byte arrays. */
  constructor(
    private readonly file: RandomAccess,
    private readonly start: number,
    readonly count: number,
    private readonly width: number,
    private readonly offsets: Int32Array,
  ) {}

  gather(out: PhysicalValues, indexes: Int32Array, from: number, to: number, maxBytes: number): void {
    const { width, offsets } = this;
    out.startSlices(to - from);
    for (let i = from; i < to && (width > 0 || out.size < maxBytes); i++) {
      const index = indexes[i];
      const offset = width > 0 ? index * width : offsets[index] + 4;
      const at = out.addSlice(width || offsets[index + 1] - offset);
      this.file.readAt(this.start + offset, out.bytes.subarray(at, out.size));
    }
    out.at = 0;
  }
}

export class DictionaryDecoder implements ValueDecoder {
  private readonly runs: RleDecoder;
  /** Those from `at` up to `end` are decoded but not yet looked up. */
  private indexes = NO_INTS;
  private at = 0;
  private end = 0;

  constructor(
    cursor: ByteCursor,
    private readonly dictionary: Dictionary,
  ) {
    const width = cursor.byte();
    this.runs = new RleDecoder(cursor, width);
  }

  read(out: PhysicalValues, count: number, maxBytes: number): void {
    if (this.at === this.end) this.decode(count);
    this.dictionary.gather(out, this.indexes, this.at, Math.min(this.end, this.at + count), maxBytes);
    this.at += out.count;
  }

  private decode(count: number): void {
    const indexes = atLeast(this.indexes, count);
    const limit = this.dictionary.count;
    this.runs.read(indexes, 0, count);
    for (let i = 0; i < count; i++) {
      if (indexes[i] >>> 0 >= limit) throw new Error('a page refers to a value that its dictionary lacks');
    }
    this.indexes = indexes;
    this.at = 0;
    this.end = count;
  }
}
