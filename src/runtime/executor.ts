import type { Batches } from '../base/batches.js';
import { PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';
import type { ShuffleBlock } from '../shuffle/exchange.js';
import { nodesOf, openPartitions, type Partition } from './partitions.js';
import type { Plan } from './plan.js';

/** A task that feeds some partitions of one side into the exchange at `node`. */
export interface MapTask {
  readonly shuffle: number;
  readonly node: number;
  readonly side: number;
  readonly partitions: number;
  readonly parts: readonly Partition[];
}

/** Somewhere that a job's tasks run, one at a time. */
export interface Executor {
  write(mapTask: MapTask): Promise<ShuffleBlock[]>;
  /** One partition of the whole plan, which must yield bytes. */
  stream(part: Partition): Batches<Uint8Array>;
  /** Frees what was written for a shuffle that has been read. */
  release(shuffle: number): void;
}

/** Runs tasks on the calling thread. Worker threads and cluster tasks each have one too. */
export class LocalExecutor implements Executor {
  private readonly nodes: Plan[];
  private readonly stores = new Map<number, PageStore>();

  constructor(
    private readonly plan: Plan,
    private readonly task: Task,
  ) {
    this.nodes = nodesOf(plan);
  }

  write({ shuffle, node, side, partitions, parts }: MapTask): Promise<ShuffleBlock[]> {
    const { exchange, inputs } = this.nodes[node] as Plan & { kind: 'exchange' };
    const store = this.stores.get(shuffle) ?? PageStore.forShuffle(this.task);
    this.stores.set(shuffle, store);
    const input = openPartitions(inputs[side], parts, this.task) as Batches<never>;
    return exchange.write(input, { side, partitions, store }, this.task);
  }

  stream(part: Partition): Batches<Uint8Array> {
    return openPartitions(this.plan as Plan<Uint8Array>, [part], this.task);
  }

  release(shuffle: number): void {
    this.stores.get(shuffle)?.close();
    this.stores.delete(shuffle);
  }
}
