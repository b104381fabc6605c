// Between Spillway and RxJS, whose Observables cannot be paused.
import { defer, finalize, fromEvent, Observable, type OperatorFunction, takeUntil } from 'rxjs';
import { Dataset } from './api/dataset/dataset.js';
import { consume } from './api/dataset/one-shots.js';
import { operatorOptions, type StorageOptions } from './api/dataset/options.js';
import { Session } from './api/dataset/session.js';
import { localSource } from './api/dataset/sources.js';
import { type Chunk, memoryFor, type Stage } from './api/dataset/stages.js';
import { Cursor } from './api/dataset/streams.js';
import { Job } from './execution/job.js';
import { resolveSettings } from './execution/settings.js';
import type { RecordSource } from './operators/iterables.js';
import { RecordQueue } from './operators/records/record-queue.js';
import { scan } from './runtime/plan.js';

/** Waiting values live in the part of the budget that operators leave alone. */
const SPOOL_FRACTION = 1 / 8;

/**
 * Each subscription runs the Dataset, or reads the iterable or stream. Unsubscribing ends the job.
 * @example
 * ```js
 * const { lastValueFrom } = await import('rxjs');
 * await lastValueFrom(toObservable(sw.parallelize([1, 2, 3]))); // 3
 * ```
 */
export function toObservable<T>(source: RecordSource<T>): Observable<T> {
  const dataset = source instanceof Dataset ? (source as Dataset<T>) : new Session().from<T>(source);
  return new Observable<T>((subscriber) => {
    const fail = (error: unknown): void => subscriber.error(error);
    const cursor = new Cursor(dataset.lineage, fail);
    async function emit(): Promise<void> {
      for (let batch = await cursor.next(); batch; batch = await cursor.next()) {
        for (const record of batch) subscriber.next(record);
      }
      subscriber.complete();
    }
    emit().catch(fail);
    return () => void cursor.close().catch(fail);
  });
}

/**
 * Subscribes at once, so that no value of a hot Observable is missed, and queues the values for one action to read: in
 * memory, and past an eighth of the budget on disk. It unsubscribes when that action ends, or `signal` fires.
 * @example
 * ```js
 * const { of } = await import('rxjs');
 * await fromObservable(of(1, 2, 3)).sum(); // 6
 * ```
 */
export function fromObservable<T>(observable: Observable<T>, given?: StorageOptions<T>): Dataset<T> {
  return spooled(observable, given).dataset;
}

/**
 * Any of our operators as an RxJS operator. `options` are those of `fromObservable`.
 * @example
 * ```js
 * const { lastValueFrom, of } = await import('rxjs');
 * await lastValueFrom(of('a', 'a').pipe(pipeable(countByValue()))); // ['a', 2]
 * ```
 */
export function pipeable<I = Chunk, O = Chunk>(
  stage: Stage<I, O>,
  options?: StorageOptions<I>,
): OperatorFunction<I, O> {
  return (source) =>
    defer(() => {
      const { dataset, job } = spooled(source, { memory: memoryFor([stage]), ...options });
      return defer(() => toObservable(dataset.through<O>(stage))).pipe(finalize(() => job.close()));
    });
}

/** Closing the `job` unsubscribes, and frees the queue. */
function spooled<T>(observable: Observable<T>, given?: StorageOptions<T>): { dataset: Dataset<T>; job: Job } {
  const { codec, ...options } = operatorOptions('fromObservable', given, 'codec');
  const settings = resolveSettings({ ...options, onProgress: undefined });
  const job = new Job(settings);
  const spool = new RecordQueue(job.task, settings.memory * SPOOL_FRACTION, 'fromObservable', codec);
  subscribe(observable, spool, job);
  const subscription = { return: () => job.close() };
  const source = localSource<T>(async function* (task) {
    consume(subscription, 'the Observable', 'call cache() on its Dataset before the first action');
    try {
      for await (const batch of spool.batches(task)) {
        for (const name of ['spills', 'bytesSpilled'] as const) {
          task.counters[name] += job.counters[name];
          job.counters[name] = 0;
        }
        yield batch;
      }
    } finally {
      job.close();
    }
  });
  return { dataset: new Session(options).dataset(async () => scan(source), [subscription]), job };
}

function subscribe<T>(observable: Observable<T>, spool: RecordQueue<T>, job: Job): void {
  const { signal } = job.task;
  if (signal.aborted) return;
  signal.addEventListener('abort', () => job.close());
  // `takeUntil` stops even a source that emits without ever returning, as soon as the spool has failed.
  observable.pipe(takeUntil(fromEvent(signal, 'abort'))).subscribe({
    next(value) {
      try {
        spool.put(value);
      } catch (error) {
        job.abort(error);
      }
    },
    error: (error: unknown) => spool.end({ error }),
    complete: () => spool.end(),
  });
}
