import { SpillwayError } from '../../base/errors.js';
import type { ShuffleBlock, ShufflePartition } from '../../shuffle/exchange.js';
import { fanOut } from '../../shuffle/partitioner.js';
import type { Executor, MapTask } from '../executor.js';
import { contiguousGroups, type Partition, summarizeSources } from '../partitions.js';
import type { Plan } from '../plan.js';
import { type ExchangePlan, Stager } from '../stager.js';
import {
  coalescePartitions,
  partitionBytes,
  partitionsByHash,
  partitionsByRange,
  type Written,
} from './shuffle-partitions.js';

/** The executors of a job. */
export interface ExecutorPool {
  readonly size: number;
  /** Each executor's part of the budget. */
  readonly memory: number;
  /** Up to `count` executors, starting any that are not running yet. */
  acquire(count: number): Executor[];
  release(shuffle: number): void;
}

const MIN_SPLIT_BYTES = 2 ** 20;
/** A hash table of this much input stays in the processor's cache. */
const HASH_PARTITION_BYTES = 2 * 2 ** 20;
const RANGE_PARTITION_BYTES = 8 * 2 ** 20;
/** Each range reads a little of every run that it does not need. */
const MAX_RANGE_PARTITIONS = 96;

/** Runs each stage at once, on this machine, so that the next can be sized by what it wrote. */
export class LocalStager extends Stager {
  private shuffles = 0;
  /** Shuffles that are written and not yet read. */
  private readonly unread: number[] = [];

  constructor(
    plan: Plan,
    private readonly pool: ExecutorPool,
  ) {
    super(plan, pool.memory, pool.size === 1);
  }

  protected async shuffle(plan: ExchangePlan, alone: boolean): Promise<Partition[]> {
    const partitions = plan.exchange.partitions ?? fanOut(this.memory);
    const target = { shuffle: this.shuffles++, node: this.nodes.indexOf(plan), partitions };
    const tasks = alone ? 1 : this.pool.size;
    const written: ShuffleBlock[][][] = [];
    for (const [side, input] of plan.inputs.entries()) {
      const earlier = this.unread.length;
      const { bytes = Infinity } = alone ? {} : await summarizeSources(input);
      const parts = await this.partitionsOf(input, Math.max(Math.ceil(bytes / tasks), MIN_SPLIT_BYTES), alone);
      written.push(await this.writeAll(contiguousGroups(parts, tasks).map((parts) => ({ ...target, side, parts }))));
      for (const shuffle of this.unread.splice(earlier)) this.pool.release(shuffle);
    }
    this.unread.push(target.shuffle);
    return this.partitionsToRead(plan, written, partitions).map((shuffled, index) => ({
      index,
      bytes: partitionBytes(shuffled),
      shuffled,
    }));
  }

  private partitionsToRead({ exchange }: ExchangePlan, written: Written, partitions: number): ShufflePartition[] {
    if (exchange.routing === 'range') {
      const bytes = partitionBytes({ sides: written.flat() });
      const target = Math.max(Math.min(RANGE_PARTITION_BYTES, this.memory / 8), bytes / MAX_RANGE_PARTITIONS);
      return partitionsByRange(written, exchange.partitions ? Infinity : target);
    }
    const buckets = partitionsByHash(written, partitions);
    return exchange.partitions
      ? buckets
      : coalescePartitions(buckets, Math.min(HASH_PARTITION_BYTES, this.memory / 16));
  }

  private writeAll(mapTasks: readonly MapTask[]): Promise<ShuffleBlock[][]> {
    const executors = this.pool.acquire(mapTasks.length);
    const results = mapTasks.map((mapTask, i) => executors[i].write(mapTask));
    return Promise.all(
      results.map((result, i) =>
        result.catch(async (error: unknown) => {
          // The first bad row of the input is the one to report, and after it a cut may have been misplaced.
          if (isBadData(error)) for (const earlier of results.slice(0, i)) await earlier;
          throw error;
        }),
      ),
    );
  }
}

function isBadData(error: unknown): boolean {
  return error instanceof SpillwayError && /^(BAD_|AMBIGUOUS_VALUE|LIMIT_EXCEEDED)/.test(error.code);
}
