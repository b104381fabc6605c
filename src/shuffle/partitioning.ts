import type { Batches } from '../base/batches.js';
import { breathe } from '../base/context.js';
import { BlockStore, type Chain } from '../execution/block-store.js';
import type { Task } from '../execution/task.js';
import { chainsOf, type Exchange, type Outlet, type Parcel, parcelsOf } from './exchange.js';
import { Partitioner } from './partitioner.js';
import { encodeRecords, type RecordEncoder, type Records, readRecords } from './record-batch.js';

export interface Partitioning<I, O> {
  readonly partitions: number;
  encoder(): RecordEncoder<I> & {
    /** The partition of each record of the batch just encoded. Without it, they go by the hash of the key. */
    targets?(): Int32Array;
  };
  decoder(): (records: Records) => O;
}

/** The exchange that only moves records, into a given number of partitions, each in input order. */
export function partitioning<I, O>({ partitions, encoder, decoder }: Partitioning<I, O>): Exchange<I, O> {
  async function write(input: Batches<I>, { store }: Pick<Outlet, 'store'>, task: Task): Promise<Parcel[]> {
    const lease = task.lease();
    try {
      const encode = encoder();
      const output = new Partitioner(store, partitions, lease.limit);
      for await (const records of encodeRecords(input, encode)) {
        output.write(records, encode.targets?.() ?? output.route(records, 0));
        lease.held = output.bytes;
      }
      return parcelsOf(output.finish());
    } finally {
      lease.release();
    }
  }

  async function* read(chains: readonly Chain[], task: Task): Batches<O> {
    const decode = decoder();
    for (const records of readRecords(chains)) {
      yield decode(records);
      await breathe(task);
    }
  }

  return {
    routing: 'hash',
    partitions,
    write,
    read: ({ sides }, task) => read(chainsOf(sides[0]), task),
    async *whole([input], task) {
      const store = BlockStore.forShuffle(task);
      try {
        yield* read(chainsOf(await write(input, { store }, task)), task);
      } finally {
        store.close();
      }
    },
  };
}
