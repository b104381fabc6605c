// The operators on `[key, value]` pairs, as Transforms. Each is the Dataset method of the same name.

import type { JobOptions } from '../../execution/settings.js';
import { invalid } from '../../operators/arguments.js';
import type { GroupFunction } from '../../operators/pairs/map-groups.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import type { ScanFunction } from '../../operators/pairs/scan-by-key.js';
import type { WindowAggregator, Windowed } from '../../operators/time-windows/window-by-key.js';
import type { Tupled } from '../dataset/lineage.js';
import type {
  PartitionByRest,
  Rest,
  SketchTrailing,
  SortTrailing,
  StorageOptions,
  WindowOptions,
} from '../dataset/options.js';
import {
  planAggregateByKey,
  planCombineByKey,
  planCountApproxDistinctByKey,
  planCountByKey,
  planFlatMapGroups,
  planFlatMapValues,
  planGroupByKey,
  planKeys,
  planMapGroups,
  planMapValues,
  planPairValues,
  planReduceByKey,
  planScanByKey,
  planSortByKey,
  planWindowByKey,
} from '../dataset/pairs.js';
import { planPartitionBy } from '../dataset/partitions.js';
import type { Chunk, OperatorStream } from '../dataset/stages.js';
import { plainTransform, transform } from './adapter.js';

/**
 * The key of each pair.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['b', 2]]).pipe(keys()).toArray(); // ['a', 'b']
 * ```
 */
export function keys<K = Chunk, V = Chunk>(options?: JobOptions): OperatorStream<readonly [K, V], K> {
  return plainTransform('keys', options, (input) => planKeys(input));
}

/**
 * The value of each pair.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['b', 2]]).pipe(values()).toArray(); // [1, 2]
 * ```
 */
export function values<K = Chunk, V = Chunk>(options?: JobOptions): OperatorStream<readonly [K, V], V> {
  return plainTransform('values', options, (input) => planPairValues(input));
}

/**
 * Each key with the result of `fn` for its value.
 * @example
 * ```js
 * await Readable.from([['a', 1]]).pipe(mapValues((x) => x * 10)).toArray(); // [['a', 10]]
 * ```
 */
export function mapValues<K = Chunk, V = Chunk, U = Chunk>(
  fn: (value: V) => Tupled<U>,
  options?: JobOptions,
): OperatorStream<readonly [K, V], Pair<K, U>> {
  return plainTransform('mapValues', options, (input) => planMapValues<K, V, U>(input, fn));
}

/**
 * Each key with each item that `fn` gives for its value.
 * @example
 * ```js
 * await Readable.from([['a', 'x y']]).pipe(flatMapValues((text) => text.split(' '))).toArray();
 * // => [['a', 'x'], ['a', 'y']]
 * ```
 */
export function flatMapValues<K = Chunk, V = Chunk, U = Chunk>(
  fn: (value: V) => Iterable<U>,
  options?: JobOptions,
): OperatorStream<readonly [K, V], Pair<K, U>> {
  return plainTransform('flatMapValues', options, (input) => planFlatMapValues(input, fn));
}

/**
 * Folds each key's values, in input order, into a state. The merges may change their first argument.
 * @example
 * ```js
 * const input = Readable.from([['a', 1], ['a', 2]]);
 * await input.pipe(combineByKey((x) => [x], (list, x) => [...list, x], (a, b) => a.concat(b))).toArray();
 * // => [['a', [1, 2]]]
 * ```
 */
export function combineByKey<K = Chunk, V = Chunk, C = Chunk>(
  createCombiner: (value: V) => C,
  mergeValue: (state: C, value: V) => C,
  mergeCombiners: (state: C, later: C) => C,
  ...rest: Rest<C>
): OperatorStream<readonly [K, V], Pair<K, C>> {
  return transform('combineByKey', rest, (input) =>
    planCombineByKey(input, createCombiner, mergeValue, mergeCombiners, rest),
  );
}

/**
 * Folds each key's values into a state. `zero` is copied for each use, and must be neutral.
 * @example
 * ```js
 * const input = Readable.from([['a', 'tea'], ['a', 'milk']]);
 * await input.pipe(aggregateByKey(0, (n, word) => n + word.length, (a, b) => a + b)).toArray(); // [['a', 7]]
 * ```
 */
export function aggregateByKey<K = Chunk, V = Chunk, C = Chunk>(
  zero: C,
  seqOp: (state: C, value: V) => C,
  combOp: (state: C, later: C) => C,
  ...rest: Rest<C>
): OperatorStream<readonly [K, V], Pair<K, C>> {
  return transform('aggregateByKey', rest, (input) =>
    planAggregateByKey(input, 'aggregateByKey', zero, seqOp, combOp, rest),
  );
}

/**
 * As `reduceByKey`, starting from a copy of `zero`, which must be neutral.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['a', 2]]).pipe(foldByKey(0, (a, b) => a + b)).toArray(); // [['a', 3]]
 * ```
 */
export function foldByKey<K = Chunk, V = Chunk>(
  zero: V,
  fn: (a: V, b: V) => V,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('foldByKey', rest, (input) => planAggregateByKey(input, 'foldByKey', zero, fn, fn, rest));
}

/**
 * Merges each key's values. `fn` must be associative, and need not be commutative.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['a', 2]]).pipe(reduceByKey((a, b) => a + b)).toArray(); // [['a', 3]]
 * ```
 */
export function reduceByKey<K = Chunk, V = Chunk>(
  fn: (a: V, b: V) => V,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('reduceByKey', rest, (input) => planReduceByKey(input, 'reduceByKey', fn, rest));
}

