import { Batcher } from '../../base/batcher.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { Partitioner } from '../../shuffle/partitioner.js';
import { emptySlices, type RecordEncoder, type Records, readRecords } from '../../shuffle/record-batch.js';
import { valueDecoder, valueEncoder } from '../pairs/pair-encoding.js';

/** A queue for a producer that cannot be paused: in memory up to `allowance`, and beyond that on disk. */
export class RecordQueue<T> {
  /** Oldest first: whole batches, then the file, then the batch that is being filled. */
  private readonly held: { batch: T[]; bytes: number }[] = [];
  private heldBytes = 0;
  private overflow: { store: PageStore; output: Partitioner } | undefined;
  private readonly batcher = new Batcher<T>();
  private outcome: { error: unknown } | 'ended' | undefined;
  private resume: (() => void) | undefined;
  private readonly encoder: RecordEncoder<T[]>;
  private readonly decode: (records: Records) => T[];

  /** Its files are freed, and its reader fails, when the task's job ends. */
  constructor(
    private readonly task: Task,
    private readonly allowance: number,
    operator: string,
    codec?: Codec<T>,
  ) {
    this.encoder = valueEncoder(operator, codec);
    this.decode = valueDecoder(operator, codec);
    task.signal.addEventListener('abort', this.wake);
  }

  put(record: T): void {
    if (this.batcher.add(record)) this.shelve();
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
        const first = this.held.shift();
        this.heldBytes -= first?.bytes ?? 0;
        if (first) yield first.batch;
        else if (this.overflow) yield* this.drain(this.overflow, task);
        else if (!this.batcher.isEmpty) yield this.batcher.take();
        else if (this.outcome === 'ended') return;
        else if (this.outcome) throw this.outcome.error;
        else if (!task.signal.aborted) await this.arrival();
      }
    } finally {
      task.signal.removeEventListener('abort', this.wake);
    }
  }

  private shelve(): void {
    const { bytes } = this.batcher;
    const batch = this.batcher.take();
    if (!this.overflow && this.heldBytes + bytes <= this.allowance) {
      this.held.push({ batch, bytes });
      this.heldBytes += bytes;
      return;
    }
    if (!this.overflow) {
      const store = new PageStore(this.task, 0);
      this.overflow = { store, output: new Partitioner(store, 1, this.allowance) };
    }
    const keys = emptySlices(batch.length);
    this.overflow.output.write({
      count: batch.length,
      hashes: keys.starts,
      keys,
      payloads: this.encoder.payloads(batch),
    });
  }

  /** What comes meanwhile queues up anew, so there are never more than two files. */
  private async *drain(file: { store: PageStore; output: Partitioner }, task: Task): AsyncGenerator<T[], void> {
    this.overflow = undefined;
    for (const records of readRecords(file.output.finish())) {
      yield this.decode(records);
      await yieldToEventLoop(task);
      this.task.signal.throwIfAborted();
    }
    file.store.close();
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
