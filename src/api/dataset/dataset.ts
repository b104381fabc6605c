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

export type Frame = SessionTypes extends { frame: infer F } ? F : unknown;

/** What a Dataset needs of the Spillway that made it. */
interface DatasetHost {
  readonly allowsCaching: boolean;
  frameOf(dataset: Dataset<unknown>, names: readonly string[]): Frame;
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

  map<U>(fn: (record: T) => Tupled<U>): Dataset<U> {
    return this.derive(records.planMap<T, U>(this.lineage, fn));
  }

  filter<U extends T>(test: (record: T) => record is U): Dataset<U>;
  filter(test: (record: T) => unknown): Dataset<T>;
  filter(test: (record: T) => unknown): Dataset<T> {
    return this.derive(records.planFilter(this.lineage, test));
  }

  /** What `fn` returns is read only as far as it is wanted, so it may be an endless generator. */
  flatMap<U>(fn: (record: T) => Iterable<Tupled<U>>): Dataset<U> {
    return this.derive(records.planFlatMap<T, U>(this.lineage, fn));
  }

  keyBy<K>(keyOf: (record: T) => Tupled<K>): Dataset<Pair<K, T>> {
    return this.derive(records.planKeyBy<T, K>(this.lineage, keyOf));
  }

  /** Awaits `fn` for several records at a time. Its `signal` fires when the results are not wanted any more. */
  mapAsync<U>(fn: AsyncMapper<T, Tupled<U>>, options?: MapAsyncOptions): Dataset<U> {
    return this.derive(records.planMapAsync<T, U>(this.lineage, fn, options));
  }

  /** Calls `fn` once for each partition. An async function gets the records as they come; any other, once all are in. */
  mapPartitions<U>(fn: PartitionFunction<T, U>, options?: StorageOptions<T>): Dataset<U> {
    return this.derive(records.planMapPartitions(this.lineage, fn, options));
  }

  mapPartitionsWithIndex<U>(
    fn: (index: number, records: PartitionRecords<T>) => PartitionResult<U>,
    options?: StorageOptions<T>,
  ): Dataset<U> {
    return this.derive(records.planMapPartitionsWithIndex(this.lineage, fn, options));
  }

  zipWithIndex(): Dataset<[T, number]> {
    return this.derive(records.planZipWithIndex(this.lineage));
  }

  /** The first records. Reading stops there. */
  limit(count: number): Dataset<T> {
    return this.derive(records.planFirstRecords(this.lineage, 'limit', count));
  }

  /** The same seed picks the same records, however the input is partitioned. */
  sample(withReplacement: boolean, fraction: number, seed?: number): Dataset<T> {
    return this.derive(records.planSample(this.lineage, withReplacement, fraction, seed));
  }

  /** Passes the records through our operators, other Transforms, web TransformStreams or stream-chain functions. */
  through<A = Chunk>(a: Stage<T, A>): Dataset<A>;
  through<A = Chunk, B = Chunk>(a: Stage<T, A>, b: Stage<A, B>): Dataset<B>;
  through<A = Chunk, B = Chunk, C = Chunk>(a: Stage<T, A>, b: Stage<A, B>, c: Stage<B, C>): Dataset<C>;
  /** Beyond three stages types are not followed; call `through` again to keep them. */
  through(...stages: [Untyped, Untyped, Untyped, Untyped, ...Untyped[]]): Dataset<Chunk>;
  through(...stages: unknown[]): unknown {
    return this.derive(applyStages(this.lineage, stages, 'through'));
  }

  keys<K, V>(this: Keyed<K, V>): Dataset<K> {
    return this.derive(pairs.planKeys(this.lineage));
  }

  values<K, V>(this: Keyed<K, V>): Dataset<V> {
    return this.derive(pairs.planPairValues(this.lineage));
  }

  mapValues<K, V, U>(this: Keyed<K, V>, fn: (value: V) => Tupled<U>): Dataset<Pair<K, U>> {
    return this.derive(pairs.planMapValues<K, V, U>(this.lineage, fn));
  }

  flatMapValues<K, V, U>(this: Keyed<K, V>, fn: (value: V) => Iterable<U>): Dataset<Pair<K, U>> {
    return this.derive(pairs.planFlatMapValues(this.lineage, fn));
  }

  // Folding by key

  /** Folds each key's values, in input order, into a state. The merges may change their first argument. */
  combineByKey<K, V, C>(
    this: Keyed<K, V>,
    createCombiner: (value: V) => C,
    mergeValue: (state: C, value: V) => C,
    mergeCombiners: (state: C, later: C) => C,
    ...rest: Rest<C>
  ): Dataset<Pair<K, C>> {
    return this.derive(pairs.planCombineByKey(this.lineage, createCombiner, mergeValue, mergeCombiners, rest));
  }

