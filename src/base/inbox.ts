import { Batcher } from './batcher.js';
import { settledWithin } from './batches.js';
import { type Cancellable, yieldToEventLoop } from './event-loop.js';

/** How long a producer that is waiting on the outside world is given to wind up. */
export const GRACE_MS = 100;

/** Turns records that are pushed into batches that are pulled. None waits longer than a turn of the event loop. */
export class Inbox<T> {
  private readonly batcher = new Batcher<T>();
  private outcome: { error: unknown } | 'ended' | undefined;
  private closed = false;
  private immediate: NodeJS.Immediate | undefined;
  private reader: (() => void) | undefined;
  private readonly writers: (() => void)[] = [];

  get isFull(): boolean {
    return this.batcher.isFull;
  }

  /** Says whether there is room for more. Once nobody reads, records are thrown away. */
  put(record: T): boolean {
    if (this.closed) return true;
    const isFull = this.batcher.add(record);
    if (isFull) this.wake();
    else if (this.reader) this.immediate ??= setImmediate(this.wake);
    return !isFull;
  }

  /** Calls back once, when the full batch has been taken. */
  onRoom(callback: () => void): void {
    this.writers.push(callback);
  }

  room(): Promise<void> {
    return new Promise((resolve) => this.onRoom(resolve));
  }

  end(): void {
    this.outcome ??= 'ended';
    this.wake();
  }

  fail(error: unknown): void {
    this.outcome ??= { error };
    this.wake();
  }

  close(): void {
    this.closed = true;
    this.take();
  }

  async *batches(work: Cancellable): AsyncGenerator<T[], void> {
    work.signal.addEventListener('abort', this.wake);
    try {
      for (;;) {
        await yieldToEventLoop(work);
        if (!this.outcome && !this.isFull) await this.arrivals(work);
        if (!this.batcher.isEmpty) yield this.take();
        else if (this.outcome === 'ended') return;
        else if (this.outcome) throw this.outcome.error;
      }
    } finally {
      work.signal.removeEventListener('abort', this.wake);
      this.close();
    }
  }

  private arrivals({ signal }: Cancellable): Promise<void> {
    signal.throwIfAborted();
    return new Promise((resolve) => {
      this.reader = resolve;
      if (!this.batcher.isEmpty) this.immediate = setImmediate(this.wake);
    });
  }

  private take(): T[] {
    const batch = this.batcher.take();
    for (const writer of this.writers.splice(0)) writer();
    return batch;
  }

  private readonly wake = (): void => {
    clearImmediate(this.immediate);
    this.reader?.();
    this.reader = this.immediate = undefined;
  };
}

/** The batches of what `produce` puts into an inbox. Its signal fires once they are not wanted any more. */
export async function* pumped<T>(
  work: Cancellable,
  produce: (inbox: Inbox<T>, signal: AbortSignal) => Promise<void>,
): AsyncGenerator<T[], void> {
  work.signal.throwIfAborted();
  const inbox = new Inbox<T>();
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  work.signal.addEventListener('abort', stop);
  const producing = produce(inbox, controller.signal).then(
    () => inbox.end(),
    (error: unknown) => inbox.fail(error),
  );
  try {
    yield* inbox.batches(work);
  } finally {
    work.signal.removeEventListener('abort', stop);
    stop();
    await settledWithin(producing, GRACE_MS);
  }
}
