import type { Batches } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reservation } from '../../execution/budget.js';
import { PageStore } from '../../execution/page-store.js';
import type { Task } from '../../execution/task.js';
import { reserve, withReservation } from '../../execution/task.js';
import type { Exchange, ShuffleBlock } from '../exchange.js';
import type { RecordEncoder, Records } from '../record-batch.js';
import type { SortedPage } from './sorted-pages.js';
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

  async function* using(
    task: Task,
    reservation: Reservation,
    body: (sorter: Sorter) => Batches<SortedPage>,
  ): Batches<O> {
    const store = PageStore.forOverflow(task, reservation);
    const sorter = new Sorter(task, reservation, store, limit);
    const decode = decoder();
    try {
      for await (const { records } of body(sorter)) {
        yield decode(records);
        await yieldToEventLoop(task);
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
      const reservation = reserve(task, 'sort');
      const sorter = new Sorter(task, reservation, store, limit);
      try {
        await feed(sorter, input);
        return (await sorter.flush()).flatMap((run, bucket) => run.map((block) => ({ ...block, bucket })));
      } finally {
        sorter.dispose();
        reservation.release();
      }
    },

    read: (partition, task) =>
      withReservation(task, 'sort', (reservation) =>
        using(task, reservation, (sorter) => sorter.merge(runsOf(partition.sides[0]), partition)),
      ),

    whole: ([input], task) =>
      withReservation(task, 'sort', (reservation) =>
        using(task, reservation, async function* (sorter) {
          await feed(sorter, input);
          yield* sorter.results();
        }),
      ),
  };
}

function runsOf(blocks: readonly ShuffleBlock[]): Run[] {
  const runs: ShuffleBlock[][] = [];
  for (const [i, block] of blocks.entries()) {
    if (block.bucket !== blocks[i - 1]?.bucket) runs.push([]);
    runs[runs.length - 1].push(block);
  }
  return runs;
}
