import { BATCH_ROWS } from '../../base/batches.js';
import type { Slices } from '../../base/slices.js';
import { kernels } from './kernel.js';
import { type Passage, recordTooLong, TextWindow } from './scan-buffer.js';

/** Lines without their ends, lent like any batch. */
export interface Lines extends Slices {
  readonly length: number;
  /** The number in its file of the i-th. */
  lineNumber(i: number): number;
}

export async function* scanLines(passage: Passage, maxBytes: number): AsyncGenerator<Lines> {
  const kernel = kernels.acquire();
  const startsAt = kernel.allocate(4 * BATCH_ROWS);
  const endsAt = kernel.allocate(4 * BATCH_ROWS);
  const window = new TextWindow(kernel, passage);
  // How much of an unfinished line is known to hold no break, so that a long one is not searched again and again.
  let searched = 0;
  for await (const _ of window.fills()) {
    const starts = kernel.ints(startsAt, BATCH_ROWS);
    const ends = kernel.ints(endsAt, BATCH_ROWS);
    const hasBreak = kernel.call.countLines(window.start + searched, window.end) > 0;
    while (hasBreak && window.start < window.limit) {
      let length = kernel.call.findLines(window.start, window.end, startsAt, endsAt, BATCH_ROWS);
      if (length === 0) break;
      const next = ends[length - 1] + 1;
      while (length > 0 && starts[length - 1] >= window.limit) length--;
      for (let i = 0; i < length && next - window.start > maxBytes; i++) {
        if (ends[i] - starts[i] > maxBytes) throw recordTooLong(window.where(starts[i]), maxBytes);
      }
      yield { length, bytes: kernel.bytes, starts, ends, lineNumber: (i) => window.lineAt(starts[i]) };
      window.start = next;
    }
    searched = window.end - window.start;
    if (searched > maxBytes + 1 && window.start < window.limit) throw recordTooLong(window.where(window.end), maxBytes);
  }
  kernels.release(kernel);
}
