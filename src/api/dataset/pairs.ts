import type { JobOptions } from '../../execution/settings.js';
import { invalid } from '../../operators/arguments.js';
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
import { partitionBy } from '../../operators/pairs/partition-by.js';
import { type ScanFunction, scanByKey } from '../../operators/pairs/scan-by-key.js';
import { flatMapValues } from '../../operators/records/flat-map.js';
import { keyBy, mapPairs, mapValues } from '../../operators/records/map.js';
import { sortByKey } from '../../operators/records/sort.js';
import {
  assertWindowCall,
  type WindowAggregator,
  type Windowed,
  windowByKey,
} from '../../operators/time-windows/window-by-key.js';
import { Actions, toMap } from './actions.js';
import type { Dataset } from './dataset.js';
import { KeyValueGroupedDataset } from './grouped.js';
import type { Tupled } from './lineage.js';
import {
  assertPartitions,
  operatorOptions,
  type ShuffleOptions,
  type SketchTrailing,
  type SortTrailing,
  type StorageOptions,
  shuffleOptions,
  sortOptions,
  type Trailing,
  type WindowOptions,
} from './options.js';

/** A Dataset of `[key, value]` pairs. */
export type Keyed<K, V> = Dataset<readonly [K, V]>;
export type Rest<V> = Trailing<ShuffleOptions<V>>;
export type PartitionByRest<K, V> = [options?: StorageOptions<V>] | [(key: K) => number, options?: StorageOptions<V>];

/** The methods of a Dataset that work on `[key, value]` pairs. Keys compare by value. */
export abstract class PairOperations<T> extends Actions<T> {
  keys<K, V>(this: Keyed<K, V>): Dataset<K> {
    return this.piped(mapPairs((key) => key, 'keys'));
  }

  values<K, V>(this: Keyed<K, V>): Dataset<V> {
    return this.piped(mapPairs((_, value) => value, 'values'));
  }

  mapValues<K, V, U>(this: Keyed<K, V>, fn: (value: V) => Tupled<U>): Dataset<Pair<K, U>> {
    return this.piped(mapValues(fn as (value: V) => U));
  }

  flatMapValues<K, V, U>(this: Keyed<K, V>, fn: (value: V) => Iterable<U>): Dataset<Pair<K, U>> {
    return this.piped(flatMapValues(fn));
  }

  /** Folds each key's values, in input order, into a state. The merges may change their first argument. */
  combineByKey<K, V, C>(
    this: Keyed<K, V>,
    createCombiner: (value: V) => C,
    mergeValue: (state: C, value: V) => C,
    mergeCombiners: (state: C, later: C) => C,
    ...rest: Rest<C>
  ): Dataset<Pair<K, C>> {
    const options = shuffleOptions('combineByKey', rest);
    const given = { create: createCombiner, add: mergeValue, merge: mergeCombiners };
    const combiners = custom('combineByKey', given, options.codec);
    return this.shuffled(combineByKey('combineByKey', combiners, options.codec), options);
  }

  /** `zero` is copied for each use, and must be neutral. */
  aggregateByKey<K, V, C>(
    this: Keyed<K, V>,
    zero: C,
    seqOp: (state: C, value: V) => C,
    combOp: (state: C, later: C) => C,
    ...rest: Rest<C>
  ): Dataset<Pair<K, C>> {
    return foldPairs(this, 'aggregateByKey', zero, seqOp, combOp, rest);
  }

  foldByKey<K, V>(this: Keyed<K, V>, zero: NoInfer<V>, fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return foldPairs(this, 'foldByKey', zero, fn, fn, rest);
  }

  /** `fn` must be associative. It need not be commutative. */
  reduceByKey<K, V>(this: Keyed<K, V>, fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    const options = shuffleOptions('reduceByKey', rest);
    return this.shuffled(
      combineByKey('reduceByKey', reducing('reduceByKey', fn, options.codec), options.codec),
      options,
    );
  }

  /** Estimates each key's distinct values, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`. */
  countApproxDistinctByKey<K, V>(this: Keyed<K, V>, ...rest: SketchTrailing): Dataset<Pair<K, number>> {
    const operator = 'countApproxDistinctByKey';
    const numbers = rest.filter((argument) => typeof argument === 'number') as number[];
    const precision = numbers.slice(0, numbers[0] < 1 ? 1 : 2);
    const options = shuffleOptions(operator, rest.slice(precision.length) as Trailing<JobOptions>);
    const sketches = this.shuffled(combineByKey(operator, sketching(precision)), options);
    return sketches.mapValues((sketch) => sketch.estimate());
  }

  /** Each key with the array of its values, which must fit the budget. */
  groupByKey<K, V>(this: Keyed<K, V>, ...rest: Rest<V>): Dataset<Pair<K, V[]>>;
  /** Groups whole records by a key, for `mapGroups`, `flatMapGroups`, `reduceGroups` or `count`. */
  groupByKey<K>(keyOf: (record: T) => Tupled<K>): KeyValueGroupedDataset<K, T>;
  groupByKey(...rest: Rest<unknown> | [(record: T) => unknown]): unknown {
    if (typeof rest[0] !== 'function') return groupPairs(this as never, 'groupByKey', rest as Rest<unknown>);
    if (rest.length > 1) throw invalid('groupByKey', 'with a key function, give the options to mapGroups or the like');
    return new KeyValueGroupedDataset(this.piped(keyBy(rest[0], 'groupByKey')));
  }

