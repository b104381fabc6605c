// The commonest text functions, on bytes. Positions and lengths count code points, from 1.

import { isAscii } from 'node:buffer';
import { atLeast, NO_INTS } from '../../base/scratch.js';
import { viewOf } from '../../base/slices.js';
import type { Operand } from '../../vectors/encoded.js';
import { rowMask, storageOf } from '../../vectors/encoded.js';
import { TextBuilder } from '../../vectors/text-builder.js';
import { type NumberVector, type TextVector, textVector } from '../../vectors/vector.js';
import type { Kernel } from './evaluate/kernels.js';
import { withConstants } from './evaluate/kernels.js';

/** Of a substring. It counts from the position, even where that is before the start. */
export const DEFAULT_LENGTH = 2 ** 31 - 1;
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
  let [starts, ends]: Int32Array[] = [NO_INTS, NO_INTS];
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
    const length = (numbers.length > 1 ? numbers[1].values[row] : DEFAULT_LENGTH) + Math.min(0, skipped);
    if (length < ends[row] - starts[row]) ends[row] = advance(bytes, starts[row], ends[row], length);
  });
}

export type Sides = 'left' | 'right' | 'both';

export function trimSpacesKernel(sides: Sides): Kernel {
  return partKernel(({ bytes, starts, ends }, row) => {
    while (sides !== 'right' && starts[row] < ends[row] && bytes[starts[row]] === SPACE) starts[row]++;
    while (sides !== 'left' && starts[row] < ends[row] && bytes[ends[row] - 1] === SPACE) ends[row]--;
  });
}

function join(
  text: TextBuilder,
  ...[operands, length, nulls, allowance]: Parameters<Kernel<Operand<TextVector>>>
): TextVector {
  const [parts, masks] = [operands.map(storageOf), operands.map(rowMask)];
  const sources = parts.map((part) => viewOf(part.bytes));
  text.start(length, nulls, allowance);
  for (let i = 0; i < length; i++) {
    for (let j = 0; j < parts.length && !nulls?.[i]; j++)
      text.append(sources[j], parts[j].starts[i & masks[j]], parts[j].ends[i & masks[j]]);
    if (!text.endRow()) break;
  }
  return text.finish();
}

export function concatKernel(): Kernel<Operand<TextVector>> {
  const text = new TextBuilder();
  return withConstants<TextVector>((...args) => join(text, ...args));
}

/** Flips the case of the 26 letters from `firstLetter`. A batch that is not all ASCII goes to `general`. */
export function caseKernel(firstLetter: 'a' | 'A', general: Kernel): Kernel<TextVector> {
  const [text, first] = [new TextBuilder(), firstLetter.charCodeAt(0)];
  return (args, length, nulls, allowance) => {
    const result = join(text, args, length, nulls, allowance);
    const [{ bytes }, { size, rows }] = [result, text];
    if (!isAscii(bytes.subarray(0, size))) return general(args, rows, nulls, allowance);
    for (let at = 0; at < size; at++) if ((bytes[at] - first) >>> 0 < 26) bytes[at] ^= 0x20;
    return result;
  };
}
