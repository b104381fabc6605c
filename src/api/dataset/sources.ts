// Sources of records that are already in the program.
import { EventEmitter } from 'node:events';
import type { Batches } from '../../base/batches.js';
import { preview } from '../../base/errors.js';
import { isWebStream } from '../../base/web-streams.js';
import type { Settings } from '../../execution/settings.js';
import type { Task } from '../../execution/task.js';
import { invalid, isAsyncIterable, isIterable, isPromise } from '../../operators/arguments.js';
import { batchesOf, isNodeStream, type RecordSource } from '../../operators/iterables.js';
import { scan } from '../../runtime/plan.js';
import type { Source } from '../../sources/source.js';
import { Lineage } from './lineage.js';
import { consume } from './one-shots.js';

/** Cut as Spark cuts it. */
export function arraySource<T>(records: readonly T[], slices: number): Source<T[], number> {
  const edge = (slice: number): number => Math.floor((slice * records.length) / slices);
  return {
    portable: true,
    size: async () => undefined,
    splits: async () => Array.from({ length: slices }, (_, slice) => slice),
    read: (slice, task) => counted(batchesOf(records.slice(edge(slice), edge(slice + 1)), task), task),
  };
}

/** `source` in about `partitions` splits or more, where its files can be cut. */
export function cutInto<B, S>(source: Source<B, S>, partitions: number): Source<B, S> {
  if (partitions === 1) return source;
  const splits = async (bytes: number): Promise<S[]> =>
    source.splits(Math.min(bytes, Math.max(1, Math.ceil(((await source.size()) ?? Infinity) / partitions))));
  return { ...source, splits };
}

/** One partition, which only this thread can read. */
export function localSource<T>(open: (task: Task) => Batches<T[]>): Source<T[], null> {
  return {
    portable: false,
    size: async () => undefined,
    splits: async () => [null],
    read: (_, task) => counted(open(task), task),
  };
}

/** The records of a Dataset, an array, an iterable or a stream, or of what a function opens for each job. */
export function lineageFrom<T>(settings: Settings, records: RecordSource<T> | (() => RecordSource<T>)): Lineage<T> {
  const { lineage } = Object(records) as { lineage?: unknown };
  if (lineage instanceof Lineage) {
    // A Dataset that is read by another Spillway's job is still stopped by its own.
    const options = { signal: lineage.sessionSettings.signal };
    return new Lineage<T>(settings, () => lineage.plan(), { parents: [lineage], options });
  }
  if (Array.isArray(records)) return lineageOf(settings, arraySource<T>(records, 1));
  if (typeof records === 'function')
    return lineageOf(
      settings,
      iterableSource(() => hold(records()).source),
    );
  const { source, oneShots } = hold(records);
  return lineageOf(
    settings,
    iterableSource(() => source),
    oneShots,
  );
}

export function lineageOf<T, S>(settings: Settings, source: Source<T[], S>, oneShots?: readonly object[]): Lineage<T> {
  return new Lineage(settings, async () => scan(source), { oneShots });
}

function iterableSource<T>(open: () => RecordSource<T>): Source<T[], null> {
  return localSource(async function* (task) {
    // Before the claim, since what is claimed is closed only by being read.
    task.signal.throwIfAborted();
    yield* batchesOf(claim(open()), task);
  });
}

export function assertRecords(source: unknown, operator: string): void {
  if (typeof source === 'object' && (isIterable(source) || isAsyncIterable(source))) return;
  const fix = adviceFor(source);
  throw invalid(operator, `expected an array, an iterable or a stream of records but got ${preview(source)}${fix}`);
}

function adviceFor(source: unknown): string {
  if (typeof source === 'string') return '; read a file with textFile';
  if (isPromise(source)) return '; await it first';
  return 'subscribe' in Object(source) ? '; read an Observable with fromObservable, of spillway/rxjs' : '';
}

/** Keeps what happens to a source before a job gets to it from being lost, and says what there is to close. */
function hold<T>(source: RecordSource<T>): { source: RecordSource<T>; oneShots: object[] } {
  assertRecords(source, 'from');
  // The error stays on the stream, and fails the job that reads it.
  if (isNodeStream(source)) return { source: source.on('error', () => {}), oneShots: [source] };
  if (source instanceof EventEmitter && isAsyncIterable(source)) {
    // An emitter, such as a readline interface, drops what it emits until it has an iterator.
    const iterator = source[Symbol.asyncIterator]();
    return { source: { [Symbol.asyncIterator]: () => iterator }, oneShots: [iterator] };
  }
  const isIterator = 'next' in source && 'return' in source;
  return { source, oneShots: isIterator || isWebStream(source) ? [source] : [] };
}

/** What can be read again gives a new iterator each time. A stream does too, but has nothing left to give. */
function claim<T>(source: RecordSource<T>): RecordSource<T> {
  const fix = 'call cache() on its Dataset before the first action, or pass `from` a function that opens it anew';
  if (isNodeStream(source) || isWebStream(source)) {
    consume(source, 'the stream', fix);
    return source;
  }
  const protocol = isAsyncIterable(source) ? Symbol.asyncIterator : Symbol.iterator;
  const iterator = (source as unknown as Record<symbol, () => object>)[protocol]();
  consume(iterator, 'the iterator', fix);
  return { [protocol]: () => iterator } as unknown as RecordSource<T>;
}

async function* counted<T>(batches: Batches<T[]>, { counters }: Task): Batches<T[]> {
  for await (const batch of batches) {
    counters.rows += batch.length;
    yield batch;
  }
}