/**
 * Emits `[key, count]` pairs.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['a', 2]]).pipe(countByKey()).toArray(); // [['a', 2]]
 * ```
 */
export function countByKey<K = Chunk, V = Chunk>(
  options?: JobOptions,
): OperatorStream<readonly [K, V], Pair<K, number>> {
  return transform('countByKey', [options], (input) => planCountByKey(input, options));
}

/**
 * Estimates each key's distinct values, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`.
 * @example
 * ```js
 * const input = Readable.from([['a', 'x'], ['a', 'y'], ['a', 'x']]);
 * await input.pipe(countApproxDistinctByKey(0.01)).toArray(); // [['a', 2]]
 * ```
 */
export function countApproxDistinctByKey<K = Chunk, V = Chunk>(
  ...rest: SketchTrailing
): OperatorStream<readonly [K, V], Pair<K, number>> {
  return transform('countApproxDistinctByKey', rest, (input) => planCountApproxDistinctByKey(input, rest));
}

/**
 * Each key with the array of its values, which must fit the budget.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['a', 2]]).pipe(groupByKey()).toArray(); // [['a', [1, 2]]]
 * ```
 */
export function groupByKey<K = Chunk, V = Chunk>(...rest: Rest<V>): OperatorStream<readonly [K, V], Pair<K, V[]>> {
  if (typeof rest[0] === 'function')
    throw invalid(
      'groupByKey',
      'as a Transform it takes no key function; use groupBy(fn), or keyBy(fn) before mapGroups',
    );
  return transform('groupByKey', rest, (input) => planGroupByKey(input, rest));
}

/**
 * One record for each key. The values are a view, on disk when large, that is valid during the call.
 * @example
 * ```js
 * const input = Readable.from([['a', 1], ['a', 2]]);
 * await input.pipe(mapGroups((key, values) => key + values.size)).toArray(); // ['a2']
 * ```
 */
export function mapGroups<K = Chunk, V = Chunk, U = Chunk>(
  fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], U> {
  return transform('mapGroups', rest, (input) => planMapGroups<K, V, U>(input, fn, rest));
}

/**
 * As `mapGroups`, with any number of records for each key.
 * @example
 * ```js
 * const input = Readable.from([['a', 1], ['a', 2]]);
 * await input.pipe(flatMapGroups((_key, values) => [...values].reverse())).toArray(); // [2, 1]
 * ```
 */
export function flatMapGroups<K = Chunk, V = Chunk, U = Chunk>(
  fn: GroupFunction<K, V, Iterable<Tupled<U>>>,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], U> {
  return transform('flatMapGroups', rest, (input) => planFlatMapGroups<K, V, U>(input, fn, rest));
}

/**
 * A stable sort of pairs by their keys.
 * @example
 * ```js
 * await Readable.from([['b', 1], ['a', 2]]).pipe(sortByKey()).toArray(); // [['a', 2], ['b', 1]]
 * ```
 */
export function sortByKey<K = Chunk, V = Chunk>(...rest: SortTrailing<V>): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('sortByKey', rest, (input) => planSortByKey(input, rest));
}

/**
 * Brings equal keys into one partition, and emits one partition after another.
 * @example
 * ```js
 * await Readable.from([[1, 'x'], [2, 'y']]).pipe(partitionBy(2, (key) => key % 2)).toArray();
 * // => [[2, 'y'], [1, 'x']]
 * ```
 */
export function partitionBy<K = Chunk, V = Chunk>(
  numPartitions: number,
  ...rest: PartitionByRest<K, V>
): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('partitionBy', rest, (input) => planPartitionBy(input, numPartitions, rest));
}

/**
 * Emits, for each pair, its key with that key's running state.
 * @example
 * ```js
 * const input = Readable.from([['a', 1], ['b', 2], ['a', 3]]);
 * await input.pipe(scanByKey(0, (total, x) => total + x)).toArray(); // [['a', 1], ['b', 2], ['a', 4]]
 * ```
 */
export function scanByKey<K = Chunk, V = Chunk, C = Chunk>(
  zero: C,
  fn: ScanFunction<K, V, C>,
  options?: StorageOptions<C>,
): OperatorStream<readonly [K, V], Pair<K, C>> {
  return transform('scanByKey', [options], (input) => planScanByKey(input, zero, fn, options));
}

/**
 * Emits each key's result for a window of time, as soon as that window has closed.
 * @example
 * ```js
 * const input = Readable.from([['a', 100], ['a', 900]]);
 * await input.pipe(windowByKey((a, b) => Math.max(a, b), { size: '1s', time: (ms) => ms })).toArray();
 * // => [{ start: 0, end: 1000, key: 'a', value: 900 }]
 * ```
 */
export function windowByKey<K = Chunk, V = Chunk>(
  fn: (a: V, b: V) => V,
  options: WindowOptions<K, V, V>,
): OperatorStream<readonly [K, V], Windowed<K, V>>;
export function windowByKey<K = Chunk, V = Chunk, C = Chunk>(
  aggregator: WindowAggregator<V, C>,
  options: WindowOptions<K, V, C>,
): OperatorStream<readonly [K, V], Windowed<K, C>>;
export function windowByKey<K, V, C>(
  aggregator: unknown,
  options: WindowOptions<K, V, C>,
): OperatorStream<readonly [K, V], Windowed<K, C>> {
  return transform('windowByKey', [options], (input) => planWindowByKey(input, aggregator, options));
}