  /** `zero` is copied for each use, and must be neutral. */
  aggregateByKey<K, V, C>(
    this: Keyed<K, V>,
    zero: C,
    seqOp: (state: C, value: V) => C,
    combOp: (state: C, later: C) => C,
    ...rest: Rest<C>
  ): Dataset<Pair<K, C>> {
    return this.derive(pairs.planAggregateByKey(this.lineage, 'aggregateByKey', zero, seqOp, combOp, rest));
  }

  foldByKey<K, V>(this: Keyed<K, V>, zero: NoInfer<V>, fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.derive(pairs.planAggregateByKey(this.lineage, 'foldByKey', zero, fn, fn, rest));
  }

  /** `fn` must be associative. It need not be commutative. */
  reduceByKey<K, V>(this: Keyed<K, V>, fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.derive(pairs.planReduceByKey(this.lineage, 'reduceByKey', fn, rest));
  }

  /** Estimates each key's distinct values, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`. */
  countApproxDistinctByKey<K, V>(this: Keyed<K, V>, ...rest: SketchTrailing): Dataset<Pair<K, number>> {
    return this.derive(pairs.planCountApproxDistinctByKey(this.lineage, rest));
  }

  /** Records compare by value, as keys do. */
  distinct(...rest: Rest<T>): Dataset<T> {
    return this.derive(records.planDistinctRecords(this.lineage, rest));
  }

  /** For each pair, in input order, its key with that key's running state. `fn` may change the state in place. */
  scanByKey<K, V, C>(
    this: Keyed<K, V>,
    zero: C,
    fn: ScanFunction<K, V, C>,
    options?: StorageOptions<C>,
  ): Dataset<Pair<K, C>> {
    return this.derive(pairs.planScanByKey(this.lineage, zero, fn, options));
  }

  /** Each key's result for a window of time, as soon as that window has closed. */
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

  /** Each key with the array of its values, which must fit the budget. */
  groupByKey<K, V>(this: Keyed<K, V>, ...rest: Rest<V>): Dataset<Pair<K, V[]>>;
  /** Groups whole records by a key, for `mapGroups`, `flatMapGroups`, `reduceGroups` or `count`. */
  groupByKey<K>(keyOf: (record: T) => Tupled<K>): KeyValueGroupedDataset<K, T>;
  groupByKey(...rest: Rest<unknown> | [(record: T) => unknown]): unknown {
    if (typeof rest[0] !== 'function')
      return this.derive(pairs.planGroupByKey(this.lineage as never, rest as Rest<unknown>));
    if (rest.length > 1) throw invalid('groupByKey', 'with a key function, give the options to mapGroups or the like');
    return new KeyValueGroupedDataset(this.derive(records.planKeyBy(this.lineage, rest[0], 'groupByKey')));
  }

  /** Each key with the array of its records, which must fit the budget. */
  groupBy<K>(keyOf: (record: T) => Tupled<K>, ...rest: Rest<T>): Dataset<Pair<K, T[]>> {
    return this.derive(pairs.planGroupBy<T, K>(this.lineage, keyOf, rest));
  }

  /** One record for each key. The values are a view, on disk when large, that is valid during the call. */
  mapGroups<K, V, U>(
    this: Keyed<K, V>,
    fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>,
    ...rest: Rest<V>
  ): Dataset<U> {
    return this.derive(pairs.planMapGroups<K, V, U>(this.lineage, fn, rest));
  }

  flatMapGroups<K, V, U>(
    this: Keyed<K, V>,
    fn: GroupFunction<K, V, Iterable<Tupled<U>>>,
    ...rest: Rest<V>
  ): Dataset<U> {
    return this.derive(pairs.planFlatMapGroups<K, V, U>(this.lineage, fn, rest));
  }

  // Second inputs