  /** Each key with the array of its records, which must fit the budget. */
  groupBy<K>(keyOf: (record: T) => Tupled<K>, ...rest: Rest<T>): Dataset<Pair<K, T[]>> {
    return groupPairs(this.piped(keyBy(keyOf as (record: T) => K, 'groupBy')), 'groupBy', rest);
  }

  /** One record for each key. The values are a view, on disk when large, that is valid during the call. */
  mapGroups<K, V, U>(
    this: Keyed<K, V>,
    fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>,
    ...rest: Rest<V>
  ): Dataset<U> {
    const options = shuffleOptions('mapGroups', rest);
    return this.shuffled(mapGroups(fn as GroupFunction<K, V, U>, options.codec), options);
  }

  flatMapGroups<K, V, U>(
    this: Keyed<K, V>,
    fn: GroupFunction<K, V, Iterable<Tupled<U>>>,
    ...rest: Rest<V>
  ): Dataset<U> {
    const options = shuffleOptions('flatMapGroups', rest);
    return this.shuffled(flatMapGroups(fn as GroupFunction<K, V, Iterable<U>>, options.codec), options);
  }

  /** Stable. */
  sortByKey<K, V>(this: Keyed<K, V>, ...rest: SortTrailing<V>): Dataset<Pair<K, V>> {
    const options = sortOptions('sortByKey', rest);
    return this.shuffled(sortByKey<K, V>(options.ascending, options.codec), options) as Dataset<Pair<K, V>>;
  }

  /** Brings equal keys into one partition: by their hash, or by a function from key to partition. */
  partitionBy<K, V>(this: Keyed<K, V>, numPartitions: number, ...rest: PartitionByRest<K, V>): Dataset<Pair<K, V>> {
    assertPartitions(numPartitions, 'partitionBy');
    const [partitionOf, given] = typeof rest[0] === 'function' ? [rest[0], rest[1]] : [undefined, rest[0] ?? rest[1]];
    const options = operatorOptions('partitionBy', given, 'codec');
    return this.shuffled(partitionBy(numPartitions, partitionOf, options.codec), options);
  }

  /** For each pair, in input order, its key with that key's running state. `fn` may change the state in place. */
  scanByKey<K, V, C>(
    this: Keyed<K, V>,
    zero: C,
    fn: ScanFunction<K, V, C>,
    given?: StorageOptions<C>,
  ): Dataset<Pair<K, C>> {
    const options = operatorOptions('scanByKey', given, 'codec');
    return this.gathered(scanByKey(zero, fn, options.codec), options);
  }

  /** Each key's result for a window of time, as soon as that window has closed. */
  windowByKey<K, V>(this: Keyed<K, V>, fn: (a: V, b: V) => V, options: WindowOptions<K, V, V>): Dataset<Windowed<K, V>>;
  windowByKey<K, V, C>(
    this: Keyed<K, V>,
    aggregator: WindowAggregator<V, C>,
    options: WindowOptions<K, V, C>,
  ): Dataset<Windowed<K, C>>;
  windowByKey<K, V, C>(this: Keyed<K, V>, aggregator: unknown, given: WindowOptions<K, V, C>): Dataset<Windowed<K, C>> {
    assertWindowCall(given);
    const options = operatorOptions('windowByKey', given, 'size', 'slide', 'late', 'time', 'onLate', 'codec');
    return this.gathered(windowByKey(aggregator as WindowAggregator<V, C>, options), options);
  }

  async countByKey<K, V>(this: Keyed<K, V>, options?: JobOptions): Promise<Map<K, number>> {
    return toMap(this.keyCounts(options), 'countByKey');
  }

  /** The last value of each key. */
  async collectAsMap<K, V>(this: Keyed<K, V>, given?: StorageOptions<V>): Promise<Map<K, V>> {
    const options = operatorOptions('collectAsMap', given, 'codec');
    const last = combineByKey<K, V, V>('collectAsMap', keepingLast(), options.codec);
    return toMap(this.shuffled(last, options), 'collectAsMap');
  }

  /** The values of one key, in input order. */
  async lookup<K, V>(this: Keyed<K, V>, key: K): Promise<V[]> {
    return this.piped(lookup<K, V>(key)).collect();
  }

  /** @internal */
  keyCounts<K, V>(this: Keyed<K, V>, options?: JobOptions): Dataset<Pair<K, number>> {
    return this.shuffled(combineByKey<K, V, number>('countByKey', COUNTING), operatorOptions('countByKey', options));
  }
}

function foldPairs<K, V, C>(
  pairs: Keyed<K, V>,
  operator: string,
  zero: C,
  add: (state: C, value: V) => C,
  merge: (state: C, later: C) => C,
  rest: Rest<C>,
): Dataset<Pair<K, C>> {
  const options = shuffleOptions(operator, rest);
  const combiners = aggregating(operator, zero, add, merge, options.codec);
  return pairs.shuffled(combineByKey(operator, combiners, options.codec), options);
}

/** @internal */
export function groupPairs<K, V>(pairs: Keyed<K, V>, operator: string, rest: Rest<V>): Dataset<Pair<K, V[]>> {
  const options = shuffleOptions(operator, rest);
  return pairs.shuffled(
    groupArrays<K, V[]>(operator, [options.codec], pairs.budgetFor(options), ([values]) => values as V[]),
    options,
  );
}
