// The operators on any records, as Transforms. Each is the Dataset method of the same name.

import type { JobOptions } from '../../execution/settings.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import type { AsyncMapper } from '../../operators/records/map-async.js';
import type { PartitionFunction } from '../../operators/records/map-partitions.js';
import type { Tupled } from '../dataset/lineage.js';
import type { MapAsyncOptions, Ranking, Rest, SortTrailing, StorageOptions } from '../dataset/options.js';
import { planGroupBy } from '../dataset/pairs.js';
import { planRepartition } from '../dataset/partitions.js';
import type { Chunk, OperatorStream } from '../dataset/stages.js';
import {
  planCountByValue,
  planDistinctRecords,
  planFilter,
  planFlatMap,
  planKeyBy,
  planMap,
  planMapAsync,
  planMapPartitions,
  planRanking,
  planSample,
  planSortBy,
  planZipWithIndex,
} from '../dataset/transformations.js';
import { plainTransform, transform } from './adapter.js';

/**
 * The result of `fn` for each record.
 * @example
 * ```js
 * await Readable.from([1, 2]).pipe(map((x) => x * 10)).toArray(); // [10, 20]
 * ```
 */
export function map<T = Chunk, U = Chunk>(fn: (record: T) => Tupled<U>, options?: JobOptions): OperatorStream<T, U> {
  return plainTransform('map', options, (input) => planMap<T, U>(input, fn));
}

/**
 * The records for which `test` is true.
 * @example
 * ```js
 * await Readable.from([1, 2, 3]).pipe(filter((x) => x > 1)).toArray(); // [2, 3]
 * ```
 */
export function filter<T, U extends T>(test: (record: T) => record is U, options?: JobOptions): OperatorStream<T, U>;
export function filter<T = Chunk>(test: (record: T) => unknown, options?: JobOptions): OperatorStream<T, T>;
export function filter<T>(test: (record: T) => unknown, options?: JobOptions): OperatorStream<T, T> {
  return plainTransform('filter', options, (input) => planFilter(input, test));
}

/**
 * The records of each iterable that `fn` returns. It is read only as far as it is wanted, so it may be endless.
 * @example
 * ```js
 * await Readable.from(['a b', 'c']).pipe(flatMap((line) => line.split(' '))).toArray(); // ['a', 'b', 'c']
 * ```
 */
export function flatMap<T = Chunk, U = Chunk>(
  fn: (record: T) => Iterable<Tupled<U>>,
  options?: JobOptions,
): OperatorStream<T, U> {
  return plainTransform('flatMap', options, (input) => planFlatMap<T, U>(input, fn));
}

/**
 * Each record as `[key, record]`.
 * @example
 * ```js
 * await Readable.from(['tea']).pipe(keyBy((word) => word.length)).toArray(); // [[3, 'tea']]
 * ```
 */
export function keyBy<T = Chunk, K = Chunk>(
  keyOf: (record: T) => Tupled<K>,
  options?: JobOptions,
): OperatorStream<T, Pair<K, T>> {
  return plainTransform('keyBy', options, (input) => planKeyBy<T, K>(input, keyOf));
}

/**
 * Awaits `fn` for several records at a time. Its `signal` fires when the results are not wanted any more.
 * @example
 * ```js
 * const input = Readable.from([1, 2]);
 * await input.pipe(mapAsync(async (x) => x * 10, { concurrency: 2 })).toArray(); // [10, 20]
 * ```
 */
export function mapAsync<T = Chunk, U = Chunk>(
  fn: AsyncMapper<T, Tupled<U>>,
  options?: MapAsyncOptions,
): OperatorStream<T, U> {
  return transform('mapAsync', [options], (input) => planMapAsync<T, U>(input, fn, options));
}

/**
 * A stream is one partition, so `fn` is called once.
 * @example
 * ```js
 * const input = Readable.from([1, 2, 3]);
 * await input.pipe(mapPartitions((records) => [Math.max(...records)])).toArray(); // [3]
 * ```
 */
export function mapPartitions<T = Chunk, U = Chunk>(
  fn: PartitionFunction<T, U>,
  options?: StorageOptions<T>,
): OperatorStream<T, U> {
  return transform('mapPartitions', [options], (input) => planMapPartitions(input, fn, options));
}

