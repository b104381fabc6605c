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

export function map<T = Chunk, U = Chunk>(fn: (record: T) => Tupled<U>, options?: JobOptions): OperatorStream<T, U> {
  return plainTransform('map', options, (input) => planMap<T, U>(input, fn));
}

export function filter<T, U extends T>(test: (record: T) => record is U, options?: JobOptions): OperatorStream<T, U>;
export function filter<T = Chunk>(test: (record: T) => unknown, options?: JobOptions): OperatorStream<T, T>;
export function filter<T>(test: (record: T) => unknown, options?: JobOptions): OperatorStream<T, T> {
  return plainTransform('filter', options, (input) => planFilter(input, test));
}

export function flatMap<T = Chunk, U = Chunk>(
  fn: (record: T) => Iterable<Tupled<U>>,
  options?: JobOptions,
): OperatorStream<T, U> {
  return plainTransform('flatMap', options, (input) => planFlatMap<T, U>(input, fn));
}

export function keyBy<T = Chunk, K = Chunk>(
  keyOf: (record: T) => Tupled<K>,
  options?: JobOptions,
): OperatorStream<T, Pair<K, T>> {
  return plainTransform('keyBy', options, (input) => planKeyBy<T, K>(input, keyOf));
}

/** Awaits `fn` for several records at a time. */
export function mapAsync<T = Chunk, U = Chunk>(
  fn: AsyncMapper<T, Tupled<U>>,
  options?: MapAsyncOptions,
): OperatorStream<T, U> {
  return transform('mapAsync', [options], (input) => planMapAsync<T, U>(input, fn, options));
}

/** A stream is one partition, so `fn` is called once. */
export function mapPartitions<T = Chunk, U = Chunk>(
  fn: PartitionFunction<T, U>,
  options?: StorageOptions<T>,
): OperatorStream<T, U> {
  return transform('mapPartitions', [options], (input) => planMapPartitions(input, fn, options));
}

export function zipWithIndex<T = Chunk>(options?: JobOptions): OperatorStream<T, [T, number]> {
  return plainTransform('zipWithIndex', options, (input) => planZipWithIndex(input));
}

export function sample<T = Chunk>(
  withReplacement: boolean,
  fraction: number,
  seed?: number,
  options?: JobOptions,
): OperatorStream<T, T> {
  return plainTransform('sample', options, (input) => planSample(input, withReplacement, fraction, seed));
}

/** Records compare by value, as keys do. */
export function distinct<T = Chunk>(...rest: Rest<T>): OperatorStream<T, T> {
  return transform('distinct', rest, (input) => planDistinctRecords(input, rest));
}

/** Emits `[record, count]` pairs. */
export function countByValue<T = Chunk>(options?: StorageOptions<T>): OperatorStream<T, Pair<T, number>> {
  return transform('countByValue', [options], (input) => planCountByValue(input, options));
}

/** Each key with the array of its records, which must fit the budget. */
export function groupBy<T = Chunk, K = Chunk>(
  keyOf: (record: T) => Tupled<K>,
  ...rest: Rest<T>
): OperatorStream<T, Pair<K, T[]>> {
  return transform('groupBy', rest, (input) => planGroupBy<T, K>(input, keyOf, rest));
}

/** Stable. For several columns, return an array. */
export function sortBy<T = Chunk>(keyOf: (record: T) => unknown, ...rest: SortTrailing<T>): OperatorStream<T, T> {
  return transform('sortBy', rest, (input) => planSortBy(input, keyOf, rest));
}

/** Emits the largest records, largest first. */
export function top<T = Chunk>(count: number, ...rest: Ranking<T>): OperatorStream<T, T> {
  return transform('top', rest, (input) => planRanking(input, 'top', count, rest));
}

/** Emits the smallest records, smallest first. */
export function takeOrdered<T = Chunk>(count: number, ...rest: Ranking<T>): OperatorStream<T, T> {
  return transform('takeOrdered', rest, (input) => planRanking(input, 'takeOrdered', count, rest));
}

/** Emits one partition after another. */
export function repartition<T = Chunk>(numPartitions: number, options?: StorageOptions<T>): OperatorStream<T, T> {
  return transform('repartition', [options], (input) => planRepartition(input, numPartitions, options));
}
