import type { Batches } from '../base/batches.js';
import type { Chain, PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';

/** A piece of one task's shuffle output. */
export interface ShuffleBlock {
  readonly chain: Chain;
  /** Its partition when routed by hash, and its sorted run when routed by range. */
  readonly bucket: number;
  /** When routed by range: the start of its first key, and of one that none of its keys is past. */
  readonly first?: Uint8Array;
  readonly last?: Uint8Array;
}

/** What one task reads of a shuffle: for each side, its blocks in input order. */
export interface ShufflePartition {
  readonly sides: readonly (readonly ShuffleBlock[])[];
  /** When routed by range, the partition is the keys from `from` up to but not including `to`; blocks may hold others. */
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

/** Where a writing task leaves its output. The runtime owns the store. */
export interface ShuffleTarget {
  readonly side: number;
  readonly partitions: number;
  readonly store: PageStore;
}

/**
 * An operation that must see related records together, in two halves that may run on different threads or
 * machines: many tasks `write` their inputs as blocks, and many tasks `read` a partition of the blocks each.
 */
export interface Exchange<I, O> {
  readonly routing: 'hash' | 'range';
  /** Set when the number of output partitions is part of the meaning. Otherwise the runtime picks it. */
  readonly partitions?: number;
  /** Whether `whole` may be run on each partition of the first side, against all of the second. */
  readonly broadcasts?: boolean;
  write(input: Batches<I>, target: ShuffleTarget, task: Task): Promise<ShuffleBlock[]>;
  read(partition: ShufflePartition, task: Task): Batches<O>;
  /** Both halves in one task, which need not touch the disk while the data fits. Gives one partition. */
  whole(inputs: readonly Batches<I>[], task: Task): Batches<O>;
}

export const chainsOf = (blocks: readonly ShuffleBlock[]): Chain[] => blocks.map(({ chain }) => chain);

/** The non-empty chains of a hash partitioning. */
export function blocksOf(chains: readonly Chain[]): ShuffleBlock[] {
  return chains.map((chain, bucket) => ({ chain, bucket })).filter(({ chain }) => chain.records > 0);
}
