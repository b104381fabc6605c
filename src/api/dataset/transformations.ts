// The plans of the operators that take records of any kind.
import { assertWhole } from '../../operators/arguments.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { flatMap } from '../../operators/records/flat-map.js';
import { filter, keyBy, map } from '../../operators/records/map.js';
import { type AsyncMapper, mapAsync } from '../../operators/records/map-async.js';
import {
  glom,
  mapPartitions,
  type PartitionFunction,
  type PartitionRecords,
  type PartitionResult,
} from '../../operators/records/map-partitions.js';
import { limit, zipWithIndex } from '../../operators/records/positions.js';
import { sample } from '../../operators/records/sample.js';
import { countByValue, distinct } from '../../operators/records/sets.js';
import { sortBy } from '../../operators/records/sort.js';
import { gathered, type Lineage, piped, shuffled, type Tupled } from './lineage.js';
import {
  type MapAsyncOptions,
  operatorOptions,
  type Ranking,
  type Rest,
  type SortTrailing,
  type StorageOptions,
  shuffleOptions,
  sortOptions,
} from './options.js';

export function planMap<T, U>(input: Lineage<T>, fn: (record: T) => Tupled<U>): Lineage<U> {
  return piped(input, map(fn as (record: T) => U));
}

export function planFilter<T>(input: Lineage<T>, test: (record: T) => unknown): Lineage<T> {
  return piped(input, filter(test));
}

export function planFlatMap<T, U>(input: Lineage<T>, fn: (record: T) => Iterable<Tupled<U>>): Lineage<U> {
  return piped(input, flatMap(fn as (record: T) => Iterable<U>));
}

/** `operator` is the name that errors give. */
export function planKeyBy<T, K>(
  input: Lineage<T>,
  keyOf: (record: T) => Tupled<K>,
  operator: string = 'keyBy',
): Lineage<Pair<K, T>> {
  return piped(input, keyBy(keyOf as (record: T) => K, operator));
}

export function planMapAsync<T, U>(
  input: Lineage<T>,
  fn: AsyncMapper<T, Tupled<U>>,
  given?: MapAsyncOptions,
): Lineage<U> {
  const options = operatorOptions('mapAsync', given, 'concurrency', 'ordered');
  return piped(input, mapAsync(fn as AsyncMapper<T, U>, options), options);
}

export function planMapPartitions<T, U>(
  input: Lineage<T>,
  fn: PartitionFunction<T, U>,
  given?: StorageOptions<T>,
): Lineage<U> {
  const options = operatorOptions('mapPartitions', given, 'codec');
  const call = (_: number, records: PartitionRecords<T>): PartitionResult<U> => fn(records);
  return piped(input, mapPartitions(fn, call, 'mapPartitions', options.codec), options);
}

export function planMapPartitionsWithIndex<T, U>(
  input: Lineage<T>,
  fn: (index: number, records: PartitionRecords<T>) => PartitionResult<U>,
  given?: StorageOptions<T>,
): Lineage<U> {
  const options = operatorOptions('mapPartitionsWithIndex', given, 'codec');
  return piped(input, mapPartitions(fn, fn, 'mapPartitionsWithIndex', options.codec), options);
}

export function planGlom<T>(input: Lineage<T>): Lineage<T[]> {
  return piped(input, glom());
}

export function planZipWithIndex<T>(input: Lineage<T>): Lineage<[T, number]> {
  return gathered(input, zipWithIndex());
}

export function planFirstRecords<T>(input: Lineage<T>, operator: 'limit' | 'take', count: number): Lineage<T> {
  return gathered(input, limit(count, operator));
}

export function planSample<T>(
  input: Lineage<T>,
  withReplacement: boolean,
  fraction: number,
  seed?: number,
): Lineage<T> {
  return gathered(input, sample(withReplacement, fraction, seed));
}

export function planDistinctRecords<T>(input: Lineage<T>, rest: Rest<T>): Lineage<T> {
  const options = shuffleOptions('distinct', rest);
  return shuffled([input], distinct(options.codec), options);
}

export function planCountByValue<T>(input: Lineage<T>, given?: StorageOptions<T>): Lineage<Pair<T, number>> {
  const options = operatorOptions('countByValue', given, 'codec');
  return shuffled([input], countByValue(options.codec), options);
}

export function planSortBy<T>(input: Lineage<T>, keyOf: (record: T) => unknown, rest: SortTrailing<T>): Lineage<T> {
  const options = sortOptions('sortBy', rest);
  return shuffled([input], sortBy('sortBy', { ...options, keyOf }), options);
}

export function planRanking<T>(
  input: Lineage<T>,
  operator: 'top' | 'takeOrdered',
  count: number,
  rest: Ranking<T>,
): Lineage<T> {
  assertWhole(count, 0, 'the count', operator);
  const [keyOf, given] =
    typeof rest[0] === 'function' ? [rest[0], rest[1]] : [(record: T) => record, rest[0] ?? rest[1]];
  const options = operatorOptions(operator, given, 'codec');
  const order = { keyOf, ascending: operator === 'takeOrdered', limit: count, codec: options.codec };
  return shuffled([input], sortBy(operator, order), options);
}
