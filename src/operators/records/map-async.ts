import { setMaxListeners } from 'node:events';
import { type Inbox, pumped } from '../../base/inbox.js';
import type { Operator } from '../../execution/task.js';
import { assertFunction } from '../arguments.js';

export type AsyncMapper<T, U> = (record: T, call: { signal: AbortSignal }) => U | PromiseLike<U>;

export interface Concurrency {
  /** The most calls that run at one time. Default: 8. */
  concurrency?: number;
  /** Whether results keep the order of their records. Default: true. */
  ordered?: boolean;
}

/** Behind a slow call, this many results per concurrent call may wait for their turn. */
const WAITING_PER_CALL = 4;

export function mapAsync<T, U>(
  fn: AsyncMapper<T, U>,
  { concurrency = 8, ordered = true }: Concurrency,
): Operator<T[], U[]> {
  assertFunction(fn, 'mapAsync');
  return (input, task) =>
    pumped<U>(task, async (inbox, signal) => {
      setMaxListeners(0, signal);
      const calls = new Calls(inbox, ordered, signal);
      const hasRoom = (): boolean => calls.running < concurrency && calls.waiting < WAITING_PER_CALL * concurrency;
      try {
        for await (const batch of input) {
          for (const record of batch) {
            while (!calls.stopped && (inbox.isFull || !hasRoom())) await calls.change();
            if (calls.stopped) return;
            void calls.run(() => fn(record, { signal }));
          }
        }
      } finally {
        while (!calls.stopped && calls.running > 0) await calls.change();
      }
    });
}

/** Calls in flight, whose results go to an inbox. The first to fail stops all. */
class Calls<U> {
  running = 0;
  stopped = false;
  private started = 0;
  private delivered = 0;
  private readonly results = new Map<number, U>();
  private wake: () => void = () => {};

  constructor(
    private readonly inbox: Inbox<U>,
    private readonly ordered: boolean,
    signal: AbortSignal,
  ) {
    signal.addEventListener('abort', () => {
      this.stopped = true;
      this.wake();
    });
  }

  get waiting(): number {
    return this.results.size;
  }

  /** Resolves when a call has ended, or the inbox has been emptied. */
  change(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      this.inbox.onRoom(resolve);
    });
  }

  async run(call: () => U | PromiseLike<U>): Promise<void> {
    const position = this.started++;
    this.running += 1;
    try {
      const result = await call();
      if (!this.stopped) this.deliver(this.ordered ? position : this.delivered, result);
    } catch (error) {
      this.stopped = true;
      this.inbox.fail(error);
    }
    this.running -= 1;
    this.wake();
  }

  private deliver(position: number, result: U): void {
    const { results } = this;
    results.set(position, result);
    for (; results.has(this.delivered); results.delete(this.delivered++)) {
      this.inbox.put(results.get(this.delivered) as U);
    }
  }
}
