// Makes JS strings from bytes. Each is a copy of its own, so keeping one never keeps a chunk alive.
import { isAscii } from 'node:buffer';
import { type Slices, viewOf } from '../../base/slices.js';

const SLOTS = 1024;
const LONGEST_REMEMBERED = 16;
/** Batches for which a column that seldom repeats itself goes without remembering. */
const PAUSE = 32;
/** V8 copies a substring up to this long. A longer one would only point into its parent. */
const LONGEST_COPIED = 12;
/** With rows wider than this, decoding all of them to get at one field costs more than it saves. */
const WIDEST_ROW = 96;

export function decodeAll({ bytes, starts, ends }: Slices, length: number): string[] {
  const strings = new Array<string>(length);
  const first = starts[0];
  const last = ends[length - 1];
  const isNarrow =
    length > 16 && last > first && last - first < WIDEST_ROW * length && ends[0] - first <= LONGEST_COPIED;
  const all = isNarrow && isAscii(bytes.subarray(first, last)) ? bytes.toString('latin1', first, last) : undefined;
  for (let i = 0; i < length; i++) {
    const start = starts[i];
    const end = ends[i];
    const isWithin = all !== undefined && end - start <= LONGEST_COPIED && start >= first && end <= last;
    strings[i] = isWithin ? all.slice(start - first, end - first) : bytes.toString(undefined, start, end);
  }
  return strings;
}

/** The strings of one column. Short ones are remembered, since decoding costs several times more than finding. */
export class ColumnStrings {
  /** About what one holds. */
  static readonly BYTES: number = 32 * SLOTS;
  /** Per slot, a string's bytes as four words. With the length, they tell it from any other. */
  private words: Int32Array | undefined;
  private lengths: Uint8Array | undefined;
  private readonly strings: string[] = [];
  private paused = 1;

  /** `slices.bytes` must reach four bytes past each start, as a kernel's memory does. */
  decode(slices: Slices, length: number): string[] {
    if (length < 64 || this.paused-- > 0) return decodeAll(slices, length);
    this.words ??= new Int32Array(4 * SLOTS);
    this.lengths ??= new Uint8Array(SLOTS);
    const { words, lengths, strings } = this;
    if (strings.length === 0) for (let slot = 0; slot < SLOTS; slot++) strings.push('');
    const { bytes, starts, ends } = slices;
    const view = viewOf(bytes);
    const result = new Array<string>(length);
    let misses = 0;
    for (let i = 0; i < length; i++) {
      const start = starts[i];
      const size = ends[i] - start;
      if (size === 0 || size > LONGEST_REMEMBERED) {
        result[i] = size === 0 ? '' : bytes.toString(undefined, start, start + size);
        continue;
      }
      const a = view.getInt32(start, true) << (size < 4 ? 32 - 8 * size : 0);
      const b = size > 4 ? view.getInt32(start + size - 4, true) : 0;
      const c = size > 8 ? view.getInt32(start + 4, true) : 0;
      const d = size > 12 ? view.getInt32(start + 8, true) : 0;
      const mixed = Math.imul(a ^ (a >>> 15), 0x85ebca6b) + Math.imul(b ^ (b >>> 13) ^ d, 0xc2b2ae35) + c;
      const slot = Math.imul(mixed ^ (mixed >>> 16), 0x9e3779b1) >>> 22;
      const at = 4 * slot;
      if (
        lengths[slot] !== size ||
        words[at] !== a ||
        words[at + 1] !== b ||
        words[at + 2] !== c ||
        words[at + 3] !== d
      ) {
        lengths[slot] = size;
        words[at] = a;
        words[at + 1] = b;
        words[at + 2] = c;
        words[at + 3] = d;
        strings[slot] = bytes.toString(undefined, start, start + size);
        misses++;
      }
      result[i] = strings[slot];
    }
    this.paused = misses > length / 2 ? PAUSE : 0;
    return result;
  }
}
