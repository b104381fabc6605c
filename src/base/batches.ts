/**
 * What flows between operators. `B` is an array of records (owned by whoever receives it), a ColumnBatch (lent)
 * or, on the way to a file, a Uint8Array (owned, and alone in its ArrayBuffer if it is to cross threads cheaply).
 */
export type Batches<B> = AsyncIterable<B>;

/** The most records that an array batch should hold. */
export const BATCH_ROWS = 1024;

/** About the most memory that a batch of any kind should take, unless it has a single row. */
export const BATCH_BYTES = 2 ** 20;

/** Iterates `source`, but rejects as soon as `signal` fires, even while the source is waiting for something. */
export async function* abortable<T>(source: AsyncIterable<T>, signal: AbortSignal): AsyncGenerator<T, void> {
  const iterator = source[Symbol.asyncIterator]();
  let interrupt: (reason: unknown) => void = () => {};
  const onAbort = (): void => interrupt(signal.reason);
  let waiting = false;
  signal.addEventListener('abort', onAbort);
  try {
    for (;;) {
      signal.throwIfAborted();
      waiting = true;
      const step = await new Promise<IteratorResult<T>>((resolve, reject) => {
        interrupt = reject;
        iterator.next().then(resolve, reject);
      });
      waiting = false;
      if (step.done) return;
      yield step.value;
    }
  } finally {
    signal.removeEventListener('abort', onAbort);
    const closed = Promise.resolve(iterator.return?.());
    // A generator queues `return` behind a pending `next`, which may never settle: give it only a moment.
    if (waiting) await settledWithin(closed, 100);
    else await closed;
  }
}

/** Waits for `promise`, whatever its outcome, but for no longer than `ms`. */
export function settledWithin(promise: Promise<unknown>, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    const done = (): void => resolve(clearTimeout(timer));
    promise.then(done, done);
  });
}
