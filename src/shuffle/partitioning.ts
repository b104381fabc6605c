import type { Batches } from '../base/batches.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import { type Chain, PageStore } from '../execution/page-store.js';
import type { Task } from '../execution/task.js';
import { reserve } from '../execution/task.js';
import { blocksOf, chainsOf, type Exchange, type ShuffleBlock, type ShuffleTarget } from './exchange.js';
import { Partitioner } from './partitioner.js';
import { type RecordEncoder, type Records, readRecords, toRecordBatches } from './record-batch.js';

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
  async function write(
    input: Batches<I>,
    { store }: Pick<ShuffleTarget, 'store'>,
    task: Task,
  ): Promise<ShuffleBlock[]> {
    const reservation = reserve(task, 'shuffle writer');
    try {
      const encode = encoder();
      const output = new Partitioner(store, partitions, reservation.limit);
      for await (const records of toRecordBatches(input, encode)) {
        output.write(records, encode.targets?.() ?? output.route(records, 0));
        reservation.resize(output.bytes);
      }
      return blocksOf(output.finish());
    } finally {
      reservation.release();
    }
  }

  async function* read(chains: readonly Chain[], task: Task): Batches<O> {
    const decode = decoder();
    for (const records of readRecords(chains)) {
      yield decode(records);
      await yieldToEventLoop(task);
    }
  }

  return {
    routing: 'hash',
    partitions,
    write,
    read: ({ sides }, task) => read(chainsOf(sides[0]), task),
    async *whole([input], task) {
      const store = PageStore.forShuffle(task);
      try {
        yield* read(chainsOf(await write(input, { store }, task)), task);
      } finally {
        store.close();
      }
    },
  };
}
