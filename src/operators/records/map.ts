// The operators that make at most one record of each.

import { Batcher, fullBatches } from '../../base/batcher.js';
import type { Operator } from '../../execution/task.js';
import { assertFunction, settled } from '../arguments.js';
import { assertPair, type Pair } from '../pairs/pair-fold.js';

/** Calls `step` for each record. It adds to the output, and says whether that is full. */
export function eachRecord<I, O>(step: (record: I, output: Batcher<O>) => boolean): Operator<I[], O[]> {
  return async function* (input) {
    const output = new Batcher<O>();
    for await (const batch of input) {
      let next = 0;
      yield* fullBatches(output, () => {
        while (next < batch.length) if (step(batch[next++], output)) return true;
        return false;
      });
    }
  };
}

export function map<T, U>(fn: (record: T) => U, operator: string = 'map'): Operator<T[], U[]> {
  assertFunction(fn, operator);
  return eachRecord((record, output) => output.add(settled(fn(record), operator)));
}

export function filter<T>(test: (record: T) => unknown): Operator<T[], T[]> {
  assertFunction(test, 'filter');
  return eachRecord((record, output) => Boolean(settled(test(record), 'filter')) && output.add(record, 0));
}

export function keyBy<T, K>(keyOf: (record: T) => K, operator: string = 'keyBy'): Operator<T[], Pair<K, T>[]> {
  assertFunction(keyOf, operator);
  return eachRecord((record, output) => output.add([settled(keyOf(record), operator), record], 0));
}

export function mapValues<K, V, U>(fn: (value: V) => U): Operator<Readonly<Pair<K, V>>[], Pair<K, U>[]> {
  assertFunction(fn, 'mapValues');
  return mapPairs((key, value) => [key, settled(fn(value), 'mapValues')], 'mapValues');
}

export function mapPairs<K, V, U>(
  fn: (key: K, value: V) => U,
  operator: string,
): Operator<Readonly<Pair<K, V>>[], U[]> {
  return eachRecord((pair, output) => {
    assertPair(pair, operator);
    return output.add(fn(pair[0], pair[1]));
  });
}
