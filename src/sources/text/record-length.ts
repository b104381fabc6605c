// How long the records of a file are, found without reading it.

import { visitRange } from '../../storage/byte-source.js';
import type { Input } from '../../storage/inputs.js';
import type { ReadSettings } from '../options.js';
import { indexOfBreak } from './scan-buffer.js';
import { isPlainFile } from './splits.js';

const PROBES = 4;
/** About so many copies of a record are on their way through a thread's operators and writer. */
const COPIES_IN_FLIGHT = 12;

/** The first line break from `start`, or `end`. */
function breakAfter(input: Input, start: number, end: number): number {
  let offset = start;
  visitRange(input, { start, end }, (block) => {
    const at = indexOfBreak(block, 0);
    offset += at;
    return at === block.length;
  });
  return offset;
}

/** What the copies of a long line take in each thread, going by a few lines of the largest plain file. */
export function inFlightBytes(inputs: readonly Input[], { maxRecordSize }: ReadSettings): number {
  const largest = inputs.reduce<Input | undefined>((a, b) => (a && (a.size ?? 0) >= (b.size ?? 0) ? a : b), undefined);
  if (!largest?.size || !isPlainFile(largest)) return 0;
  let longest = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const start = Math.floor((largest.size * (probe + 0.5)) / PROBES);
    const first = breakAfter(largest, start, start + maxRecordSize);
    // The next line starts after a CRLF at the latest.
    const second = breakAfter(largest, first + 2, first + maxRecordSize);
    longest = Math.max(longest, first - start, second - first);
  }
  return COPIES_IN_FLIGHT * longest;
}
