// Cuts JSON that is not one value a line into the texts of its values, without parsing them.

import { BATCH_ROWS } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import type { Reservation } from '../../execution/budget.js';
import { textKernels } from '../text/kernel.js';
import type { Lines } from '../text/lines.js';
import { recordTooLong, ScanBuffer, type TextSegment } from '../text/scan-buffer.js';

const QUOTE = 34;
const COMMA = 44;
const BACKSLASH = 92;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/** What may come next between values. An array at the top is opened, and its items are the values. */
type Place = 'top' | 'firstItem' | 'item' | 'afterItem';

class ValueSplitter {
  readonly starts = new Int32Array(BATCH_ROWS);
  readonly ends = new Int32Array(BATCH_ROWS);
  place: Place = 'top';
  /** How much of the value at the buffer's start has been seen. */
  seen = 0;
  private depth = 0;
  private isInString = false;

  constructor(
    private readonly buffer: ScanBuffer,
    private readonly maxBytes: number,
  ) {}

  /** Notes up to a batch of whole values, and returns how many. */
  cut(): number {
    const { buffer } = this;
    const { bytes } = buffer.kernel;
    let count = 0;
    while (count < BATCH_ROWS && buffer.start < buffer.end) {
      if (this.seen === 0 && (bytes[buffer.start] <= 32 || this.takesPunctuation(bytes[buffer.start]))) {
        buffer.start++;
        continue;
      }
      const end = this.valueEnd(bytes);
      if ((end < 0 ? buffer.end : end) - buffer.start > this.maxBytes)
        throw recordTooLong(buffer.where(buffer.start), this.maxBytes);
      if (end < 0) break;
      this.starts[count] = buffer.start;
      this.ends[count++] = buffer.start = end;
      this.seen = 0;
      if (this.place !== 'top') this.place = 'afterItem';
    }
    return count;
  }

  private takesPunctuation(byte: number): boolean {
    const { place, buffer } = this;
    if (place === 'top' && byte === OPEN_BRACKET) this.place = 'firstItem';
    else if (place === 'afterItem' && byte === COMMA) this.place = 'item';
    else if (place !== 'top' && byte === CLOSE_BRACKET) this.place = 'top';
    else if (place === 'afterItem' || byte === COMMA || byte === CLOSE_BRACKET || byte === CLOSE_BRACE) {
      const found = preview(String.fromCodePoint(buffer.text(buffer.start, buffer.start + 4).codePointAt(0) ?? 0));
      const expected = place === 'afterItem' ? 'a comma or ]' : 'a value';
      throw new SpillwayError(
        'BAD_FILE',
        `${buffer.where(buffer.start)}: not valid JSON: expected ${expected} but found ${found}`,
      );
    }
    return this.place !== place;
  }

  /** The end of the value at the buffer's start, or -1 if it is yet to come. */
  private valueEnd(bytes: Buffer): number {
    const { start, end } = this.buffer;
    let { depth, isInString } = this;
    let at = start + this.seen;
    let found = -1;
    for (; at < end && found < 0; at++) {
      const byte = bytes[at];
      if (isInString) {
        if (byte === BACKSLASH) at++;
        isInString = byte !== QUOTE;
        if (!isInString && depth === 0) found = at + 1;
      } else if (byte === QUOTE) isInString = true;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) found = depth === 0 ? at : --depth === 0 ? at + 1 : -1;
      else if (depth === 0 && (byte <= 32 || byte === COMMA)) found = at;
    }
    this.depth = depth;
    this.isInString = isInString;
    this.seen = at - start;
    return found;
  }
}

/** The items of arrays at the top, and any other values there, however they are laid out. */
export async function* scanJsonValues(
  segment: TextSegment,
  maxBytes: number,
  reservation: Reservation,
): AsyncGenerator<Lines> {
  const kernel = textKernels.acquire();
  const buffer = new ScanBuffer(kernel, segment, reservation);
  const splitter = new ValueSplitter(buffer, maxBytes);
  const { starts, ends } = splitter;
  for await (const _ of buffer.fills()) {
    for (let length = splitter.cut(); length > 0; length = splitter.cut()) {
      yield { length, bytes: kernel.bytes, starts, ends, lineNumber: (i) => buffer.lineAt(starts[i]) };
    }
  }
  if (buffer.finished && (splitter.seen > 0 || splitter.place !== 'top')) {
    const what = splitter.seen > 0 ? 'the value that starts here' : 'its array';
    throw new SpillwayError(
      'BAD_FILE',
      `${buffer.where(buffer.start)}: not valid JSON: the file ends before ${what} does`,
    );
  }
  textKernels.release(kernel);
}