  /** Every combination of the two sides' values, for each key that both have. Null keys match. */
  join<K, V, W>(this: Keyed<K, V>, other: Other<K, W>, ...rest: JoinRest<V, W>): Dataset<Pair<K, [V, W]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'join', other, rest));
  }

  leftOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V, W | null]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'leftOuterJoin', other, rest));
  }

  rightOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V | null, W]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'rightOuterJoin', other, rest));
  }

  fullOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V | null, W | null]>> {
    return this.derive(joins.planPairJoin(this.lineage, 'fullOuterJoin', other, rest));
  }

  /** The pairs whose key `other` lacks. */
  subtractByKey<K, V>(this: Keyed<K, V>, other: Other<K, unknown>, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.derive(joins.planSubtractByKey(this.lineage, other, rest));
  }

  /** Each key with an array of values from each side. Together they must fit the budget. */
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

  /** Every record of this side with every record of the other. */
  cartesian<U>(other: RecordSource<U>, ...rest: JoinRest<T, U>): Dataset<[T, U]> {
    return this.derive(joins.planCartesian(this.lineage, other, rest));
  }

  /** These records, then those of each other input. Duplicates stay. */
  union<U = T>(...others: RecordSource<U>[]): Dataset<T | U> {
    return this.derive(joins.planConcatenation(this.lineage, others));
  }

  /** The records that both sides have, once each. */
  intersection(other: RecordSource<T>, ...rest: Rest<T>): Dataset<T> {
    return this.derive(joins.planIntersection(this.lineage, other, rest));
  }

  /** The records that `other` lacks. Duplicates stay. */
  subtract(other: RecordSource<T>, ...rest: Rest<T>): Dataset<T> {
    return this.derive(joins.planSubtract(this.lineage, other, rest));
  }

  // Ordering, partitions and caching

  /** Stable. For several columns, return an array. */
  sortBy(keyOf: (record: T) => unknown, ...rest: SortTrailing<T>): Dataset<T> {
    return this.derive(records.planSortBy(this.lineage, keyOf, rest));
  }

  /** Stable. */
  sortByKey<K, V>(this: Keyed<K, V>, ...rest: SortTrailing<V>): Dataset<Pair<K, V>> {
    return this.derive(pairs.planSortByKey(this.lineage, rest));
  }

  /** Brings equal keys into one partition: by their hash, or by a function from key to partition. */
  partitionBy<K, V>(this: Keyed<K, V>, numPartitions: number, ...rest: PartitionByRest<K, V>): Dataset<Pair<K, V>> {
    return this.derive(planPartitionBy(this.lineage, numPartitions, rest));
  }

  /** Deals the records out in turn. */
  repartition(numPartitions: number, options?: StorageOptions<T>): Dataset<T> {
    return this.derive(planRepartition(this.lineage, numPartitions, options));
  }

  /** Joins neighbouring partitions, which keeps the records in order. */
  coalesce(numPartitions: number, options?: StorageOptions<T>): Dataset<T> {
    return this.derive(planCoalesce(this.lineage, numPartitions, options));
  }

  /** Each partition as one array, held in memory. */
  glom(): Dataset<T[]> {
    return this.derive(records.planGlom(this.lineage));
  }

  /** How many partitions there are when the job runs on one thread. */
  getNumPartitions(): Promise<number> {
    return this.lineage.build().then(countPartitions);
  }

  /** Has the next action store every record, on disk when they are many, for later actions to read. */
  cache(options?: StorageOptions<T>): this {
    const checked = operatorOptions('cache', options, 'codec');
    if (this.session.allowsCaching) this.lineage.cache(checked);
    return this;
  }

  /** The same as `cache`. */
  persist(options?: StorageOptions<T>): this {
    return this.cache(options);
  }

  /** Frees what `cache` stored, once the jobs that are reading it have ended. */
  unpersist(): this {
    this.lineage.unpersist();
    return this;
  }

  // Actions

  collect(options?: ActionOptions): Promise<T[]> {
    return runAction(this.lineage, (input) => actions.collectRecords(input, options));
  }

  count(options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.countRecords(input, options));
  }

  /** The first records. Reading stops there. */
  take(count: number, options?: ActionOptions): Promise<T[]> {
    return runAction(this.lineage, (input) => actions.takeRecords(input, 'take', count, options));
  }

  first(options?: ActionOptions): Promise<T> {
    return runAction(this.lineage, (input) => actions.firstRecord(input, options));
  }

  isEmpty(options?: ActionOptions): Promise<boolean> {
    return runAction(
      this.lineage,
      async (input) => (await actions.takeRecords(input, 'isEmpty', 1, options)).length === 0,
    );
  }

  /** Calls `fn` for each record in order, and waits for it if it returns a promise. */
  forEach(fn: (record: T) => unknown, options?: ActionOptions): Promise<void> {
    return runAction(this.lineage, (input) => actions.forEachRecord(input, fn, options));
  }

  reduce(fn: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
    return runAction(this.lineage, (input) => actions.reduceRecords(input, fn, options));
  }

  /** Starts from a copy of `zero`. */
  fold(zero: T, fn: (a: T, b: T) => T, options?: StorageOptions<T>): Promise<T> {
    return runAction(this.lineage, (input) => actions.aggregateRecords(input, 'fold', zero, fn, fn, options));
  }

  /** Starts from a copy of `zero`. The records reach `seqOp` in one run, which leaves `combOp` nothing to merge. */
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

  /** The first record with the least key, in the order of `sortBy`. */
  min(keyOf?: (record: T) => unknown): Promise<T> {
    return runAction(this.lineage, (input) => actions.extremeRecord(input, 'min', keyOf));
  }

  max(keyOf?: (record: T) => unknown): Promise<T> {
    return runAction(this.lineage, (input) => actions.extremeRecord(input, 'max', keyOf));
  }

  /** The largest records, largest first. */
  top(count: number, ...rest: Ranking<T>): Promise<T[]> {
    return runAction(this.lineage, (input) => actions.collectRecords(records.planRanking(input, 'top', count, rest)));
  }

  /** The smallest records, smallest first. */
  takeOrdered(count: number, ...rest: Ranking<T>): Promise<T[]> {
    return runAction(this.lineage, (input) =>
      actions.collectRecords(records.planRanking(input, 'takeOrdered', count, rest)),
    );
  }

  stats(this: Dataset<number>, options?: ActionOptions): Promise<Stats> {
    return runAction(this.lineage, (input) => actions.recordStats(input, 'stats', options));
  }

  sum(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'sum', options));
  }

  mean(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'mean', options));
  }

  variance(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'variance', options));
  }

  stdev(this: Dataset<number>, options?: ActionOptions): Promise<number> {
    return runAction(this.lineage, (input) => actions.recordStatistic(input, 'stdev', options));
  }

  /** Estimates the number of distinct records, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`. */
  countApproxDistinct(...precision: [relativeSD?: number] | [p: number, sp: number]): Promise<number> {
    return runAction(this.lineage, (input) => actions.estimateDistinctRecords(input, precision as number[]));
  }

  countByValue(options?: StorageOptions<T>): Promise<Map<T, number>> {
    return runAction(this.lineage, (input) =>
      actions.collectMap(records.planCountByValue(input, options), 'countByValue'),
    );
  }

  countByKey<K, V>(this: Keyed<K, V>, options?: JobOptions): Promise<Map<K, number>> {
    return runAction(this.lineage, (input) => actions.collectMap(pairs.planCountByKey(input, options), 'countByKey'));
  }

  /** The last value of each key. */
  collectAsMap<K, V>(this: Keyed<K, V>, options?: StorageOptions<V>): Promise<Map<K, V>> {
    return runAction(this.lineage, (input) => actions.collectMap(pairs.planLastByKey(input, options), 'collectAsMap'));
  }

  /** The values of one key, in input order. */
  lookup<K, V>(this: Keyed<K, V>, key: K): Promise<V[]> {
    return runAction(this.lineage, (input) => actions.collectRecords(pairs.planLookup(input, key)));
  }

  /** Writes each record as a line, to one file that appears whole or not at all, or to a stream. */
  saveAsTextFile(destination: AnyDestination, options?: Pick<WriteOptions, 'gzip' | 'lineSep'>): Promise<void> {
    return runAction(this.lineage, (input) => save(input, destination, ['text'], options));
  }

  /** Writes arrays as rows, and objects under a header of the first one's keys. */
  saveAsCsv(destination: AnyDestination, options?: WriteOptions): Promise<void> {
    return runAction(this.lineage, (input) => save(input, destination, ['csv', 'tsv', 'excel-csv'], options));
  }

  saveAsJsonl(destination: AnyDestination, options?: WriteOptions): Promise<void> {
    return runAction(this.lineage, (input) => save(input, destination, ['jsonl'], options));
  }

  // Conversions

  /** The records one by one, under backpressure. Leaving the loop ends the job. */
  [Symbol.asyncIterator](): AsyncGenerator<T, void> {
    return iterate(this.lineage);
  }

  /** The records as a Readable in object mode. */
  toStream(): Readable & AsyncIterable<T> {
    return nodeStream(this.lineage);
  }

  toWebStream(): ReadableStream<T> {
    return webStream(this.lineage);
  }

  /** A DataFrame of these records, which are objects, arrays or single values. */
  toDF(...names: string[]): Frame {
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

  /** One record for each key. The values are a view, on disk when large, that is valid during the call. */
  mapGroups<U>(fn: GroupFunction<K, V, Tupled<U> | PromiseLike<U>>, ...rest: Rest<V>): Dataset<U> {
    return this.#pairs.mapGroups<K, V, U>(fn, ...rest);
  }

  flatMapGroups<U>(fn: GroupFunction<K, V, Iterable<Tupled<U>>>, ...rest: Rest<V>): Dataset<U> {
    return this.#pairs.flatMapGroups<K, V, U>(fn, ...rest);
  }

  reduceGroups(fn: (a: V, b: V) => V, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    return this.#pairs.derive(pairs.planReduceByKey(this.#pairs.lineage, 'reduceGroups', fn, rest));
  }

  mapValues<U>(fn: (value: V) => Tupled<U>): KeyValueGroupedDataset<K, U> {
    return new KeyValueGroupedDataset<K, U>(this.#pairs.mapValues<K, V, U>(fn));
  }

  count(options?: JobOptions): Dataset<Pair<K, number>> {
    return this.#pairs.derive(pairs.planCountByKey(this.#pairs.lineage, options));
  }

  /** Each key once. */
  keys(): Dataset<K> {
    return this.count().keys();
  }
}
