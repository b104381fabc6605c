// The plans of the operators on `[key, value]` pairs.
import type { JobOptions } from '../../execution/settings.js';
import {
  aggregating,
  COUNTING,
  combineByKey,
  custom,
  keepingLast,
  reducing,
} from '../../operators/pairs/combine-by-key.js';
import { sketching } from '../../operators/pairs/count-approx-distinct.js';
import { groupArrays } from '../../operators/pairs/group-by-key.js';
import { lookup } from '../../operators/pairs/lookup.js';
import { flatMapGroups, type GroupFunction, mapGroups } from '../../operators/pairs/map-groups.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { type ScanFunction, scanByKey } from '../../operators/pairs/scan-by-key.js';
import { flatMapValues } from '../../operators/records/flat-map.js';
import { mapPairs, mapValues } from '../../operators/records/map.js';
import { sortByKey } from '../../operators/records/sort.js';
import {
  assertWindowCall,
  type WindowAggregator,
  type Windowed,
  windowByKey,
} from '../../operators/time-windows/window-by-key.js';
import { budgetFor, gathered, type Lineage, piped, shuffled, type Tupled } from './lineage.js';
import {
  operatorOptions,
  type Rest,
  type SketchTrailing,
  type SortTrailing,
  type StorageOptions,
  shuffleOptions,
  sortOptions,
  type Trailing,
  type WindowOptions,
} from './options.js';
import { planKeyBy } from './transformations.js';

export type PairLineage<K, V> = Lineage<readonly [K, V]>;

export function planKeys<K, V>(input: PairLineage<K, V>): Lineage<K> {
  return piped(
    input,
    mapPairs((key) => key, 'keys'),
  );
}

export function planPairValues<K, V>(input: PairLineage<K, V>): Lineage<V> {
  return piped(
    input,
    mapPairs((_, value) => value, 'values'),
  );
}

export function planMapValues<K, V, U>(input: PairLineage<K, V>, fn: (value: V) => Tupled<U>): Lineage<Pair<K, U>> {
  return piped(input, mapValues(fn as (value: V) => U));
}

export function planFlatMapValues<K, V, U>(
  input: PairLineage<K, V>,
  fn: (value: V) => Iterable<U>,
): Lineage<Pair<K, U>> {
  return piped(input, flatMapValues(fn));
}

export function planCombineByKey<K, V, C>(
  input: PairLineage<K, V>,
  create: (value: V) => C,
  add: (state: C, value: V) => C,
  merge: (state: C, later: C) => C,
  rest: Rest<C>,
): Lineage<Pair<K, C>> {
  const options = shuffleOptions('combineByKey', rest);
  const combiners = custom('combineByKey', { create, add, merge }, options.codec);
  return shuffled([input], combineByKey('combineByKey', combiners, options.codec), options);
}

export function planAggregateByKey<K, V, C>(
  input: PairLineage<K, V>,
  operator: 'aggregateByKey' | 'foldByKey',
  zero: C,
  add: (state: C, value: V) => C,
  merge: (state: C, later: C) => C,
  rest: Rest<C>,
): Lineage<Pair<K, C>> {
  const options = shuffleOptions(operator, rest);
  const combiners = aggregating(operator, zero, add, merge, options.codec);
  return shuffled([input], combineByKey(operator, combiners, options.codec), options);
}

export function planReduceByKey<K, V>(
  input: PairLineage<K, V>,
  operator: 'reduceByKey' | 'reduceGroups',
  fn: (a: V, b: V) => V,
  rest: Rest<V>,
): Lineage<Pair<K, V>> {
  const options = shuffleOptions(operator, rest);
  return shuffled([input], combineByKey(operator, reducing(operator, fn, options.codec), options.codec), options);
}

export function planCountByKey<K, V>(input: PairLineage<K, V>, options?: JobOptions): Lineage<Pair<K, number>> {
  return shuffled([input], combineByKey<K, V, number>('countByKey', COUNTING), operatorOptions('countByKey', options));
}

export function planLastByKey<K, V>(input: PairLineage<K, V>, given?: StorageOptions<V>): Lineage<Pair<K, V>> {
  const options = operatorOptions('collectAsMap', given, 'codec');
  return shuffled([input], combineByKey<K, V, V>('collectAsMap', keepingLast(), options.codec), options);
}

export function planCountApproxDistinctByKey<K, V>(
  input: PairLineage<K, V>,
  rest: SketchTrailing,
): Lineage<Pair<K, number>> {
  const operator = 'countApproxDistinctByKey';
  const numbers = rest.filter((argument) => typeof argument === 'number') as number[];
  const precision = numbers.slice(0, numbers[0] < 1 ? 1 : 2);
  const options = shuffleOptions(operator, rest.slice(precision.length) as Trailing<JobOptions>);
  const sketches = shuffled([input], combineByKey(operator, sketching(precision)), options);
  return planMapValues(sketches, (sketch) => sketch.estimate());
}

export function planGroupByKey<K, V>(
  input: PairLineage<K, V>,
  rest: Rest<V>,
  operator: string = 'groupByKey',
): Lineage<Pair<K, V[]>> {
  const options = shuffleOptions(operator, rest);
  const exchange = groupArrays<K, V[]>(
    operator,
    [options.codec],
    budgetFor(input, options),
    ([values]) => values as V[],
  );
  return shuffled([input], exchange, options);
}

export function planGroupBy<T, K>(
  input: Lineage<T>,
  keyOf: (record: T) => Tupled<K>,
  rest: Rest<T>,
): Lineage<Pair<K, T[]>> {
  return planGroupByKey(planKeyBy<T, K>(input, keyOf, 'groupBy'), rest, 'groupBy');
}

export function planMapGroups<K, V, U>(
  input: PairLineage<K, V>,
  fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>,
  rest: Rest<V>,
): Lineage<U> {
  const options = shuffleOptions('mapGroups', rest);
  return shuffled([input], mapGroups(fn as GroupFunction<K, V, U>, options.codec), options);
}

export function planFlatMapGroups<K, V, U>(
  input: PairLineage<K, V>,
  fn: GroupFunction<K, V, Iterable<Tupled<U>>>,
  rest: Rest<V>,
): Lineage<U> {
  const options = shuffleOptions('flatMapGroups', rest);
  return shuffled([input], flatMapGroups(fn as GroupFunction<K, V, Iterable<U>>, options.codec), options);
}

export function planSortByKey<K, V>(input: PairLineage<K, V>, rest: SortTrailing<V>): Lineage<Pair<K, V>> {
  const options = sortOptions('sortByKey', rest);
  return shuffled([input], sortByKey<K, V>(options.ascending, options.codec), options) as Lineage<Pair<K, V>>;
}

export function planLookup<K, V>(input: PairLineage<K, V>, key: K): Lineage<V> {
  return piped(input, lookup<K, V>(key));
}

export function planScanByKey<K, V, C>(
  input: PairLineage<K, V>,
  zero: C,
  fn: ScanFunction<K, V, C>,
  given?: StorageOptions<C>,
): Lineage<Pair<K, C>> {
  const options = operatorOptions('scanByKey', given, 'codec');
  return gathered(input, scanByKey(zero, fn, options.codec), { options });
}

export function planWindowByKey<K, V, C>(
  input: PairLineage<K, V>,
  aggregator: unknown,
  given: WindowOptions<K, V, C>,
): Lineage<Windowed<K, C>> {
  assertWindowCall(given);
  const options = operatorOptions('windowByKey', given, 'size', 'slide', 'late', 'time', 'onLate', 'codec');
  return gathered(input, windowByKey(aggregator as WindowAggregator<V, C>, options), { options });
}
