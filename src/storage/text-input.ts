import { abortable } from '../base/batches.js';
import { SpillwayError } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Budget, Reservation } from '../execution/budget.js';
import type { Task } from '../execution/task.js';
import { BLOCK_BYTES, type ByteRange, openStored, type StoredBytes } from './byte-source.js';
import { detectEncoding, toUtf8, UTF8_BUFFER_BYTES } from './encodings.js';
import { gunzip, INFLATED_CHUNKS, inflatedChunkBytes, isGzip } from './gunzip.js';
import type { Input } from './inputs.js';
import { Lookahead } from './lookahead.js';

/** The start of an input. */
export interface Sample {
  readonly bytes: Buffer;
  /** Whether it is the whole input. */
  readonly whole: boolean;
}

interface ChunkOptions {
  /** The most bytes that count as read. */
  readonly share?: number;
  /** For a reader with a high cost for each chunk: a pipe's chunks are joined up to this size, if they come at once. */
  readonly leastBytes?: number;
}

/** How long, in all, a sample waits for more of a pipe once it has enough to go on. */
const SAMPLE_WAIT_MS = 100;
const RESERVATION = 'input buffers';
const MAGIC_BYTES = 10;
const OTHER_FILES: readonly [magic: RegExp, what: string][] = [
  [/^504b0304/, 'a zip archive or an Excel workbook. Unpack it, or save it as CSV'],
  [/^d0cf11e0/, 'an Excel or Word document. Save it as CSV'],
  [/^28b52ffd/, 'compressed with zstd. Pipe it through zstd -dc'],
  [/^425a683[1-9]314159265359/, 'compressed with bzip2. Pipe it through bzip2 -dc'],
  [/^fd377a585a00/, 'compressed with xz. Pipe it through xz -dc'],
];

export const isParquet = (head: Buffer): boolean => /^5041523(1|5)([01]|$)/.test(head.toString('hex', 0, 5));

/** One input as UTF-8 bytes, inflated and decoded as needed. It can be sampled, and then read once. */
export class TextInput {
  /** What the bytes were decoded from. */
  encoding = 'utf-8';
  markBytes = 0;
  private text: Lookahead;
  private readonly stages: Lookahead[];
  private skip = 0;
  private storedBytes = 0;
  private waitedMs = 0;
  private reservation: Reservation;
  private readonly reserve = (moreBytes: number): void => this.reservation.resize(this.reservation.size + moreBytes);

  constructor(
    readonly name: string,
    private readonly stored: StoredBytes,
    private readonly budget: Budget,
  ) {
    this.reservation = budget.reserveFixed(RESERVATION, stored.bufferBytes);
    this.text = new Lookahead(this.counted(stored.chunks), this.reserve);
    this.stages = [this.text];
  }

  static async open(input: Input, encoding: string | undefined, { budget, signal }: Task): Promise<TextInput> {
    return new TextInput(input.name, await openStored(input), budget).decode(encoding, signal);
  }

  /** Part of a file that is known to be plain UTF-8. Reading goes on past the range for as long as it is asked to. */
  static async openRange(input: Input, range: ByteRange, { budget }: Task): Promise<TextInput> {
    return new TextInput(input.name, await openStored(input, range), budget);
  }

