// The commonest text functions, on bytes. Positions and lengths count code points, from 1.
import { isAscii } from 'node:buffer';
import { SpillwayError } from '../../base/errors.js';
import { atLeast } from '../../base/scratch.js';
import { copyBytes, viewOf } from '../../base/slices.js';
import { type NumberVector, type TextVector, textVector } from '../../vectors/vector.js';
import type { Kernel } from './evaluate/kernels.js';

const SPACE = 32;
const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

export function countPoints(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (!isContinuation(bytes[at])) count++;
  return count;
}

/** The offset `count` code points after `start`, or `end` if there are not so many. */
function advance(bytes: Buffer, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    at++;
    while (at < end && isContinuation(bytes[at])) at++;
  }
  return at;
}

/** For a function whose result is a part of its first argument, and so needs no copy. `cut` narrows one row. */
function partKernel(cut: (part: TextVector, row: number, numbers: readonly NumberVector[]) => void): Kernel {
  let [starts, ends]: Int32Array[] = [new Int32Array(0), new Int32Array(0)];
  return ([first, ...rest], length, nulls) => {
    const whole = first as TextVector;
    [starts, ends] = [atLeast(starts, length), atLeast(ends, length)];
    starts.set(whole.starts.subarray(0, length));
    ends.set(whole.ends.subarray(0, length));
    const part = textVector(whole.bytes, starts, ends, nulls);
    for (let row = 0; row < length; row++) if (!nulls?.[row]) cut(part, row, rest as NumberVector[]);
    return part;
  };
}

/** A negative position counts from the end. */
export function substringKernel(): Kernel {
  return partKernel(({ bytes, starts, ends }, row, numbers) => {
    const position = numbers[0].values[row];
    const skipped = position < 0 ? countPoints(bytes, starts[row], ends[row]) + position : Math.max(0, position - 1);
    starts[row] = advance(bytes, starts[row], ends[row], skipped);
    if (numbers.length > 1)
      ends[row] = advance(bytes, starts[row], ends[row], numbers[1].values[row] + Math.min(0, skipped));
  });
}

export type Sides = 'left' | 'right' | 'both';

export function trimSpacesKernel(sides: Sides): Kernel {
  return partKernel(({ bytes, starts, ends }, row) => {
    while (sides !== 'right' && starts[row] < ends[row] && bytes[starts[row]] === SPACE) starts[row]++;
    while (sides !== 'left' && starts[row] < ends[row] && bytes[ends[row] - 1] === SPACE) ends[row]--;
  });
}

/** The result has bytes of its own, with each row straight after the last. */
export function concatKernel(): (...args: Parameters<Kernel<TextVector>>) => TextVector {
  let bytes: Buffer = Buffer.alloc(0);
  let offsets: Int32Array = new Int32Array(0);
  return (parts, length, nulls) => {
    let size = 0;
    for (const { starts, ends } of parts) for (let i = 0; i < length; i++) size += nulls?.[i] ? 0 : ends[i] - starts[i];
    if (size >= 2 ** 31)
      throw new SpillwayError('LIMIT_EXCEEDED', 'Joining text would make over 2 GiB for one batch of rows.');
    [bytes, offsets] = [atLeast(bytes, size), atLeast(offsets, length + 1)];
    const [target, sources] = [viewOf(bytes), parts.map((part) => viewOf(part.bytes))];
    for (let i = 0, at = 0; i < length; i++) {
      for (let j = 0; j < parts.length && !nulls?.[i]; j++)
        at = copyBytes(sources[j], parts[j].starts[i], parts[j].ends[i], target, at);
      offsets[i + 1] = at;
    }
    return textVector(bytes, offsets, offsets.subarray(1), nulls);
  };
}

/** Flips the case of the 26 letters from `firstLetter`. A batch that is not all ASCII goes to `general`. */
export function caseKernel(firstLetter: 'a' | 'A', general: Kernel): Kernel<TextVector> {
  const [copy, first] = [concatKernel(), firstLetter.charCodeAt(0)];
  return (args, length, nulls) => {
    const result = copy(args, length, nulls);
    const { bytes } = result;
    const size = result.starts[length];
    if (!isAscii(bytes.subarray(0, size))) return general(args, length, nulls);
    for (let at = 0; at < size; at++) if ((bytes[at] - first) >>> 0 < 26) bytes[at] ^= 0x20;
    return result;
  };
}
