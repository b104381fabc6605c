import { setImmediate } from 'node:timers/promises';

const NOTHING = Buffer.alloc(0);

/** Lent chunks whose start can be looked at, and is still there when they are iterated. */
export class Lookahead {
  /** What has been looked at. */
  head: Buffer = NOTHING;
  /** Whether `head` is all there is. */
  ended = false;
  private store: Buffer = NOTHING;
  private pending: Promise<IteratorResult<Buffer>> | undefined;
  private readonly iterator: AsyncIterator<Buffer>;

  constructor(chunks: AsyncIterable<Buffer>) {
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
    if (length > this.store.length) {
      this.store = Buffer.allocUnsafe(Math.max(length, 4 * this.head.length));
      this.head.copy(this.store);
    }
    chunk.copy(this.store, this.head.length);
    this.head = this.store.subarray(0, length);
  }

  /** Everything after the first `skip` bytes. */
  async *from(skip: number): AsyncGenerator<Buffer> {
    try {
      while (this.head.length < skip && !this.ended) await this.extend();
      if (this.head.length > skip) yield this.head.subarray(skip);
      this.head = this.store = NOTHING;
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
