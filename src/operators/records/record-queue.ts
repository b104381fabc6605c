import { Batcher } from '../../base/batcher.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reservation } from '../../execution/budget.js';
import { heapAllowance } from '../../execution/heap.js';
import type { PageFormat } from '../../execution/replay-store.js';
import { ReplayStore } from '../../execution/replay-store.js';
import type { Task } from '../../execution/task.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { overflowPages } from './value-pages.js';

/** A queue for a producer that cannot be paused: in memory up to `allowance`, and beyond that on disk. */
export class RecordQueue<T> {
  /** Full batches, which come after those that the reader is draining and before the one that is being filled. */
  private waiting: ReplayStore<T[]> | undefined;
  private draining: ReplayStore<T[]> | undefined;
  private readonly batcher = new Batcher<T>();
  private readonly format: PageFormat<T[]>;
  private readonly reservation: Reservation;
  private outcome: { error: unknown } | 'ended' | undefined;
  private resume: (() => void) | undefined;

  /** Its files are freed, and its reader fails, when the task's job ends. */
  constructor(
    private readonly task: Task,
    private readonly allowance: number,
    operator: string,
    codec?: Codec<T>,
  ) {
    this.format = overflowPages(operator, codec);
    this.reservation = task.budget.reserveFixed(operator);
    task.signal.addEventListener('abort', this.wake);
  }

  put(record: T): void {
    if (this.batcher.add(record)) this.enqueue(this.batcher.take());
    this.wake();
  }

  /** An error comes out after the records that came before it. */
  end(failure?: { error: unknown }): void {
    this.outcome ??= failure ?? 'ended';
    this.wake();
  }

  async *batches(task: Task): AsyncGenerator<T[], void> {
    task.signal.addEventListener('abort', this.wake);
    try {
      for (;;) {
        await yieldToEventLoop(task);
        this.task.signal.throwIfAborted();
        if (this.waiting) yield* this.drain(this.waiting, task);
        else if (!this.batcher.isEmpty) yield this.batcher.take();
        else if (this.outcome === 'ended') return;
        else if (this.outcome) throw this.outcome.error;
        else if (!task.signal.aborted) await this.arrival();
      }
    } finally {
      task.signal.removeEventListener('abort', this.wake);
    }
  }

  private enqueue(batch: T[]): void {
    this.waiting ??= new ReplayStore(this.task, this.format, { allowance: this.allowance });
    this.waiting.append(batch, (bytes) => {
      const total = bytes + (this.draining?.memoryBytes ?? 0);
      if (total > this.allowance || total > heapAllowance()) return false;
      this.reservation.resize(total);
      return true;
    });
  }

  /** What comes meanwhile queues up anew, so there are never more than two files. */
  private async *drain(store: ReplayStore<T[]>, reader: Task): AsyncGenerator<T[], void> {
    this.waiting = undefined;
    this.draining = store;
    for (const batch of store.replay(store.cut())) {
      yield batch;
      await yieldToEventLoop(reader);
      this.task.signal.throwIfAborted();
    }
    this.reservation.resize(this.reservation.size - store.memoryBytes);
    store.free();
  }

  private arrival(): Promise<void> {
    return new Promise((resolve) => {
      this.resume = resolve;
    });
  }

  private readonly wake = (): void => {
    this.resume?.();
    this.resume = undefined;
  };
}
