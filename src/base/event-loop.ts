import { setImmediate } from 'node:timers/promises';

/** Work that can be stopped. */
export interface Cancellable {
  /** Fires when the job is aborted, fails or is left early. Whatever waits on the outside world must heed it. */
  readonly signal: AbortSignal;
}

const TIME_SLICE_MS = 1;
let lastYield = 0;
let listener: ((now: number) => void) | undefined;

/** Has `callback` run between batches of work. Unlike a timer, it costs an idle job nothing. */
export function onTimeSlice(callback: (now: number) => void): void {
  listener = callback;
}

/** For a loop that makes batches without yielding to the event loop. */
export function betweenBatches(): void {
  listener?.(performance.now());
}

/** Awaited between batches of work that does no asynchronous I/O, so that timers, signals and aborts get a turn. */
export async function yieldToEventLoop({ signal }: Cancellable): Promise<void> {
  if (performance.now() - lastYield > TIME_SLICE_MS) {
    await setImmediate();
    betweenBatches();
    lastYield = performance.now();
  }
  signal.throwIfAborted();
}