/**
 * Each record with its position, from 0.
 * @example
 * ```js
 * await Readable.from(['a', 'b']).pipe(zipWithIndex()).toArray(); // [['a', 0], ['b', 1]]
 * ```
 */
export function zipWithIndex<T = Chunk>(options?: JobOptions): OperatorStream<T, [T, number]> {
  return plainTransform('zipWithIndex', options, (input) => planZipWithIndex(input));
}

/**
 * About `fraction` of the records. The same seed picks the same ones, however the input is partitioned.
 * @example
 * ```js
 * await Readable.from([1, 2, 3, 4]).pipe(sample(false, 0.5, 42)).toArray();
 * ```
 */
export function sample<T = Chunk>(
  withReplacement: boolean,
  fraction: number,
  seed?: number,
  options?: JobOptions,
): OperatorStream<T, T> {
  return plainTransform('sample', options, (input) => planSample(input, withReplacement, fraction, seed));
}

/**
 * Each record once. Records compare by value, as keys do.
 * @example
 * ```js
 * await Readable.from([{ id: 1 }, { id: 1 }]).pipe(distinct()).toArray(); // [{ id: 1 }]
 * ```
 */
export function distinct<T = Chunk>(...rest: Rest<T>): OperatorStream<T, T> {
  return transform('distinct', rest, (input) => planDistinctRecords(input, rest));
}

/**
 * Emits `[record, count]` pairs.
 * @example
 * ```js
 * await Readable.from(['a', 'a']).pipe(countByValue()).toArray(); // [['a', 2]]
 * ```
 */
export function countByValue<T = Chunk>(options?: StorageOptions<T>): OperatorStream<T, Pair<T, number>> {
  return transform('countByValue', [options], (input) => planCountByValue(input, options));
}

/**
 * Each key with the array of its records, which must fit the budget.
 * @example
 * ```js
 * await Readable.from(['tea', 'toast']).pipe(groupBy((word) => word[0])).toArray();
 * // => [['t', ['tea', 'toast']]]
 * ```
 */
export function groupBy<T = Chunk, K = Chunk>(
  keyOf: (record: T) => Tupled<K>,
  ...rest: Rest<T>
): OperatorStream<T, Pair<K, T[]>> {
  return transform('groupBy', rest, (input) => planGroupBy<T, K>(input, keyOf, rest));
}

/**
 * A stable sort. For several columns, return an array.
 * @example
 * ```js
 * await Readable.from(['milk', 'tea']).pipe(sortBy((word) => word.length)).toArray(); // ['tea', 'milk']
 * ```
 */
export function sortBy<T = Chunk>(keyOf: (record: T) => unknown, ...rest: SortTrailing<T>): OperatorStream<T, T> {
  return transform('sortBy', rest, (input) => planSortBy(input, keyOf, rest));
}

/**
 * Emits the largest records, largest first.
 * @example
 * ```js
 * await Readable.from([2, 3, 1]).pipe(top(2)).toArray(); // [3, 2]
 * ```
 */
export function top<T = Chunk>(count: number, ...rest: Ranking<T>): OperatorStream<T, T> {
  return transform('top', rest, (input) => planRanking(input, 'top', count, rest));
}

/**
 * Emits the smallest records, smallest first.
 * @example
 * ```js
 * await Readable.from([2, 3, 1]).pipe(takeOrdered(2)).toArray(); // [1, 2]
 * ```
 */
export function takeOrdered<T = Chunk>(count: number, ...rest: Ranking<T>): OperatorStream<T, T> {
  return transform('takeOrdered', rest, (input) => planRanking(input, 'takeOrdered', count, rest));
}

/**
 * Deals the records out in turn, and emits one partition after another.
 * @example
 * ```js
 * await Readable.from([1, 2, 3, 4]).pipe(repartition(2)).toArray(); // [1, 3, 2, 4]
 * ```
 */
export function repartition<T = Chunk>(numPartitions: number, options?: StorageOptions<T>): OperatorStream<T, T> {
  return transform('repartition', [options], (input) => planRepartition(input, numPartitions, options));
}
