// Between records that come one at a time and batches.
import type { Readable } from 'node:stream';
import { Batcher, fullBatches } from '../base/batcher.js';
import type { Batches } from '../base/batches.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import { pumped } from '../base/inbox.js';
import { isWebStream } from '../base/web-streams.js';
import type { Task } from '../execution/task.js';
import { isAsyncIterable } from './arguments.js';

/** An array, any other iterable, an async iterable, or a Node or web stream. */
export type RecordSource<T> = Iterable<T> | AsyncIterable<T>;

/** An iterator that takes longer than this over a batch is not asked for a longer one. */
const SLOW_MS = 20;

export const isNodeStream = (value: unknown): value is Readable =>
  typeof (value as Readable | undefined)?.pipe === 'function' && typeof (value as Readable).destroy === 'function';

export function batchesOf<T>(source: RecordSource<T>, task: Task): Batches<T[]> {
  return isAsyncIterable(source) ? asyncBatches(source, task) : syncBatches(source, task);
}

export async function* recordsOf<T>(batches: Batches<readonly T[]>): AsyncGenerator<T, void> {
  // An index, since `yield*` over an array wraps every record in further promises.
  for await (const batch of batches) for (let i = 0; i < batch.length; i++) yield batch[i];
}

/** Batches start short, so that a generator is not run far past the few records that may be wanted. */
async function* syncBatches<T>(source: Iterable<T>, task: Task): Batches<T[]> {
  const iterator = source[Symbol.iterator]();
  const output = new Batcher<T>();
  let rows = Array.isArray(source) ? Infinity : 1;
  let ended = false;

  function fill(): boolean {
    const started = performance.now();
    for (let count = 0; count < rows; count++) {
      const step = iterator.next();
      ended = step.done === true;
      if (ended) return false;
      if (output.add(step.value)) return true;
    }
    if (performance.now() - started < SLOW_MS) rows *= 2;
    return true;
  }

  try {
    for (const batch of fullBatches(output, fill)) {
      yield batch;
      await yieldToEventLoop(task);
    }
  } finally {
    if (!ended) iterator.return?.();
  }
}

function asyncBatches<T>(source: AsyncIterable<T>, task: Task): Batches<T[]> {
  return pumped<T>(task, async (inbox, signal) => {
    const iterator = interruptible(source);
    let closing: Promise<unknown> | undefined;
    const close = (): void => {
      closing = (async () => iterator.return?.())().catch(() => {});
    };
    signal.addEventListener('abort', close);
    try {
      while (!signal.aborted) {
        const step = await iterator.next();
        if (step.done) return;
        if (!inbox.put(step.value)) await inbox.room();
      }
    } finally {
      signal.removeEventListener('abort', close);
      await closing;
    }
  });
}

/** A stream's own iterator would close it only after the record that it is waiting for. */
function interruptible<T>(source: AsyncIterable<T>): AsyncIterator<T> {
  const done = { done: true, value: undefined } as const;
  if (isWebStream(source)) {
    const reader = source.getReader();
    return { next: () => reader.read() as Promise<IteratorResult<T>>, return: () => reader.cancel().then(() => done) };
  }
  const iterator = source[Symbol.asyncIterator]();
  if (!isNodeStream(source)) return iterator;
  return {
    next: () => iterator.next(),
    async return() {
      if (!source.closed) await new Promise((resolve) => source.destroy().once('close', resolve));
      return done;
    },
  };
}
