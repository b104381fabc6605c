import type { Batches } from '../base/batches.js';
import type { BlockStore, Chain } from '../execution/block-store.js';
import type { Lease } from '../execution/budget.js';
import type { Task } from '../execution/task.js';

/** A piece of one task's shuffle output. */
export interface Parcel {
  readonly chain: Chain;
  /** Its partition when routed by hash, and its sorted run when routed by range. */
  readonly lane: number;
  /** When routed by range: its first key, and one that none of its keys is past. */
  readonly first?: Uint8Array;
  readonly last?: Uint8Array;
}

/** What one task reads of a shuffle: for each side, its parcels in input order. */
export interface Share {
  readonly sides: readonly (readonly Parcel[])[];
  /** When routed by range, the share is the keys from `from` up to but not including `to`; parcels may hold others. */
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

/** Where a writing task leaves its output. The runtime owns the store. */
export interface Outlet {
  readonly side: number;
  readonly partitions: number;
  readonly store: BlockStore;
}

/**
 * An operation that must see related records together, in two halves that may run on different threads or
 * machines: many tasks `write` their inputs as parcels, and many tasks `read` a share of the parcels each.
 */
export interface Exchange<I, O> {
  readonly routing: 'hash' | 'range';
  /** Set when the number of output partitions is part of the meaning. Otherwise the runtime picks it. */
  readonly partitions?: number;
  /** Whether `whole` may be run on each partition of the first side, against all of the second. */
  readonly broadcasts?: boolean;
  write(input: Batches<I>, outlet: Outlet, task: Task): Promise<Parcel[]>;
  read(share: Share, task: Task): Batches<O>;
  /** Both halves in one task, which need not touch the disk while the data fits. Gives one partition. */
  whole(inputs: readonly Batches<I>[], task: Task): Batches<O>;
}

export const chainsOf = (parcels: readonly Parcel[]): Chain[] => parcels.map(({ chain }) => chain);

/** The non-empty chains of a hash partitioning. */
export function parcelsOf(chains: readonly Chain[]): Parcel[] {
  return chains.map((chain, lane) => ({ chain, lane })).filter(({ chain }) => chain.records > 0);
}

/** Holds a lease for as long as `body` is being iterated. */
export async function* leased<O>(task: Task, body: (lease: Lease) => Batches<O>): AsyncGenerator<O, void> {
  const lease = task.lease();
  try {
    yield* body(lease);
  } finally {
    lease.release();
  }
}
