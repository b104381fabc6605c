import type { Batches } from '../../base/batches.js';
import { breathe } from '../../base/context.js';
import { BlockStore } from '../../execution/block-store.js';
import type { Lease } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import { type Exchange, leased, type Parcel } from '../exchange.js';
import type { RecordEncoder, Records } from '../record-batch.js';
import type { SortedBlock } from './sorted-blocks.js';
import { type Run, Sorter } from './sorter.js';

export interface Sorting<I, O> {
  /** Its keys must compare as bytes in the order wanted, and none may be a proper prefix of another. */
  encoder(): RecordEncoder<I>;
  decoder(): (records: Records) => O;
  /** Keeps only this many of the first records, in memory that is proportional to it. */
  readonly limit?: number;
}

/** The exchange that puts all records in order, stably. */
export function sorting<I, O>({ encoder, decoder, limit = Infinity }: Sorting<I, O>): Exchange<I, O> {
  async function feed(sorter: Sorter, input: Batches<I>): Promise<void> {
    const encode = encoder();
    for await (const batch of input) await sorter.add(encode.keys(batch), () => encode.payloads(batch));
  }

  async function* using(task: Task, lease: Lease, body: (sorter: Sorter) => Batches<SortedBlock>): Batches<O> {
    const store = new BlockStore(task, 0);
    const sorter = new Sorter(task, lease, store, limit);
    const decode = decoder();
    try {
      for await (const { records } of body(sorter)) {
        yield decode(records);
        await breathe(task);
      }
    } finally {
      sorter.dispose();
      store.close();
    }
  }

  return {
    routing: 'range',
    partitions: limit === Infinity ? undefined : 1,

    async write(input, { store }, task) {
      const lease = task.lease();
      const sorter = new Sorter(task, lease, store, limit);
      try {
        await feed(sorter, input);
        return (await sorter.flush()).flatMap((run, lane) => run.map((parcel) => ({ ...parcel, lane })));
      } finally {
        sorter.dispose();
        lease.release();
      }
    },

    read: (share, task) =>
      leased(task, (lease) => using(task, lease, (sorter) => sorter.merge(runsOf(share.sides[0]), share))),

    whole: ([input], task) =>
      leased(task, (lease) =>
        using(task, lease, async function* (sorter) {
          await feed(sorter, input);
          yield* sorter.results();
        }),
      ),
  };
}

function runsOf(parcels: readonly Parcel[]): Run[] {
  const runs: Parcel[][] = [];
  for (const [i, parcel] of parcels.entries()) {
    if (parcel.lane !== parcels[i - 1]?.lane) runs.push([]);
    runs[runs.length - 1].push(parcel);
  }
  return runs;
}
