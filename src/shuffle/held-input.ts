import type { Batches } from '../base/batches.js';
import { type Chain, PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';
import { Partitioner } from './partitioner.js';
import { type Records, readRecords } from './record-batch.js';

/** An input that is read ahead into memory, to learn whether it is small, and can then be read from its start. */
export class HeldInput {
  readonly chains: Chain[] = [];
  private readonly iterator: AsyncIterator<Records>;
  private readonly store: PageStore;
  private ended = false;

  constructor(input: Batches<Records>, task: Task) {
    this.iterator = input[Symbol.asyncIterator]();
    this.store = new PageStore(task, Infinity);
  }

  /** Reads on for as long as `fits` approves of the chains. Says whether the whole input is held, and fits. */
  async holdWhile(fits: () => boolean, limit: number): Promise<boolean> {
    const partitioner = new Partitioner(this.store, 1, limit);
    this.chains.push(partitioner.open(0));
    while (!this.ended && fits()) {
      const step = await this.iterator.next();
      if (step.done) this.ended = true;
      else partitioner.write(step.value);
    }
    partitioner.finish();
    return this.ended && fits();
  }

  /** What is held, which is then freed, and after it the rest of the input. */
  async *replay(): AsyncGenerator<Records, void> {
    yield* readRecords(this.chains);
    this.free();
    while (!this.ended) {
      const step = await this.iterator.next();
      if (step.done) this.ended = true;
      else yield step.value;
    }
  }

  free(): void {
    this.store.close();
  }

  async close(): Promise<void> {
    this.free();
    await this.iterator.return?.();
  }
}