  private async *counted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      this.storedBytes += chunk.length;
      yield chunk;
    }
  }

  /** Finds out from the first bytes whether to inflate and how to decode. */
  decode(declared: string | undefined, signal: AbortSignal): Promise<this> {
    return this.guarded(signal, async () => {
      const chunkBytes = inflatedChunkBytes(this.budget.bytes);
      if (isGzip(await this.magic()))
        this.convert(INFLATED_CHUNKS * chunkBytes, (chunks) => gunzip(chunks, this.name, chunkBytes));
      const head = await this.magic();
      const other = OTHER_FILES.find(([magic]) => magic.test(head.toString('hex')));
      if (other) throw new SpillwayError('BAD_FILE', `${this.name} is ${other[1]}`);
      const { encoding, markBytes } = detectEncoding(head, isParquet(head) ? undefined : declared);
      this.encoding = encoding;
      this.skip = this.markBytes = markBytes;
      if (encoding !== 'utf-8') this.convert(UTF8_BUFFER_BYTES, (chunks) => toUtf8(chunks, encoding));
      return this;
    });
  }

  private async magic(): Promise<Buffer> {
    const { text } = this;
    while (!text.ended && text.head.length < MAGIC_BYTES && !/^[^\0]*[\r\n]/.test(text.head.toString('latin1'))) {
      await text.extend();
    }
    return text.head.subarray(0, MAGIC_BYTES);
  }

  private convert(bufferBytes: number, conversion: (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer>): void {
    this.reserve(bufferBytes);
    this.text = new Lookahead(conversion(this.text.from(this.skip)), this.reserve);
    this.stages.unshift(this.text);
    this.skip = 0;
  }

  /**
   * The first `size` bytes, or more if `isEnough` asks for more. From a slow pipe it may be fewer, as soon as they
   * are enough. `isEnough` must give up, or throw, at some length.
   */
  sample(size: number, isEnough: (bytes: Buffer) => boolean, signal: AbortSignal): Promise<Sample> {
    const { text, skip } = this;
    return this.guarded(signal, async () => {
      for (;;) {
        const bytes = text.head.subarray(skip, skip + size);
        if (text.head.length > skip + size) {
          if (isEnough(bytes)) return { bytes, whole: false };
          size *= 2;
        } else if (text.ended) {
          return { bytes, whole: true };
        } else if (!(await this.extendWithinDeadline())) {
          if (isEnough(bytes)) return { bytes, whole: false };
          await text.extend();
          // The rest of a burst, or the input's end, may be just behind.
          this.waitedMs = SAMPLE_WAIT_MS / 2;
        }
        signal.throwIfAborted();
      }
    });
  }

  /**
   * Up to about `most` bytes of the text from `offset`, in lent chunks that are kept to be read again. Unless it
   * `waits`, it ends where a slow pipe pauses.
   */
  async *preview(offset: number, most: number, waits: boolean, signal: AbortSignal): AsyncGenerator<Buffer> {
    const { text } = this;
    const extend = (): Promise<boolean> => (waits ? text.extend() : this.extendWithinDeadline());
    this.waitedMs = 0;
    this.stored.stream?.ref?.();
    try {
      for (let at = this.skip + offset; ; ) {
        const chunk = text.head.subarray(at, at + BLOCK_BYTES);
        at += chunk.length;
        if (chunk.length > 0) yield chunk;
        else if (text.ended) return yield Buffer.from('\n');
        else if (at >= most || !(await this.guarded(signal, extend))) return;
      }
    } finally {
      this.unref();
    }
  }

  private async extendWithinDeadline(): Promise<boolean> {
    if (!this.stored.stream) return this.text.extend();
    const before = performance.now();
    const came = await this.text.extend(SAMPLE_WAIT_MS - this.waitedMs);
    this.waitedMs += performance.now() - before;
    return came;
  }

  /** Runs `work`, which `signal` interrupts. If it fails, the input is closed. */
  private async guarded<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const interrupt = (): void => void this.stored.stream?.destroy();
    signal.addEventListener('abort', interrupt);
    try {
      signal.throwIfAborted();
      return await work();
    } catch (error) {
      await this.close();
      throw signal.aborted ? signal.reason : error;
    } finally {
      signal.removeEventListener('abort', interrupt);
    }
  }

  /** Lets the process end if the input is never read. */
  unref(): void {
    this.stored.stream?.unref?.();
  }

  /** The text from `offset`, in lent chunks. */
  async *chunks(
    offset: number,
    task: Task,
    { share = Infinity, leastBytes }: ChunkOptions = {},
  ): AsyncGenerator<Buffer> {
    const { stream } = this.stored;
    // What was sampled before the job began now counts against the job's budget.
    const { size } = this.reservation;
    this.reservation.release();
    this.reservation = task.budget.reserveFixed(RESERVATION, size);
    const chunks = this.text.from(this.skip + offset, stream && leastBytes);
    let reported = 0;
    const report = (): void => {
      task.counters.bytesRead += Math.min(this.storedBytes, share) - reported;
      reported = Math.min(this.storedBytes, share);
    };
    stream?.ref?.();
    const source = stream ? abortable(chunks, task.signal) : chunks;
    try {
      // Not `for await`, which would wait on a pending read before the stream had been closed to end it.
      for (let step = await source.next(); !step.done; step = await source.next()) {
        report();
        for (let at = 0; at < step.value.length; at += BLOCK_BYTES) {
          await yieldToEventLoop(task);
          yield step.value.subarray(at, at + BLOCK_BYTES);
        }
      }
    } finally {
      report();
      await this.close();
      await source.return(undefined);
    }
  }

  async close(): Promise<void> {
    this.stored.stream?.destroy();
    for (const stage of this.stages) await stage.close();
    this.reservation.release();
  }
}
