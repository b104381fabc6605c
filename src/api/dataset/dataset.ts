import type { JobOptions } from '../../execution/settings.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { repartition } from '../../operators/pairs/partition-by.js';
import { flatMap } from '../../operators/records/flat-map.js';
import { filter, keyBy, map } from '../../operators/records/map.js';
import { type AsyncMapper, type Concurrency, mapAsync } from '../../operators/records/map-async.js';
import {
  glom,
  mapPartitions,
  type PartitionFunction,
  type PartitionRecords,
  type PartitionResult,
} from '../../operators/records/map-partitions.js';
import { limit, zipWithIndex } from '../../operators/records/positions.js';
import { sample } from '../../operators/records/sample.js';
import { distinct } from '../../operators/records/sets.js';
import { sortBy } from '../../operators/records/sort.js';
import type { WriteOptions } from '../../sinks/options.js';
import type { AnyDestination } from '../../storage/destination.js';
import { Cache } from './cache.js';
import { Joins } from './joins.js';
import type { Tupled } from './lineage.js';
import {
  assertPartitions,
  mergedSettings,
  operatorOptions,
  type SortTrailing,
  type StorageOptions,
  shuffleOptions,
  sortOptions,
} from './options.js';
import type { Rest } from './pairs.js';
import { coalesced } from './partitions.js';
import { save } from './save.js';
import type { Frame } from './session.js';
import { applyStages, type Chunk, type Stage, type Untyped } from './stages.js';

export interface MapAsyncOptions extends Concurrency, JobOptions {}

/** Spark's RDD: a lazy, typed collection. Nothing runs until an action, and each action runs it anew. */
export class Dataset<T> extends Joins<T> {
  map<U>(fn: (record: T) => Tupled<U>): Dataset<U> {
    return this.piped(map(fn as (record: T) => U));
  }

  filter<U extends T>(test: (record: T) => record is U): Dataset<U>;
  filter(test: (record: T) => unknown): Dataset<T>;
  filter(test: (record: T) => unknown): Dataset<T> {
    return this.piped(filter(test));
  }

  /** What `fn` returns is read only as far as it is wanted, so it may be an endless generator. */
  flatMap<U>(fn: (record: T) => Iterable<Tupled<U>>): Dataset<U> {
    return this.piped(flatMap(fn as (record: T) => Iterable<U>));
  }

  keyBy<K>(keyOf: (record: T) => Tupled<K>): Dataset<Pair<K, T>> {
    return this.piped(keyBy(keyOf as (record: T) => K));
  }

  /** Awaits `fn` for several records at a time. Its `signal` fires when the results are not wanted any more. */
  mapAsync<U>(fn: AsyncMapper<T, Tupled<U>>, given?: MapAsyncOptions): Dataset<U> {
    const options = operatorOptions('mapAsync', given, 'concurrency', 'ordered');
    return this.piped(mapAsync(fn as AsyncMapper<T, U>, options), options);
  }

  /** Calls `fn` once for each partition. An async function gets the records as they come; any other, once all are in. */
  mapPartitions<U>(fn: PartitionFunction<T, U>, given?: StorageOptions<T>): Dataset<U> {
    const options = operatorOptions('mapPartitions', given, 'codec');
    return this.piped(
      mapPartitions(fn, (_, records) => fn(records), 'mapPartitions', options.codec),
      options,
    );
  }

  mapPartitionsWithIndex<U>(
    fn: (index: number, records: PartitionRecords<T>) => PartitionResult<U>,
    given?: StorageOptions<T>,
  ): Dataset<U> {
    const options = operatorOptions('mapPartitionsWithIndex', given, 'codec');
    return this.piped(mapPartitions(fn, fn, 'mapPartitionsWithIndex', options.codec), options);
  }

  /** Each partition as one array, held in memory. */
  glom(): Dataset<T[]> {
    return this.piped(glom());
  }

