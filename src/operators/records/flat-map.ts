import { Batcher, fullBatches } from '../../base/batcher.js';
import type { Batches } from '../../base/batches.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Operator, Task } from '../../execution/task.js';
import { assertFunction, iterable } from '../arguments.js';
import { assertPair, type Pair } from '../pairs/pair-fold.js';

export function flatMap<T, U>(fn: (record: T) => Iterable<U>): Operator<T[], U[]> {
  assertFunction(fn, 'flatMap');
  return flattening((record) => iterable(fn(record), 'flatMap'));
}

export function flatMapValues<K, V, U>(fn: (value: V) => Iterable<U>): Operator<Readonly<Pair<K, V>>[], Pair<K, U>[]> {
  assertFunction(fn, 'flatMapValues');
  return flattening(function* (pair) {
    assertPair(pair, 'flatMapValues');
    for (const value of iterable(fn(pair[1]), 'flatMapValues')) yield [pair[0], value];
  });
}

function flattening<T, U>(expand: (record: T) => Iterable<U>): Operator<T[], U[]> {
  return async function* (input, task) {
    const output = new Batcher<U>();
    for await (const batch of input) yield* flattened(batch, expand, output, task);
  };
}

/** The records of each expansion in turn. One is pulled only as far as it is wanted, so it may be endless. */
export async function* flattened<T, U>(
  items: Iterable<T>,
  expand: (item: T) => Iterable<U>,
  output: Batcher<U>,
  task: Task,
): Batches<U[]> {
  const outer = items[Symbol.iterator]();
  let inner: Iterator<U> | undefined;

  function fill(): boolean {
    for (;;) {
      for (let step = inner?.next(); step && !step.done; step = inner?.next()) if (output.add(step.value)) return true;
      inner = undefined;
      const item = outer.next();
      if (item.done) return false;
      inner = expand(item.value)[Symbol.iterator]();
    }
  }

  try {
    for (const batch of fullBatches(output, fill)) {
      yield batch;
      await yieldToEventLoop(task);
    }
  } finally {
    inner?.return?.();
    outer.return?.();
  }
}
