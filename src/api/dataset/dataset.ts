// The public face of a Lineage: signatures and examples. The files beside this one do the work.
import type { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { JobOptions } from '../../execution/settings.js';
import { invalid } from '../../operators/arguments.js';
import type { RecordSource } from '../../operators/iterables.js';
import type { GroupFunction } from '../../operators/pairs/map-groups.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import type { ScanFunction } from '../../operators/pairs/scan-by-key.js';
import type { AsyncMapper } from '../../operators/records/map-async.js';
import type { PartitionFunction, PartitionRecords, PartitionResult } from '../../operators/records/map-partitions.js';
import type { Stats } from '../../operators/records/stats.js';
import type { WindowAggregator, Windowed } from '../../operators/time-windows/window-by-key.js';
import type { WriteOptions } from '../../sinks/options.js';
import type { AnyDestination } from '../../storage/destination.js';
import * as actions from './actions.js';
import type { Other } from './joins.js';
import * as joins from './joins.js';
import type { Lineage, Tupled } from './lineage.js';
import { runAction } from './one-shots.js';
import {
  type ActionOptions,
  type JoinRest,
  type MapAsyncOptions,
  operatorOptions,
  type PartitionByRest,
  type Ranking,
  type Rest,
  type SketchTrailing,
  type SortTrailing,
  type StorageOptions,
  type WindowOptions,
} from './options.js';
import * as pairs from './pairs.js';
import { countPartitions, planCoalesce, planPartitionBy, planRepartition } from './partitions.js';
import { save } from './save.js';
import { applyStages, type Chunk, type Stage, type Untyped } from './stages.js';
import { iterate, nodeStream, webStream } from './streams.js';
import * as records from './transformations.js';

/** DataFrames are built on Datasets, so spillway.ts, which is above both, adds the entry `frame: DataFrame`. */
export interface SessionTypes {
  dataset: Dataset<unknown>;
}

export type SessionFrame = SessionTypes extends { frame: infer F } ? F : unknown;

/** What a Dataset needs of the Spillway that made it. */
interface DatasetHost {
  readonly allowsCaching: boolean;
  frameOf(dataset: Dataset<unknown>, names: readonly string[]): SessionFrame;
}

/** A Dataset of `[key, value]` pairs. Keys compare by value. */
export type Keyed<K, V> = Dataset<readonly [K, V]>;

/** Spark's RDD: a lazy, typed collection. Nothing runs until an action, and each action runs it anew. */
export class Dataset<T> implements AsyncIterable<T> {
  private readonly session: DatasetHost;
  /** @internal */
  readonly lineage: Lineage<T>;

  /** @internal */
  constructor(session: DatasetHost, lineage: Lineage<T>) {
    this.session = session;
    this.lineage = lineage;
  }

  // Record by record

  /**
   * The result of `fn` for each record.
   * @example
   * ```js
   * await sw.parallelize([1, 2]).map((x) => x * 10).collect(); // [10, 20]
   * ```
   */
  map<U>(fn: (record: T) => Tupled<U>): Dataset<U> {
    return this.derive(records.planMap<T, U>(this.lineage, fn));
  }

  /**
   * The records for which `test` is true.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).filter((x) => x > 1).collect(); // [2, 3]
   * ```
   */
  filter<U extends T>(test: (record: T) => record is U): Dataset<U>;
  filter(test: (record: T) => unknown): Dataset<T>;
  filter(test: (record: T) => unknown): Dataset<T> {
    return this.derive(records.planFilter(this.lineage, test));
  }

  /**
   * The records of each iterable that `fn` returns. It is read only as far as it is wanted, so it may be endless.
   * @example
   * ```js
   * await sw.parallelize(['a b', 'c']).flatMap((line) => line.split(' ')).collect(); // ['a', 'b', 'c']
   * ```
   */
  flatMap<U>(fn: (record: T) => Iterable<Tupled<U>>): Dataset<U> {
    return this.derive(records.planFlatMap<T, U>(this.lineage, fn));
  }

  /**
   * Each record as `[key, record]`.
   * @example
   * ```js
   * await sw.parallelize(['tea']).keyBy((word) => word.length).collect(); // [[3, 'tea']]
   * ```
   */
  keyBy<K>(keyOf: (record: T) => Tupled<K>): Dataset<Pair<K, T>> {
    return this.derive(records.planKeyBy<T, K>(this.lineage, keyOf));
  }

  /**
   * Awaits `fn` for several records at a time. Its `signal` fires when the results are not wanted any more.
   * @example
   * ```js
   * await sw.parallelize([1, 2]).mapAsync(async (x) => x * 10, { concurrency: 2 }).collect(); // [10, 20]
   * ```
   */
  mapAsync<U>(fn: AsyncMapper<T, Tupled<U>>, options?: MapAsyncOptions): Dataset<U> {
    return this.derive(records.planMapAsync<T, U>(this.lineage, fn, options));
  }

  /**
   * Calls `fn` once for each partition. An async function gets the records as they come; any other, once all are in.
   * @example
   * ```js
   * const records = sw.parallelize([1, 2, 3, 4], 2);
   * await records.mapPartitions((records) => [Math.max(...records)]).collect(); // [2, 4]
   * ```
   */
  mapPartitions<U>(fn: PartitionFunction<T, U>, options?: StorageOptions<T>): Dataset<U> {
    return this.derive(records.planMapPartitions(this.lineage, fn, options));
  }

  /**
   * As `mapPartitions`, with each partition's position.
   * @example
   * ```js
   * const records = sw.parallelize(['a', 'b'], 2);
   * await records.mapPartitionsWithIndex((index, records) => [index, ...records]).collect(); // [0, 'a', 1, 'b']
   * ```
   */
  mapPartitionsWithIndex<U>(
    fn: (index: number, records: PartitionRecords<T>) => PartitionResult<U>,
    options?: StorageOptions<T>,
  ): Dataset<U> {
    return this.derive(records.planMapPartitionsWithIndex(this.lineage, fn, options));
  }

  /**
   * Each record with its position, from 0.
   * @example
   * ```js
   * await sw.parallelize(['a', 'b']).zipWithIndex().collect(); // [['a', 0], ['b', 1]]
   * ```
   */
  zipWithIndex(): Dataset<[T, number]> {
    return this.derive(records.planZipWithIndex(this.lineage));
  }

  /**
   * The first records. Reading stops there.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).limit(2).collect(); // [1, 2]
   * ```
   */
  limit(count: number): Dataset<T> {
    return this.derive(records.planFirstRecords(this.lineage, 'limit', count));
  }

  /**
   * About `fraction` of the records. The same seed picks the same ones, however the input is partitioned.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3, 4]).sample(false, 0.5, 42).collect();
   * ```
   */
  sample(withReplacement: boolean, fraction: number, seed?: number): Dataset<T> {
    return this.derive(records.planSample(this.lineage, withReplacement, fraction, seed));
  }

  /**
   * Passes the records through our operators, other Transforms, web TransformStreams or stream-chain functions.
   * @example
   * ```js
   * await sw.parallelize([1, 2]).through(filter((x) => x > 1), (x) => x * 10).collect(); // [20]
   * ```
   */
  through<A = Chunk>(a: Stage<T, A>): Dataset<A>;
  through<A = Chunk, B = Chunk>(a: Stage<T, A>, b: Stage<A, B>): Dataset<B>;
  through<A = Chunk, B = Chunk, C = Chunk>(a: Stage<T, A>, b: Stage<A, B>, c: Stage<B, C>): Dataset<C>;
  /** Beyond three stages types are not followed; call `through` again to keep them. */
  through(...stages: [Untyped, Untyped, Untyped, Untyped, ...Untyped[]]): Dataset<Chunk>;
  through(...stages: unknown[]): unknown {
    return this.derive(applyStages(this.lineage, stages, 'through'));
  }

  /**
   * The key of each pair.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['b', 2]]).keys().collect(); // ['a', 'b']
   * ```
   */
  keys<K, V>(this: Keyed<K, V>): Dataset<K> {
    return this.derive(pairs.planKeys(this.lineage));
  }

  /**
   * The value of each pair.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['b', 2]]).values().collect(); // [1, 2]
   * ```
   */
  values<K, V>(this: Keyed<K, V>): Dataset<V> {
    return this.derive(pairs.planPairValues(this.lineage));
  }

  /**
   * Each key with the result of `fn` for its value.
   * @example
   * ```js
   * await sw.parallelize([['a', 1]]).mapValues((x) => x * 10).collect(); // [['a', 10]]
   * ```
   */
  mapValues<K, V, U>(this: Keyed<K, V>, fn: (value: V) => Tupled<U>): Dataset<Pair<K, U>> {
    return this.derive(pairs.planMapValues<K, V, U>(this.lineage, fn));
  }

  /**
   * Each key with each item that `fn` gives for its value.
   * @example
   * ```js
   * await sw.parallelize([['a', 'x y']]).flatMapValues((text) => text.split(' ')).collect();
   * // => [['a', 'x'], ['a', 'y']]
   * ```
   */
  flatMapValues<K, V, U>(this: Keyed<K, V>, fn: (value: V) => Iterable<U>): Dataset<Pair<K, U>> {
    return this.derive(pairs.planFlatMapValues(this.lineage, fn));
  }

  // Folding by key

  /**
   * Folds each key's values, in input order, into a state. The merges may change their first argument.
   * @example
   * ```js
   * const pairs = sw.parallelize([['a', 1], ['a', 2]]);
   * await pairs.combineByKey((x) => [x], (list, x) => [...list, x], (a, b) => a.concat(b)).collect();
   * // => [['a', [1, 2]]]
   * ```
   */
  combineByKey<K, V, C>(
    this: Keyed<K, V>,
    createCombiner: (value: V) => C,
    mergeValue: (state: C, value: V) => C,
    mergeCombiners: (state: C, later: C) => C,
    ...rest: Rest<C>
  ): Dataset<Pair<K, C>> {
    return this.derive(pairs.planCombineByKey(this.lineage, createCombiner, mergeValue, mergeCombiners, rest));
  }

  /**
   * Folds each key's values into a state. `zero` is copied for each use, and must be neutral.
   * @example
   * ```js
   * const pairs = sw.parallelize([['a', 'tea'], ['a', 'milk']]);
   * await pairs.aggregateByKey(0, (n, word) => n + word.length, (a, b) => a + b).collect(); // [['a', 7]]
   * ```
   */
  aggregateByKey<K, V, C>(
    this: Keyed<K, V>,
    zero: C,
    seqOp: (state: C, value: V) => C,
    combOp: (state: C, later: C) => C,
    ...rest: Rest<C>
  ): Dataset<Pair<K, C>> {
    return this.derive(pairs.planAggregateByKey(this.lineage, 'aggregateByKey', zero, seqOp, combOp, rest));
  }

  /**
   * As `reduceByKey`, starting from a copy of `zero`, which must be neutral.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['a', 2]]).foldByKey(0, (a, b) => a + b).collect(); // [['a', 3]]
   * ```
   */
  foldByKey<K, V>(this: Keyed<K, V>, zero: NoInfer<V>, fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.derive(pairs.planAggregateByKey(this.lineage, 'foldByKey', zero, fn, fn, rest));
  }

  /**
   * Merges each key's values. `fn` must be associative, and need not be commutative.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['a', 2]]).reduceByKey((a, b) => a + b).collect(); // [['a', 3]]
   * ```
   */
  reduceByKey<K, V>(this: Keyed<K, V>, fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.derive(pairs.planReduceByKey(this.lineage, 'reduceByKey', fn, rest));
  }

  /**
   * Estimates each key's distinct values, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`.
   * @example
   * ```js
   * const pairs = sw.parallelize([['a', 'x'], ['a', 'y'], ['a', 'x']]);
   * await pairs.countApproxDistinctByKey(0.01).collect(); // [['a', 2]]
   * ```
   */
  countApproxDistinctByKey<K, V>(this: Keyed<K, V>, ...rest: SketchTrailing): Dataset<Pair<K, number>> {
    return this.derive(pairs.planCountApproxDistinctByKey(this.lineage, rest));
  }

  /**
   * Each record once. Records compare by value, as keys do.
   * @example
   * ```js
   * await sw.parallelize([{ id: 1 }, { id: 1 }]).distinct().collect(); // [{ id: 1 }]
   * ```
   */
  distinct(...rest: Rest<T>): Dataset<T> {
    return this.derive(records.planDistinctRecords(this.lineage, rest));
  }

  /**
   * For each pair, in input order, its key with that key's running state. `fn` may change the state in place.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['b', 2], ['a', 3]]).scanByKey(0, (total, x) => total + x).collect();
   * // => [['a', 1], ['b', 2], ['a', 4]]
   * ```
   */
  scanByKey<K, V, C>(
    this: Keyed<K, V>,
    zero: C,
    fn: ScanFunction<K, V, C>,
    options?: StorageOptions<C>,
  ): Dataset<Pair<K, C>> {
    return this.derive(pairs.planScanByKey(this.lineage, zero, fn, options));
  }

  /**
   * Each key's result for a window of time, as soon as that window has closed.
   * @example
   * ```js
   * const pairs = sw.parallelize([['a', 100], ['a', 900]]);
   * await pairs.windowByKey((a, b) => Math.max(a, b), { size: '1s', time: (ms) => ms }).collect();
   * // => [{ start: 0, end: 1000, key: 'a', value: 900 }]
   * ```
   */
  windowByKey<K, V>(this: Keyed<K, V>, fn: (a: V, b: V) => V, options: WindowOptions<K, V, V>): Dataset<Windowed<K, V>>;
  windowByKey<K, V, C>(
    this: Keyed<K, V>,
    aggregator: WindowAggregator<V, C>,
    options: WindowOptions<K, V, C>,
  ): Dataset<Windowed<K, C>>;
  windowByKey<K, V, C>(
    this: Keyed<K, V>,
    aggregator: unknown,
    options: WindowOptions<K, V, C>,
  ): Dataset<Windowed<K, C>> {
    return this.derive(pairs.planWindowByKey(this.lineage, aggregator, options));
  }

  // Grouping

  /**
   * Each key with the array of its values, which must fit the budget.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['a', 2]]).groupByKey().collect(); // [['a', [1, 2]]]
   * ```
   */
  groupByKey<K, V>(this: Keyed<K, V>, ...rest: Rest<V>): Dataset<Pair<K, V[]>>;
  /**
   * Groups whole records by a key, for `mapGroups`, `flatMapGroups`, `reduceGroups` or `count`.
   * @example
   * ```js
   * await sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]).count().collect(); // [['t', 2]]
   * ```
   */
  groupByKey<K>(keyOf: (record: T) => Tupled<K>): KeyValueGroupedDataset<K, T>;
  groupByKey(...rest: Rest<unknown> | [(record: T) => unknown]): unknown {
    if (typeof rest[0] !== 'function')
      return this.derive(pairs.planGroupByKey(this.lineage as never, rest as Rest<unknown>));
    if (rest.length > 1) throw invalid('groupByKey', 'with a key function, give the options to mapGroups or the like');
    return new KeyValueGroupedDataset(this.derive(records.planKeyBy(this.lineage, rest[0], 'groupByKey')));
  }

  /**
   * Each key with the array of its records, which must fit the budget.
   * @example
   * ```js
   * await sw.parallelize(['tea', 'toast']).groupBy((word) => word[0]).collect(); // [['t', ['tea', 'toast']]]
   * ```
   */
  groupBy<K>(keyOf: (record: T) => Tupled<K>, ...rest: Rest<T>): Dataset<Pair<K, T[]>> {
    return this.derive(pairs.planGroupBy<T, K>(this.lineage, keyOf, rest));
  }

  /**
   * One record for each key. The values are a view, on disk when large, that is valid during the call.
   * @example
   * ```js
   * const pairs = sw.parallelize([['a', 1], ['a', 2]]);
   * await pairs.mapGroups((key, values) => key + values.size).collect(); // ['a2']
   * ```
   */
  mapGroups<K, V, U>(
    this: Keyed<K, V>,
    fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>,
    ...rest: Rest<V>
  ): Dataset<U> {
    return this.derive(pairs.planMapGroups<K, V, U>(this.lineage, fn, rest));
  }

  /**
   * As `mapGroups`, with any number of records for each key.
   * @example
   * ```js
   * const pairs = sw.parallelize([['a', 1], ['a', 2]]);
   * await pairs.flatMapGroups((_key, values) => [...values].reverse()).collect(); // [2, 1]
   * ```
   */
  flatMapGroups<K, V, U>(
    this: Keyed<K, V>,
    fn: GroupFunction<K, V, Iterable<Tupled<U>>>,
    ...rest: Rest<V>
  ): Dataset<U> {
    return this.derive(pairs.planFlatMapGroups<K, V, U>(this.lineage, fn, rest));
  }

  // Second inputs

  /**
   * Every combination of the two sides' values, for each key that both have. Null keys match.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['b', 2]]).join([['a', 'x']]).collect(); // [['a', [1, 'x']]]
   * ```
   */
  join<K, V, W>(this: Keyed<K, V>, other: Other<K, W>, ...rest: JoinRest<V, W>): Dataset<Pair<K, [V, W]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'join', other, rest));
  }

  /**
   * As `join`, and a pair that `other` does not match stays, with null.
   * @example
   * ```js
   * await sw.parallelize([['a', 1]]).leftOuterJoin([['b', 'x']]).collect(); // [['a', [1, null]]]
   * ```
   */
  leftOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V, W | null]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'leftOuterJoin', other, rest));
  }

  /**
   * As `join`, and an unmatched pair of `other` stays, with null.
   * @example
   * ```js
   * await sw.parallelize([['a', 1]]).rightOuterJoin([['b', 'x']]).collect(); // [['b', [null, 'x']]]
   * ```
   */
  rightOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V | null, W]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'rightOuterJoin', other, rest));
  }

  /**
   * As `join`, and the unmatched pairs of both sides stay, with null.
   * @example
   * ```js
   * await sw.parallelize([['a', 1]]).fullOuterJoin([['b', 'x']]).sortByKey().collect();
   * // => [['a', [1, null]], ['b', [null, 'x']]]
   * ```
   */
  fullOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V | null, W | null]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'fullOuterJoin', other, rest));
  }

  /**
   * The pairs whose key `other` lacks.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['b', 2]]).subtractByKey([['a', 'x']]).collect(); // [['b', 2]]
   * ```
   */
  subtractByKey<K, V>(this: Keyed<K, V>, other: Other<K, unknown>, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.derive(joins.planSubtractByKey(this.lineage, other, rest));
  }

  /**
   * Each key with an array of values from each side. Together they must fit the budget.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['a', 2]]).cogroup([['a', 'x']]).collect(); // [['a', [[1, 2], ['x']]]]
   * ```
   */
  cogroup<K, V, W>(this: Keyed<K, V>, other: Other<K, W>, ...rest: JoinRest<V, W>): Dataset<Pair<K, [V[], W[]]>>;
  cogroup<K, V, W, X>(
    this: Keyed<K, V>,
    second: Other<K, W>,
    third: Other<K, X>,
    ...rest: JoinRest<V, W | X>
  ): Dataset<Pair<K, [V[], W[], X[]]>>;
  cogroup<K, V, W, X, Y>(
    this: Keyed<K, V>,
    second: Other<K, W>,
    third: Other<K, X>,
    fourth: Other<K, Y>,
    ...rest: JoinRest<V, W | X | Y>
  ): Dataset<Pair<K, [V[], W[], X[], Y[]]>>;
  cogroup(this: Keyed<unknown, unknown>, ...args: unknown[]): unknown {
    return this.derive(joins.planCogroup(this.lineage, args));
  }

  /**
   * Every record of this side with every record of the other.
   * @example
   * ```js
   * await sw.parallelize([1, 2]).cartesian(['x']).collect(); // [[1, 'x'], [2, 'x']]
   * ```
   */
  cartesian<U>(other: RecordSource<U>, ...rest: JoinRest<T, U>): Dataset<[T, U]> {
    return this.derive(joins.planCartesian(this.lineage, other, rest));
  }

  /**
   * These records, then those of each other input. Duplicates stay.
   * @example
   * ```js
   * await sw.parallelize([1, 2]).union([2, 3]).collect(); // [1, 2, 2, 3]
   * ```
   */
  union<U = T>(...others: RecordSource<U>[]): Dataset<T | U> {
    return this.derive(joins.planConcatenation(this.lineage, others));
  }

  /**
   * The records that both sides have, once each.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 2]).intersection([2, 3]).collect(); // [2]
   * ```
   */
  intersection(other: RecordSource<T>, ...rest: Rest<T>): Dataset<T> {
    return this.derive(joins.planIntersection(this.lineage, other, rest));
  }

  /**
   * The records that `other` lacks. Duplicates stay.
   * @example
   * ```js
   * await sw.parallelize([1, 1, 2]).subtract([2, 3]).collect(); // [1, 1]
   * ```
   */
  subtract(other: RecordSource<T>, ...rest: Rest<T>): Dataset<T> {
    return this.derive(joins.planSubtract(this.lineage, other, rest));
  }

  // Ordering, partitions and caching

  /**
   * A stable sort. For several columns, return an array.
   * @example
   * ```js
   * await sw.parallelize(['milk', 'tea']).sortBy((word) => word.length).collect(); // ['tea', 'milk']
   * ```
   */
  sortBy(keyOf: (record: T) => unknown, ...rest: SortTrailing<T>): Dataset<T> {
    return this.derive(records.planSortBy(this.lineage, keyOf, rest));
  }

  /**
   * A stable sort of pairs by their keys.
   * @example
   * ```js
   * await sw.parallelize([['b', 1], ['a', 2]]).sortByKey().collect(); // [['a', 2], ['b', 1]]
   * ```
   */
  sortByKey<K, V>(this: Keyed<K, V>, ...rest: SortTrailing<V>): Dataset<Pair<K, V>> {
    return this.derive(pairs.planSortByKey(this.lineage, rest));
  }

  /**
   * Brings equal keys into one partition: by their hash, or by a function from key to partition.
   * @example
   * ```js
   * await sw.parallelize([[1, 'x'], [2, 'y']]).partitionBy(2, (key) => key % 2).glom().collect();
   * // => [[[2, 'y']], [[1, 'x']]]
   * ```
   */
  partitionBy<K, V>(this: Keyed<K, V>, numPartitions: number, ...rest: PartitionByRest<K, V>): Dataset<Pair<K, V>> {
    return this.derive(planPartitionBy(this.lineage, numPartitions, rest));
  }

  /**
   * Deals the records out in turn.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3, 4]).repartition(2).glom().collect(); // [[1, 3], [2, 4]]
   * ```
   */
  repartition(numPartitions: number, options?: StorageOptions<T>): Dataset<T> {
    return this.derive(planRepartition(this.lineage, numPartitions, options));
  }

  /**
   * Joins neighbouring partitions, which keeps the records in order.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3, 4], 4).coalesce(2).glom().collect(); // [[1, 2], [3, 4]]
   * ```
   */
  coalesce(numPartitions: number, options?: StorageOptions<T>): Dataset<T> {
    return this.derive(planCoalesce(this.lineage, numPartitions, options));
  }

  /**
   * Each partition as one array, held in memory.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3, 4], 2).glom().collect(); // [[1, 2], [3, 4]]
   * ```
   */
  glom(): Dataset<T[]> {
    return this.derive(records.planGlom(this.lineage));
  }

  /**
   * How many partitions there are when the job runs on one thread.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3], 2).getNumPartitions(); // 2
   * ```
   */
  getNumPartitions(): Promise<number> {
    return this.lineage.build().then(countPartitions);
  }

  /**
   * Has the next action store every record, on disk when they are many, for later actions to read.
   * @example
   * ```js
   * const once = sw.from(Readable.from([1, 2])).cache();
   * await once.count(); // 2
   * await once.sum(); // 3
   * ```
   */
  cache(options?: StorageOptions<T>): this {
    const checked = operatorOptions('cache', options, 'codec');
    if (this.session.allowsCaching) this.lineage.cache(checked);
    return this;
  }

  /**
   * The same as `cache`.
   * @example
   * ```js
   * const lines = sw.textFile('datas/users.csv').persist();
   * await lines.count(); // 5
   * ```
   */
  persist(options?: StorageOptions<T>): this {
    return this.cache(options);
  }

  /**
   * Frees what `cache` stored, once the jobs that are reading it have ended.
   * @example
   * ```js
   * const lines = sw.textFile('datas/users.csv').cache();
   * await lines.count(); // 5
   * lines.unpersist();
   * ```
   */
  unpersist(): this {
    this.lineage.unpersist();
    return this;
  }

  // Actions

  /**
   * Every record, in an array that is outside the budget.
   * @example
   * ```js
   * await sw.parallelize([1, 2]).collect(); // [1, 2]
   * ```
   */
  collect(options?: ActionOptions): Promise<T[]> {
    return runAction(this.lineage, (input) => actions.collectRecords(input, options));
  }

  /**
   * The number of records.
   * @example
   * ```js
   * await sw.parallelize(['a', 'b']).count(); // 2
   * ```
   */
  count(options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.countRecords(input, options));
  }

  /**
   * The first records. Reading stops there.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).take(2); // [1, 2]
   * ```
   */
  take(count: number, options?: ActionOptions): Promise<T[]> {
    return runAction(this.lineage, (input) => actions.takeRecords(input, 'take', count, options));
  }

  /**
   * The first record. It is an error if there is none.
   * @example
   * ```js
   * await sw.parallelize(['a', 'b']).first(); // 'a'
   * ```
   */
  first(options?: ActionOptions): Promise<T> {
    return runAction(this.lineage, (input) => actions.firstRecord(input, options));
  }

  /**
   * Whether there are no records. Reading stops at the first.
   * @example
   * ```js
   * await sw.parallelize([]).isEmpty(); // true
   * ```
   */
  isEmpty(options?: ActionOptions): Promise<boolean> {
    return runAction(
      this.lineage,
      async (input) => (await actions.takeRecords(input, 'isEmpty', 1, options)).length === 0,
    );
  }

  /**
   * Calls `fn` for each record in order, and waits for it if it returns a promise.
   * @example
   * ```js
   * await sw.parallelize(['a', 'b']).forEach((record) => console.log(record));
   * ```
   */
  forEach(fn: (record: T) => unknown, options?: ActionOptions): Promise<void> {
    return runAction(this.lineage, (input) => actions.forEachRecord(input, fn, options));
  }

  /**
   * Merges the records in order. It is an error if there are none.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).reduce((a, b) => a + b); // 6
   * ```
   */
  reduce(fn: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
    return runAction(this.lineage, (input) => actions.reduceRecords(input, fn, options));
  }

  /**
   * As `reduce`, starting from a copy of `zero`.
   * @example
   * ```js
   * await sw.parallelize([2, 3]).fold(1, (a, b) => a * b); // 6
   * ```
   */
  fold(zero: T, fn: (a: T, b: T) => T, options?: StorageOptions<T>): Promise<T> {
    return runAction(this.lineage, (input) => actions.aggregateRecords(input, 'fold', zero, fn, fn, options));
  }

  /**
   * Starts from a copy of `zero`. The records reach `seqOp` in one run, which leaves `combOp` nothing to merge.
   * @example
   * ```js
   * const records = sw.parallelize(['tea', 'milk']);
   * await records.aggregate(0, (n, word) => n + word.length, (a, b) => a + b); // 7
   * ```
   */
  aggregate<C>(
    zero: C,
    seqOp: (state: C, record: T) => C,
    combOp: (a: C, b: C) => C,
    options?: StorageOptions<C>,
  ): Promise<C> {
    return runAction(this.lineage, (input) =>
      actions.aggregateRecords(input, 'aggregate', zero, seqOp, combOp, options),
    );
  }

  /**
   * The first record with the least key, in the order of `sortBy`.
   * @example
   * ```js
   * await sw.parallelize(['milk', 'tea']).min((word) => word.length); // 'tea'
   * ```
   */
  min(keyOf?: (record: T) => unknown): Promise<T> {
    return runAction(this.lineage, (input) => actions.extremeRecord(input, 'min', keyOf));
  }

  /**
   * The first record with the greatest key, in the order of `sortBy`.
   * @example
   * ```js
   * await sw.parallelize([1, 3, 2]).max(); // 3
   * ```
   */
  max(keyOf?: (record: T) => unknown): Promise<T> {
    return runAction(this.lineage, (input) => actions.extremeRecord(input, 'max', keyOf));
  }

  /**
   * The largest records, largest first.
   * @example
   * ```js
   * await sw.parallelize([2, 3, 1]).top(2); // [3, 2]
   * ```
   */
  top(count: number, ...rest: Ranking<T>): Promise<T[]> {
    return runAction(this.lineage, (input) => actions.collectRecords(records.planRanking(input, 'top', count, rest)));
  }

  /**
   * The smallest records, smallest first.
   * @example
   * ```js
   * await sw.parallelize([2, 3, 1]).takeOrdered(2); // [1, 2]
   * ```
   */
  takeOrdered(count: number, ...rest: Ranking<T>): Promise<T[]> {
    return runAction(this.lineage, (input) =>
      actions.collectRecords(records.planRanking(input, 'takeOrdered', count, rest)),
    );
  }

  /**
   * The count, sum, mean, extremes, variance and standard deviation, in one pass.
   * @example
   * ```js
   * const { mean, max } = await sw.parallelize([1, 5]).stats();
   * max - mean; // 2
   * ```
   */
  stats(this: Dataset<number>, options?: ActionOptions): Promise<Stats> {
    return runAction(this.lineage, (input) => actions.recordStats(input, 'stats', options));
  }

  /**
   * The sum of the records, which is 0 if there are none.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).sum(); // 6
   * ```
   */
  sum(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'sum', options));
  }

  /**
   * The mean of the records, or NaN if there are none.
   * @example
   * ```js
   * await sw.parallelize([1, 2, 3]).mean(); // 2
   * ```
   */
  mean(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'mean', options));
  }

  /**
   * The variance of the records as a population.
   * @example
   * ```js
   * await sw.parallelize([1, 5]).variance(); // 4
   * ```
   */
  variance(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'variance', options));
  }

  /**
   * The standard deviation of the records as a population.
   * @example
   * ```js
   * await sw.parallelize([1, 5]).stdev(); // 2
   * ```
   */
  stdev(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'stdev', options));
  }

  /**
   * Estimates the number of distinct records, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`.
   * @example
   * ```js
   * await sw.parallelize(['a', 'b', 'a']).countApproxDistinct(0.01); // 2
   * ```
   */
  countApproxDistinct(...precision: [relativeSD?: number] | [p: number, sp: number]): Promise<number> {
    return runAction(this.lineage, (input) => actions.estimateDistinctRecords(input, precision as number[]));
  }

  /**
   * How often each record occurs.
   * @example
   * ```js
   * await sw.parallelize(['a', 'b', 'a']).countByValue(); // new Map([['a', 2], ['b', 1]])
   * ```
   */
  countByValue(options?: StorageOptions<T>): Promise<Map<T, number>> {
    return runAction(this.lineage, (input) =>
      actions.collectMap(records.planCountByValue(input, options), 'countByValue'),
    );
  }

  /**
   * How many pairs each key has.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['a', 2]]).countByKey(); // new Map([['a', 2]])
   * ```
   */
  countByKey<K, V>(this: Keyed<K, V>, options?: JobOptions): Promise<Map<K, number>> {
    return runAction(this.lineage, (input) => actions.collectMap(pairs.planCountByKey(input, options), 'countByKey'));
  }

  /**
   * The last value of each key.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['a', 2]]).collectAsMap(); // new Map([['a', 2]])
   * ```
   */
  collectAsMap<K, V>(this: Keyed<K, V>, options?: StorageOptions<V>): Promise<Map<K, V>> {
    return runAction(this.lineage, (input) => actions.collectMap(pairs.planLastByKey(input, options), 'collectAsMap'));
  }

  /**
   * The values of one key, in input order.
   * @example
   * ```js
   * await sw.parallelize([['a', 1], ['b', 2], ['a', 3]]).lookup('a'); // [1, 3]
   * ```
   */
  lookup<K, V>(this: Keyed<K, V>, key: K): Promise<V[]> {
    return runAction(this.lineage, (input) => actions.collectRecords(pairs.planLookup(input, key)));
  }

  /**
   * Writes each record as a line, to one file that appears whole or not at all, or to a stream.
   * @example
   * ```js
   * await sw.parallelize(['first', 'second']).saveAsTextFile('lines.txt');
   * ```
   */
  saveAsTextFile(destination: AnyDestination, options?: Pick<WriteOptions, 'gzip' | 'lineSep'>): Promise<void> {
    return runAction(this.lineage, (input) => save(input, destination, ['text'], options));
  }

  /**
   * Writes arrays as rows, and objects under a header of the first one's keys.
   * @example
   * ```js
   * await sw.parallelize([{ item: 'tea', qty: 2 }]).saveAsCsv('items.csv');
   * ```
   */
  saveAsCsv(destination: AnyDestination, options?: WriteOptions): Promise<void> {
    return runAction(this.lineage, (input) => save(input, destination, ['csv', 'tsv', 'excel-csv'], options));
  }

  /**
   * Writes each record as a line of JSON.
   * @example
   * ```js
   * await sw.parallelize([{ item: 'tea', qty: 2 }]).saveAsJsonl('items.jsonl.gz');
   * ```
   */
  saveAsJsonl(destination: AnyDestination, options?: WriteOptions): Promise<void> {
    return runAction(this.lineage, (input) => save(input, destination, ['jsonl'], options));
  }

  // Conversions

  /**
   * The records one by one, under backpressure. Leaving the loop ends the job.
   * @example
   * ```js
   * for await (const line of sw.textFile('datas/users.csv')) console.log(line);
   * ```
   */
  [Symbol.asyncIterator](): AsyncGenerator<T, void> {
    return iterate(this.lineage);
  }

  /**
   * The records as a Readable in object mode.
   * @example
   * ```js
   * await pipeline(sw.parallelize([{ id: 1 }]).toStream(), writeCsv('ids.csv'));
   * ```
   */
  toStream(): Readable & AsyncIterable<T> {
    return nodeStream(this.lineage);
  }

  /**
   * The records as a web ReadableStream.
   * @example
   * ```js
   * for await (const record of sw.parallelize([1, 2]).toWebStream()) console.log(record);
   * ```
   */
  toWebStream(): ReadableStream<T> {
    return webStream(this.lineage);
  }

  /**
   * A DataFrame of these records, which are objects, arrays or single values.
   * @example
   * ```js
   * await sw.parallelize([['tea', 2]]).toDF('item', 'qty').collect(); // [{ item: 'tea', qty: 2 }]
   * ```
   */
  toDF(...names: string[]): SessionFrame {
    return this.session.frameOf(this, names);
  }

  /** @internal */
  derive<U>(lineage: Lineage<U>): Dataset<U> {
    return new Dataset(this.session, lineage);
  }
}

