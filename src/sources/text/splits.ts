// Cutting text files into ranges. A split's reader owns the records that start in its range.

import { zeroCounters } from '../../execution/counters.js';
import type { Task } from '../../execution/task.js';
import { BLOCK_BYTES, visitRange } from '../../storage/byte-source.js';
import { detectEncoding } from '../../storage/encodings.js';
import { isGzip } from '../../storage/gunzip.js';
import type { Input } from '../../storage/inputs.js';
import type { Sample } from '../../storage/text-input.js';
import { TextInput } from '../../storage/text-input.js';
import type { ReadSettings } from '../options.js';
import { CR, indexOfBreak, isBreak, LF, linesBeforeOffset, type TextSegment } from './scan-buffer.js';

export interface TextSplit {
  /** Which of the source's inputs it is part of. */
  readonly file: number;
  readonly input: Input;
  /** Its place among that input's splits. */
  readonly part: number;
  /** Null for the whole input. */
  readonly range: { readonly start: number; readonly end: number } | null;
  /** Its size as stored, or 0 when that is unknown. */
  readonly bytes: number;
}

/** The length of the file's byte-order mark, or null if the file is not plain UTF-8. */
function plainOffset(input: Input, declared: string | undefined): number | null {
  let offset: number | null = null;
  visitRange(input, { start: 0, end: 4 }, (head) => {
    const { encoding, markBytes } = detectEncoding(head, declared);
    if (encoding === 'utf-8' && !isGzip(head)) offset = markBytes;
  });
  return offset;
}

/** Whether an input's bytes can be read in any order, as they are. */
export const isPlainFile = (input: Input): boolean => input.size !== null && plainOffset(input, undefined) !== null;

/** Ranges of about `bytes` each, for the inputs that are plain UTF-8 and that `mayCut`. */
export function splitInputs(
  inputs: readonly Input[],
  bytes: number,
  settings: ReadSettings,
  mayCut: (file: number) => boolean = () => true,
): TextSplit[] {
  // Skipping goes on from wherever a bad row leaves off, which a later split cannot know.
  const isStrict = settings.onBadRow === 'fail' && settings.rejects === undefined;
  return inputs.flatMap((input, file): TextSplit[] => {
    const size = input.size ?? 0;
    const count = Math.round(size / Math.max(1, bytes));
    const first = count > 1 && isStrict && mayCut(file) ? plainOffset(input, settings.encoding) : null;
    if (first === null) return [{ file, input, part: 0, range: null, bytes: size }];
    const cut = (i: number): number => Math.floor((size * i) / count);
    return Array.from({ length: count }, (_, i) => ({
      file,
      input,
      part: i,
      range: { start: Math.max(first, cut(i)), end: Math.max(first, cut(i + 1)) },
      bytes: cut(i + 1) - cut(i),
    }));
  });
}

/** The offset of the first line that starts in the range, or one past the range. */
function lineStart(input: Input, range: { start: number; end: number }): number {
  let offset = range.start - 1;
  let last = 0;
  visitRange(input, { start: offset, end: range.end }, (block) => {
    for (let at = 0; at < block.length; ) {
      if (isBreak(last) && !(last === CR && block[at] === LF)) return false;
      const next = Math.min(indexOfBreak(block, at) + 1, block.length);
      last = block[next - 1];
      offset += next - at;
      at = next;
    }
    return true;
  });
  return offset;
}

/** The records of a ranged split, the first of which starts at `start`. */
export async function rangeSegment(split: TextSplit, start: number, task: Task): Promise<TextSegment> {
  const { input, range, bytes } = split;
  const end = range?.end ?? 0;
  const linesBefore = (offset: number): number => linesBeforeOffset(input, start + offset);
  const segment = { name: input.name, encoding: 'utf-8', linesBefore, seekable: true };
  const share = Math.max(0, end - start);
  task.counters.bytesRead += bytes - share;
  if (share === 0) return { ...segment, chunks: [] };
  const text = await TextInput.openRange(input, { start, end }, task);
  return { ...segment, chunks: text.chunks(0, task, { share }), limit: share };
}

export function wholeSegment(
  text: TextInput,
  task: Task,
  offset: number = 0,
  lines: number = 0,
  leastBytes: number = 0,
): TextSegment {
  return {
    name: text.name,
    encoding: text.encoding,
    chunks: text.chunks(offset, task, { leastBytes }),
    linesBefore: () => lines,
  };
}

export function sampleSegment(
  { name, encoding }: TextInput,
  sample: Sample,
  offset: number = 0,
  lines: number = 0,
): TextSegment {
  return { name, encoding, chunks: [sample.bytes.subarray(offset)], partial: !sample.whole, linesBefore: () => lines };
}

/** The lines of a split. `open` is used when it is a whole input. */
export async function lineSegment(
  split: TextSplit,
  open: () => Promise<TextInput>,
  task: Task,
  leastBytes: number = 0,
): Promise<TextSegment> {
  const { input, range } = split;
  if (!range) return wholeSegment(await open(), task, 0, 0, leastBytes);
  const isAtTop = range.start <= 3 && range.start === plainOffset(input, undefined);
  return rangeSegment(split, isAtTop ? range.start : lineStart(input, range), task);
}

/** Each batch costs something for each column, so wide rows from a pipe are worth gathering into longer chunks. */
export const leastChunkBytes = (columns: number): number => (columns > 256 ? Math.min(BLOCK_BYTES, 256 * columns) : 0);

/** The caller's task, for reading a sample: its rows are neither counted nor warned of, as they will be read again. */
export const samplingTask = (task: Task): Task => ({ ...task, counters: zeroCounters(), warn() {} });
