import { setImmediate } from 'node:timers/promises';

/** Work that can be stopped. */
export interface Cancellable {
  /** Fires when the job is aborted, fails or is left early. Whatever waits on the outside world must heed it. */
  readonly signal: AbortSignal;
}

const TIME_SLICE_MS = 1;
let lastYield = 0;

/** Awaited between batches of work that does no asynchronous I/O, so that timers, signals and aborts get a turn. */
export async function yieldToEventLoop({ signal }: Cancellable): Promise<void> {
  if (performance.now() - lastYield > TIME_SLICE_MS) {
    await setImmediate();
    lastYield = performance.now();
  }
  signal.throwIfAborted();
}
