// The output of a plan, kept for later jobs to read.

import type { Batches } from '../base/batches.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import { Budget } from '../execution/budget.js';
import type { PageFormat } from '../execution/replay-store.js';
import { ReplayStore } from '../execution/replay-store.js';
import type { Settings } from '../execution/settings.js';
import { SpillSpace } from '../execution/spill-space.js';
import type { Task } from '../execution/task.js';
import type { Plan } from './plan.js';
import { pipe, scan } from './plan.js';
import { run } from './run.js';

/** The caches of one Spillway may keep this much of its budget in memory. The rest of them is on disk. */
const CACHE_FRACTION = 1 / 8;

/** The stored partitions. They outlive jobs, and are freed when the last holder lets go. */
class Contents<B> {
  private store: ReplayStore<B> | undefined;
  private holders = 1;
  private readonly spill: SpillSpace;

  constructor(
    private readonly settings: Settings,
    private readonly format: PageFormat<B>,
    private readonly cap: number,
  ) {
    this.spill = new SpillSpace(settings);
  }

  get partitions(): number {
    return this.store?.segmentCount ?? 0;
  }

  async append(input: Batches<B>, { counters }: Task): Promise<void> {
    const { retained: budget = new Budget(0), memory } = this.settings;
    const allowance = Math.min(this.cap, Math.max(0, memory * CACHE_FRACTION - budget.fixedBytes));
    // Not the whole task, through which the contents would keep their cache from being collected.
    this.store ??= new ReplayStore({ counters, spill: this.spill, budget }, this.format, { name: 'cache', allowance });
    for await (const batch of input) this.store.append(batch);
    this.store.cut();
  }

  replay(partition: number): Iterable<B> {
    return this.store?.replay(partition) ?? [];
  }

  /** False if they have been freed already. */
  hold(): boolean {
    return this.holders > 0 && ++this.holders > 0;
  }

  release(): void {
    if (--this.holders > 0) return;
    this.store?.free();
    this.spill.close();
  }
}

const forgotten = new FinalizationRegistry<{ release(): void }>((contents) => contents.release());

/** Filled whole, by a job of its own, when it is first read. A fill that fails leaves nothing behind. */
export class PlanCache<B extends { readonly length: number }> {
  private filling: Promise<Contents<B>> | undefined;
  private contents: Contents<B> | undefined;
  private dropped = false;

  /** No more than `cap` bytes of it stay in memory. */
  constructor(
    private readonly build: () => Promise<Plan<B>>,
    private readonly settings: Settings,
    private readonly format: PageFormat<B>,
    private readonly cap: number = Infinity,
  ) {}

  /** A job holds the contents from its first partition to its end, so `drop` cannot cut it short. */
  plan(): Plan<B> {
    const byJob = new WeakMap<AbortSignal, Promise<Contents<B>>>();
    const holdFor = async ({ signal }: Task): Promise<Contents<B>> => {
      const contents = await this.acquire();
      if (signal.aborted) contents.release();
      else signal.addEventListener('abort', () => contents.release());
      signal.throwIfAborted();
      return contents;
    };
    return scan<B, number>({
      portable: false,
      size: async () => undefined,
      splits: async () => {
        const contents = await this.acquire();
        contents.release();
        return Array.from({ length: contents.partitions }, (_, partition) => partition);
      },
      async *read(partition, task) {
        const holding = byJob.get(task.signal) ?? holdFor(task);
        byJob.set(task.signal, holding);
        const held = await holding;
        for (const batch of held.replay(partition)) {
          task.counters.rows += batch.length;
          yield batch;
          await yieldToEventLoop(task);
        }
      },
    });
  }

  drop(): void {
    this.dropped = true;
    forgotten.unregister(this);
    this.contents?.release();
    this.contents = undefined;
  }

  /** The caller must release them. */
  private async acquire(): Promise<Contents<B>> {
    if (this.contents?.hold()) return this.contents;
    if (this.filling) return this.filling.then(() => this.acquire());
    this.filling = this.fill();
    try {
      const contents = await this.filling;
      if (this.dropped) return contents;
      contents.hold();
      forgotten.register(this, contents, this);
      this.contents = contents;
      return contents;
    } finally {
      this.filling = undefined;
    }
  }

  private async fill(): Promise<Contents<B>> {
    const contents = new Contents(this.settings, this.format, this.cap);
    try {
      const storing = pipe(await this.build(), async function* (input, task) {
        yield await contents.append(input, task);
      });
      for await (const _ of run(storing, this.settings));
      return contents;
    } catch (error) {
      contents.release();
      throw error;
    }
  }
}
