import type { Batches } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { type Chain, PageStore } from '../../execution/page-store.js';
import type { Settings } from '../../execution/settings.js';
import { SpillSpace } from '../../execution/spill-space.js';
import type { Task } from '../../execution/task.js';
import { valueDecoder, valueEncoder } from '../../operators/pairs/pair-encoding.js';
import { type Plan, pipe, scan } from '../../runtime/plan.js';
import { run } from '../../runtime/run.js';
import { Partitioner } from '../../shuffle/partitioner.js';
import { encodeRecords, readRecords } from '../../shuffle/record-batch.js';
import { capOf, type StorageOptions } from './options.js';

/** The memory that all the caches of one Spillway may still take. */
export interface CacheRoom {
  bytes: number;
}

/** The stored partitions of a Dataset. They outlive jobs, and are freed when the last holder lets go. */
class Contents {
  readonly partitions: Chain[] = [];
  private holders = 1;
  private store: PageStore | undefined;
  private reserved = 0;
  private readonly space: SpillSpace;

  constructor(
    settings: Settings,
    private readonly room: CacheRoom,
  ) {
    this.space = new SpillSpace(settings);
  }

  async append<T>(input: Batches<T[]>, task: Task, options: StorageOptions<T>): Promise<void> {
    if (!this.store) {
      this.reserve(Math.min(this.room.bytes, capOf(options)));
      // Not the whole task, through which the contents would keep their Dataset from being collected.
      this.store = new PageStore({ counters: task.counters, spill: this.space }, this.reserved);
    }
    const output = new Partitioner(this.store, 1, this.reserved);
    for await (const records of encodeRecords(input, valueEncoder('cache', options.codec))) output.write(records);
    this.partitions.push(...output.finish());
  }

  /** Gives back the room that was not needed. */
  seal(): void {
    this.reserve(this.store?.memoryBytes ?? 0);
  }

  /** False if they have been freed already. */
  hold(): boolean {
    return this.holders > 0 && ++this.holders > 0;
  }

  release(): void {
    if (--this.holders > 0) return;
    this.store?.close();
    this.space.close();
    this.reserve(0);
  }

  private reserve(bytes: number): void {
    this.room.bytes += this.reserved - bytes;
    this.reserved = bytes;
  }
}

const forgotten = new FinalizationRegistry<Contents>((contents) => contents.release());

/** Filled whole, by a job of its own, when it is first read. A fill that fails leaves nothing behind. */
export class Cache<T> {
  private filling: Promise<Contents> | undefined;
  private contents: Contents | undefined;
  private dropped = false;

  constructor(
    private readonly build: () => Promise<Plan<T[]>>,
    private readonly settings: Settings,
    private readonly room: CacheRoom,
    private readonly options: StorageOptions<T>,
  ) {}

  /** A job holds the contents from its first partition to its end, so `drop` cannot cut it short. */
  plan(): Plan<T[]> {
    const byJob = new WeakMap<AbortSignal, Promise<Contents>>();
    const holdFor = async ({ signal }: Task): Promise<Contents> => {
      const contents = await this.acquire();
      if (signal.aborted) contents.release();
      else signal.addEventListener('abort', () => contents.release());
      signal.throwIfAborted();
      return contents;
    };
    const decode = valueDecoder('cache', this.options.codec);
    return scan<T[], number>({
      portable: false,
      size: async () => undefined,
      splits: async () => {
        const contents = await this.acquire();
        contents.release();
        return [...contents.partitions.keys()];
      },
      async *read(partition, task) {
        const holding = byJob.get(task.signal) ?? holdFor(task);
        byJob.set(task.signal, holding);
        const held = await holding;
        for (const records of readRecords([held.partitions[partition]])) {
          task.counters.rows += records.count;
          yield decode(records);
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
  private async acquire(): Promise<Contents> {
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

  private async fill(): Promise<Contents> {
    const contents = new Contents(this.settings, this.room);
    try {
      await store(await this.build(), contents, this.settings, this.options);
      return contents;
    } catch (error) {
      contents.release();
      throw error;
    }
  }
}

async function store<T>(
  plan: Plan<T[]>,
  contents: Contents,
  settings: Settings,
  options: StorageOptions<T>,
): Promise<void> {
  const storing = pipe(plan, async function* (input, task) {
    yield await contents.append(input, task, options);
  });
  for await (const _ of run(storing, settings));
  contents.seal();
}
