import { isUtf8 } from 'node:buffer';
import { SpillwayError } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import { formatSize } from '../../base/sizes.js';
import type { Reservation } from '../../execution/budget.js';
import { visitRange } from '../../storage/byte-source.js';
import { notDecodable } from '../../storage/encodings.js';
import type { Input } from '../../storage/inputs.js';
import { type TextKernel, textKernels } from './kernel.js';

export const LF = 10;
export const CR = 13;
export const isBreak = (byte: number): boolean => byte === LF || byte === CR;

/** Text to be read, and what messages need to know of it. */
export interface TextSegment {
  readonly name: string;
  readonly encoding: string;
  /** Lent chunks of UTF-8 that start at the start of a record. */
  readonly chunks: AsyncIterable<Buffer> | Iterable<Buffer>;
  /** Records that start this many bytes in, or later, belong to another reader. */
  readonly limit?: number;
  /** Set when the chunks may stop in the middle of a record, as a sample's do. */
  readonly partial?: boolean;
  /** How many lines come before. It is asked only when a line must be named, as it may have to read them. */
  linesBefore(offset: number): number;
  /** Set when `linesBefore` can count up to any offset into the segment, and not just to its start. */
  readonly seekable?: boolean;
}

/** The part of a segment that is in a kernel's memory: what is left of the last chunk, and the new one. */
export class ScanBuffer {
  /** The first byte that the reader has not used. The reader moves it. */
  start: number;
  /** The end of the bytes that are known to be whole, valid characters. */
  end: number;
  /** Whether no more bytes will come. The last is then a line break. */
  finished = false;
  private readonly base: number;
  private filled: number;
  /** How many bytes of the segment came before `base`. */
  private discarded = 0;
  private counted: number;
  private linesCounted = 0;
  private linesBefore: number | undefined;

  /** Takes all of the kernel's memory above what has been allocated. */
  constructor(
    readonly kernel: TextKernel,
    readonly segment: TextSegment,
    private readonly reservation: Reservation,
  ) {
    this.base = kernel.allocate(64) + 64;
    this.start = this.end = this.filled = this.counted = this.base;
    kernel.bytes[this.base - 1] = 0;
  }

  /** The address from which records belong to another reader. */
  get limit(): number {
    return Math.min(this.base + (this.segment.limit ?? Infinity) - this.discarded, 2 ** 31 - 1);
  }

  /** How far into the segment `start` is. */
  get offset(): number {
    return this.discarded + this.start - this.base;
  }

  /** Free room, as large as the text. Readers that make JS strings use none, and it stands for those instead. */
  get spare(): number {
    return this.filled + 64;
  }

  /** Yields each time that there are new bytes to read. */
  async *fills(): AsyncGenerator<void> {
    for await (const chunk of this.segment.chunks) {
      const isValid = this.append(chunk);
      yield;
      if (this.start >= this.limit) return;
      if (!isValid) throw notDecodable(this.where(this.end), this.segment.encoding);
    }
    if (this.segment.partial) return;
    if (this.end < this.filled) throw notDecodable(this.where(this.end), this.segment.encoding);
    if (this.start < this.end && !isBreak(this.kernel.bytes[this.end - 1])) this.append(Buffer.of(LF));
    this.finished = true;
    yield;
  }

  private append(chunk: Buffer): boolean {
    const { kernel, base } = this;
    const used = this.start - base;
    if (used > 0) {
      if (!this.segment.seekable || this.linesBefore !== undefined) this.countTo(this.start);
      // The byte before is kept too, as it may be half of a CRLF.
      kernel.bytes.copyWithin(base - 1, this.start - 1, this.filled);
      this.discarded += used;
      this.start = this.counted = base;
      this.end -= used;
      this.filled -= used;
    }
    const top = 2 * (this.filled + chunk.length) - base + 64;
    this.reservation.ensure(top);
    kernel.reach(top);
    kernel.bytes.set(chunk, this.filled);
    this.filled += chunk.length;
    const fresh = kernel.bytes.subarray(this.end, this.filled);
    const whole = wholeLength(fresh);
    const isValid = isUtf8(fresh.subarray(0, whole));
    this.end += isValid ? whole : validLength(fresh);
    return isValid;
  }

  private countTo(address: number): void {
    const { call } = this.kernel;
    this.linesCounted += call.countLines(this.counted, address) - call.countLines(address, this.counted);
    this.counted = address;
  }

  lineAt(address: number): number {
    this.countTo(address);
    this.linesBefore ??= this.segment.linesBefore(this.segment.seekable ? this.discarded : 0);
    return this.linesBefore + this.linesCounted + 1;
  }

  where(address: number): string {
    return `${this.segment.name}, line ${this.lineAt(address)}`;
  }

  text(start: number, end: number): string {
    return this.kernel.bytes.toString('utf8', start, end);
  }
}

export function recordTooLong(where: string, most: number, hint: string = ''): SpillwayError {
  const advice = `${hint}If it really is that long, raise ${optionName('maxRecordSize')}`;
  return new SpillwayError('LIMIT_EXCEEDED', `${where}: the record is longer than ${formatSize(most)}. ${advice}`);
}

/** The length without a last character that the next chunk has yet to complete. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80 || byte > 0xf4) break;
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** How many bytes come before the first line that is not valid UTF-8. */
function validLength(bytes: Buffer): number {
  let start = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (!isBreak(bytes[at])) continue;
    if (!isUtf8(bytes.subarray(start, at))) break;
    start = at + 1;
  }
  return start;
}

export function countBreaks(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char === CR || (char === LF && text.charCodeAt(at - 1) !== CR)) count++;
  }
  return count;
}

/** How many lines of a plain file end before `offset`. */
export function linesBeforeOffset(input: Input, offset: number): number {
  const kernel = textKernels.acquire();
  const base = kernel.allocate(64) + 64;
  let lines = 0;
  kernel.bytes[base - 1] = 0;
  visitRange(input, { start: 0, end: offset }, (block) => {
    kernel.reach(base + block.length);
    kernel.bytes.set(block, base);
    lines += kernel.call.countLines(base, base + block.length);
    kernel.bytes[base - 1] = block[block.length - 1];
  });
  textKernels.release(kernel);
  return lines;
}

/** The first line break from `from`, or the length of `bytes`. */
export function indexOfBreak(bytes: Buffer, from: number): number {
  const lf = bytes.indexOf(LF, from);
  const end = lf < 0 ? bytes.length : lf;
  const cr = bytes.subarray(from, end).indexOf(CR);
  return cr < 0 ? end : from + cr;
}
