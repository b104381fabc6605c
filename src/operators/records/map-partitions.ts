import { isAsyncFunction } from 'node:util/types';
import type { Batches } from '../../base/batches.js';
import type { Reservation } from '../../execution/budget.js';
import { ReplayStore } from '../../execution/replay-store.js';
import type { Operator, Task } from '../../execution/task.js';
import { withReservation } from '../../execution/task.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { assertFunction, invalid, isAsyncIterable, iterable } from '../arguments.js';
import { batchesOf, type RecordSource, recordsOf } from '../iterables.js';
import { overflowPages } from './value-pages.js';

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
    reservation.moveToHeap();
    const store = new ReplayStore(task, overflowPages(operator, codec), { allowance: reservation.limit });
    try {
      for await (const batch of input) store.append(batch, (bytes) => reservation.tryResize(bytes));
      const partition = store.cut();
      const records = (function* (): Generator<T, void> {
        for (const batch of store.replay(partition)) yield* batch;
      })();
      async function* awaited(): AsyncGenerator<T, void> {
        // Not `yield*`, which would ask `records` for this very iterator.
        for (const record of records) yield record;
      }
      yield* results(Object.assign(records, { [Symbol.asyncIterator]: awaited }), task);
    } finally {
      store.free();
    }
  }

  return isAsyncFunction(fn)
    ? streamed
    : (input, task) => withReservation(task, 'mapPartitions', (reservation) => stored(input, task, reservation));
}

/** Each partition as one array. */
export function glom<T>(): Operator<T[], T[][]> {
  return async function* (input) {
    const records: T[] = [];
    for await (const batch of input) for (const record of batch) records.push(record);
    yield [records];
  };
}
