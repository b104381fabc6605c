import { isAsyncFunction } from 'node:util/types';
import type { Batches } from '../../base/batches.js';
import { Sizer } from '../../base/size-of.js';
import type { Reservation } from '../../execution/budget.js';
import { PageStore } from '../../execution/page-store.js';
import type { Operator, Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { Partitioner } from '../../shuffle/partitioner.js';
import { encodeRecords, readRecords } from '../../shuffle/record-batch.js';
import { assertFunction, invalid, isAsyncIterable, iterable } from '../arguments.js';
import { batchesOf, type RecordSource, recordsOf } from '../iterables.js';
import { valueDecoder, valueEncoder } from '../pairs/pair-encoding.js';

export type PartitionResult<U> = RecordSource<U> | PromiseLike<RecordSource<U>>;

/** An async function reads these with `for await`, as they come. Any other may also use `for`. */
export type PartitionRecords<T> = AsyncIterable<T> & Iterable<T>;

export type PartitionFunction<T, U> = (records: PartitionRecords<T>) => PartitionResult<U>;

/** `fn` is the user's function, and `call` gives it its arguments. */
export function mapPartitions<T, U>(
  fn: unknown,
  call: (index: number, records: PartitionRecords<T>) => PartitionResult<U>,
  operator: string,
  codec?: Codec<T>,
): Operator<T[], U[]> {
  assertFunction(fn, operator);

  async function* results(records: PartitionRecords<T>, task: Task): Batches<U[]> {
    const result = await call(task.partition, records);
    yield* batchesOf(isAsyncIterable(result) ? result : iterable(result, operator), task);
  }

  function refuseSyncLoop(): never {
    throw invalid(operator, 'an async function gets its records as they arrive; read them with `for await`');
  }

  async function* streamed(input: Batches<T[]>, task: Task): Batches<U[]> {
    const records = Object.assign(recordsOf(input), { [Symbol.iterator]: refuseSyncLoop });
    try {
      yield* results(records, task);
    } finally {
      // Not awaited: it queues behind any read that the function has left waiting on an idle source.
      records.return().catch(() => {});
    }
  }

  /** A synchronous loop cannot wait, so the partition is read first: into memory, and past the reservation to disk. */
  async function* stored(input: Batches<T[]>, task: Task, reservation: Reservation): Batches<U[]> {
    const held: T[][] = [];
    const store = new PageStore(task, 0);
    const output = new Partitioner(store, 1, reservation.limit);
    try {
      const overflow = encodeRecords(beyondReservation(input, held, reservation), valueEncoder(operator, codec));
      for await (const records of overflow) output.write(records);
      const [chains, decode] = [output.finish(), valueDecoder(operator, codec)];
      const records = (function* (): Generator<T, void> {
        for (const batch of held) yield* batch;
        for (const page of readRecords(chains)) yield* decode(page);
      })();
      async function* awaited(): AsyncGenerator<T, void> {
        yield* records;
      }
      yield* results(Object.assign(records, { [Symbol.asyncIterator]: awaited }), task);
    } finally {
      store.close();
    }
  }

  return isAsyncFunction(fn)
    ? streamed
    : (input, task) => withReservation(task, 'mapPartitions', (reservation) => stored(input, task, reservation));
}

/** Puts batches in `held` while the reservation allows, and yields the rest. */
async function* beyondReservation<T>(input: Batches<T[]>, held: T[][], reservation: Reservation): Batches<T[]> {
  const sizer = new Sizer();
  let hasRoom = true;
  for await (const batch of input) {
    hasRoom &&= reservation.tryResize(reservation.size + sizer.sizeOf(batch));
    if (hasRoom) held.push(batch);
    else yield batch;
  }
}

/** Each partition as one array. */
export function glom<T>(): Operator<T[], T[][]> {
  return async function* (input) {
    const records: T[] = [];
    for await (const batch of input) for (const record of batch) records.push(record);
    yield [records];
  };
}
