import { setImmediate } from 'node:timers/promises';
import { discard } from '../base/growth.js';

const NOTHING = Buffer.alloc(0);
/** How long a chunk that is too short waits for the next. */
const GATHER_MS = 5;

/** Lent chunks whose start can be looked at, and is still there when they are iterated. */
export class Lookahead {
  /** What has been looked at. */
  head: Buffer = NOTHING;
  /** Whether `head` is all there is. */
  ended = false;
  private store: Buffer = NOTHING;
  private pending: Promise<IteratorResult<Buffer>> | undefined;
  private readonly iterator: AsyncIterator<Buffer>;

  /** `reserve` is told of each growth of the memory that it holds, beforehand. */
  constructor(
    chunks: AsyncIterable<Buffer>,
    private readonly reserve: (moreBytes: number) => void,
  ) {
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  /** Adds a chunk to `head`. Returns false if none came within `patienceMs`; it is then added later. */
  async extend(timeoutMs: number = Infinity): Promise<boolean> {
    this.pending ??= this.iterator.next();
    const step = await (timeoutMs === Infinity ? this.pending : within(this.pending, timeoutMs));
    if (!step) return false;
    this.pending = undefined;
    if (step.done) this.ended = true;
    else this.keep(step.value);
    return true;
  }

  private keep(chunk: Buffer): void {
    const length = this.head.length + chunk.length;
    if (length > this.store.length) this.resize(Math.max(length, 2 * this.head.length));
    chunk.copy(this.store, this.head.length);
    this.head = this.store.subarray(0, length);
  }

  private resize(size: number): void {
    const { store, head } = this;
    this.reserve(size - store.length);
    this.store = Buffer.allocUnsafeSlow(size);
    this.head = this.store.subarray(0, head.copy(this.store));
    discard(store);
  }

  /** Everything after the first `skip` bytes. Chunks that follow at once are joined until they have `leastBytes`. */
  async *from(skip: number, leastBytes: number = 0): AsyncGenerator<Buffer> {
    try {
      while (this.head.length < skip && !this.ended) await this.extend();
      if (this.head.length > skip) yield this.head.subarray(skip);
      this.resize(0);
      while (leastBytes > 0 && !this.ended) {
        this.head = NOTHING;
        await this.extend();
        while (this.head.length < leastBytes && !this.ended && (await this.extend(GATHER_MS)));
        yield this.head;
      }
      while (!this.ended) {
        const step = await (this.pending ?? this.iterator.next());
        this.pending = undefined;
        if (step.done) return;
        yield step.value;
      }
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}

function within<T>(promise: Promise<T>, ms: number): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    // On a busy event loop the timer fires before bytes that are already there are seen: give those one more turn.
    const timer = setTimeout(() => setImmediate(undefined).then(resolve), Math.max(0, ms));
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