/** Records grouped by a key, as `dataset.groupByKey(keyOf)` gives them. */
export class KeyValueGroupedDataset<K, V> {
  readonly #pairs: Keyed<K, V>;

  /** @internal */
  constructor(keyed: Keyed<K, V>) {
    this.#pairs = keyed;
  }

  /**
   * One record for each key. The values are a view, on disk when large, that is valid during the call.
   * @example
   * ```js
   * const groups = sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]);
   * await groups.mapGroups((initial, words) => initial + words.size).collect(); // ['t2']
   * ```
   */
  mapGroups<U>(fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>, ...rest: Rest<V>): Dataset<U> {
    return this.#pairs.mapGroups<K, V, U>(fn, ...rest);
  }

  /**
   * As `mapGroups`, with any number of records for each key.
   * @example
   * ```js
   * const groups = sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]);
   * await groups.flatMapGroups((_initial, words) => [...words].reverse()).collect(); // ['toast', 'tea']
   * ```
   */
  flatMapGroups<U>(fn: GroupFunction<K, V, Iterable<Tupled<U>>>, ...rest: Rest<V>): Dataset<U> {
    return this.#pairs.flatMapGroups<K, V, U>(fn, ...rest);
  }

  /**
   * Merges each key's records. `fn` must be associative.
   * @example
   * ```js
   * const groups = sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]);
   * await groups.reduceGroups((a, b) => `${a} and ${b}`).collect(); // [['t', 'tea and toast']]
   * ```
   */
  reduceGroups(fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.#pairs.derive(pairs.planReduceByKey(this.#pairs.lineage, 'reduceGroups', fn, rest));
  }

  /**
   * The same groups, of the results of `fn`.
   * @example
   * ```js
   * const groups = sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]);
   * await groups.mapValues((word) => word.length).reduceGroups((a, b) => a + b).collect(); // [['t', 8]]
   * ```
   */
  mapValues<U>(fn: (value: V) => Tupled<U>): KeyValueGroupedDataset<K, U> {
    return new KeyValueGroupedDataset<K, U>(this.#pairs.mapValues<K, V, U>(fn));
  }

  /**
   * Each key with the number of its records.
   * @example
   * ```js
   * const groups = sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]);
   * await groups.count().collect(); // [['t', 2]]
   * ```
   */
  count(options?: JobOptions): Dataset<Pair<K, number>> {
    return this.#pairs.derive(pairs.planCountByKey(this.#pairs.lineage, options));
  }

  /**
   * Each key once.
   * @example
   * ```js
   * const groups = sw.parallelize(['tea', 'toast']).groupByKey((word) => word[0]);
   * await groups.keys().collect(); // ['t']
   * ```
   */
  keys(): Dataset<K> {
    return this.count().keys();
  }
}
