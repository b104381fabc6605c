import { BATCH_ROWS } from '../../base/batches.js';
import type { Slices } from '../../base/slices.js';
import type { Reservation } from '../../execution/budget.js';
import { textKernels } from './kernel.js';
import { recordTooLong, ScanBuffer, type TextSegment } from './scan-buffer.js';

/** Lines without their ends, lent like any batch. */
export interface Lines extends Slices {
  readonly length: number;
  /** The number in its file of the i-th. */
  lineNumber(i: number): number;
}

export async function* scanLines(
  segment: TextSegment,
  maxBytes: number,
  reservation: Reservation,
): AsyncGenerator<Lines> {
  const kernel = textKernels.acquire();
  const startsAt = kernel.allocate(4 * BATCH_ROWS);
  const endsAt = kernel.allocate(4 * BATCH_ROWS);
  const buffer = new ScanBuffer(kernel, segment, reservation);
  // How much of an unfinished line is known to hold no break, so that a long one is not searched again and again.
  let searched = 0;
  for await (const _ of buffer.fills()) {
    const starts = kernel.ints(startsAt, BATCH_ROWS);
    const ends = kernel.ints(endsAt, BATCH_ROWS);
    const hasBreak = kernel.call.countLines(buffer.start + searched, buffer.end) > 0;
    while (hasBreak && buffer.start < buffer.limit) {
      let length = kernel.call.findLines(buffer.start, buffer.end, startsAt, endsAt, BATCH_ROWS);
      if (length === 0) break;
      const next = ends[length - 1] + 1;
      while (length > 0 && starts[length - 1] >= buffer.limit) length--;
      for (let i = 0; i < length && next - buffer.start > maxBytes; i++) {
        if (ends[i] - starts[i] > maxBytes) throw recordTooLong(buffer.where(starts[i]), maxBytes);
      }
      yield { length, bytes: kernel.bytes, starts, ends, lineNumber: (i) => buffer.lineAt(starts[i]) };
      buffer.start = next;
    }
    searched = buffer.end - buffer.start;
    if (searched > maxBytes + 1 && buffer.start < buffer.limit) throw recordTooLong(buffer.where(buffer.end), maxBytes);
  }
  textKernels.release(kernel);
}
