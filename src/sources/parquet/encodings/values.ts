// What every encoding decodes to: a run of physical values, with no JS value for any of them.
import { grown } from '../../../base/growth.js';
import { atLeast, NO_INTS } from '../../../base/scratch.js';
import { copyBytes, viewOf } from '../../../base/slices.js';
import { EMPTY_BUFFER } from '../cursor.js';

const NO_VIEW = viewOf(EMPTY_BUFFER);

/**
 * A column's latest run. Values of one width lie side by side from `at`, and must be used before any other column is
 * decoded. Byte arrays are `bytes[starts[i], ends[i])`, and last until the column's next run.
 */
export class PhysicalValues {
  count = 0;
  bytes: Buffer = EMPTY_BUFFER;
  view: DataView = NO_VIEW;
  at = 0;
  starts: Int32Array = NO_INTS;
  ends: Int32Array = NO_INTS;
  /** The byte arrays' lengths, added up. */
  size = 0;
  /** Set where they are known to be valid UTF-8. */
  isText = false;
  private own: Buffer = EMPTY_BUFFER;
  private ownView: DataView = NO_VIEW;

  /** Values of one width. */
  setFixed({ bytes, view }: { bytes: Buffer; view: DataView }, at: number, count: number): void {
    this.bytes = bytes;
    this.view = view;
    this.at = at;
    this.count = count;
  }

  /** Room for `count` values of `width` bytes, which the caller fills through `view` from 0. */
  allocateFixed(count: number, width: number): DataView {
    if (shared.bytes.length < count * width) {
      shared.bytes = atLeast(shared.bytes, count * width);
      shared.view = viewOf(shared.bytes);
    }
    this.setFixed(shared, 0, count);
    return shared.view;
  }

  /** Starts a run of up to `most` byte arrays. */
  startSlices(most: number): void {
    this.starts = atLeast(this.starts, most);
    this.ends = atLeast(this.ends, most);
    this.count = this.size = 0;
    this.isText = false;
  }

  /** Ends a run whose slices the caller has set. */
  setSlices({ bytes, view }: { bytes: Buffer; view: DataView }, count: number, size: number): void {
    this.bytes = bytes;
    this.view = view;
    this.count = count;
    this.size = size;
  }

  /** Adds a byte array in this run's own buffer, and returns where the caller is to write it. */
  addSlice(length: number): number {
    const start = this.size;
    if (this.own.length < start + length) {
      this.own = grown(this.own, start + length);
      this.ownView = viewOf(this.own);
    }
    this.bytes = this.own;
    this.view = this.ownView;
    this.starts[this.count] = start;
    this.ends[this.count++] = this.size = start + length;
    return start;
  }

  addCopy(source: DataView, start: number, end: number): void {
    const at = this.addSlice(end - start);
    copyBytes(source, start, end, this.view, at);
  }
}

const shared = { bytes: EMPTY_BUFFER, view: NO_VIEW };

export interface ValueDecoder {
  /** Decodes `count` values. Byte arrays stop short once they hold `maxBytes`, but at least one is decoded. */
  read(out: PhysicalValues, count: number, maxBytes: number): void;
}