  zipWithIndex(): Dataset<[T, number]> {
    return this.gathered(zipWithIndex());
  }

  /** The first records. Reading stops there. */
  limit(count: number): Dataset<T> {
    return this.gathered(limit(count, 'limit'));
  }

  /** The same seed picks the same records, however the input is partitioned. */
  sample(withReplacement: boolean, fraction: number, seed?: number): Dataset<T> {
    return this.gathered(sample(withReplacement, fraction, seed));
  }

  /** Records compare by value, as keys do. */
  distinct(...rest: Rest<T>): Dataset<T> {
    const options = shuffleOptions('distinct', rest);
    return this.shuffled(distinct(options.codec), options);
  }

  /** Stable. For several columns, return an array. */
  sortBy(keyOf: (record: T) => unknown, ...rest: SortTrailing<T>): Dataset<T> {
    const options = sortOptions('sortBy', rest);
    return this.shuffled(sortBy('sortBy', { ...options, keyOf }), options);
  }

  /** Deals the records out in turn. */
  repartition(numPartitions: number, given?: StorageOptions<T>): Dataset<T> {
    assertPartitions(numPartitions, 'repartition');
    const options = operatorOptions('repartition', given, 'codec');
    return this.coalesce(1).shuffled(repartition(numPartitions, options.codec), options);
  }

  /** Joins neighbouring partitions, which keeps the records in order. */
  coalesce(numPartitions: number, given?: StorageOptions<T>): Dataset<T> {
    assertPartitions(numPartitions, 'coalesce');
    const options = operatorOptions('coalesce', given, 'codec');
    return this.derive((plan) => coalesced(plan, numPartitions, options), options);
  }

  /** Passes the records through our operators, other Transforms, web TransformStreams or stream-chain functions. */
  through<A = Chunk>(a: Stage<T, A>): Dataset<A>;
  through<A = Chunk, B = Chunk>(a: Stage<T, A>, b: Stage<A, B>): Dataset<B>;
  through<A = Chunk, B = Chunk, C = Chunk>(a: Stage<T, A>, b: Stage<A, B>, c: Stage<B, C>): Dataset<C>;
  /** Beyond three stages types are not followed; call `through` again to keep them. */
  through(...stages: [Untyped, Untyped, Untyped, Untyped, ...Untyped[]]): Dataset<Chunk>;
  through(...stages: unknown[]): unknown {
    return applyStages(this, stages, 'through');
  }

  /** Has the next action store every record, on disk when they are many, for later actions to read. */
  cache(given?: StorageOptions<T>): this {
    const options = operatorOptions('cache', given, 'codec');
    const { cacheRoom } = this.session;
    if (cacheRoom) this.cached ??= new Cache(this.build, mergedSettings(this.settings, [options]), cacheRoom, options);
    return this;
  }

  /** The same as `cache`. */
  persist(options?: StorageOptions<T>): this {
    return this.cache(options);
  }

  /** Frees what `cache` stored, once the jobs that are reading it have ended. */
  unpersist(): this {
    this.cached?.drop();
    this.cached = undefined;
    return this;
  }

  /** Writes each record as a line, to one file that appears whole or not at all, or to a stream. */
  saveAsTextFile(destination: AnyDestination, options?: Pick<WriteOptions, 'gzip' | 'lineSep'>): Promise<void> {
    return save(this, destination, ['text'], options);
  }

  /** Writes arrays as rows, and objects under a header of the first one's keys. */
  saveAsCsv(destination: AnyDestination, options?: WriteOptions): Promise<void> {
    return save(this, destination, ['csv', 'tsv', 'excel-csv'], options);
  }

  saveAsJsonl(destination: AnyDestination, options?: WriteOptions): Promise<void> {
    return save(this, destination, ['jsonl'], options);
  }

  /** A DataFrame of these records, which are objects, arrays or single values. */
  toDF(...names: string[]): Frame {
    return this.session.frameOf(this, names);
  }
}
