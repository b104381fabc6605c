import type { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { HyperLogLog } from '../../aggregates/hyperloglog.js';
import { SpillwayError } from '../../base/errors.js';
import { assertFunction, assertSynchronous, assertWhole, isPromise, settled } from '../../operators/arguments.js';
import { valueCopier, zeroCopier } from '../../operators/copies.js';
import { sketching } from '../../operators/pairs/count-approx-distinct.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { limit } from '../../operators/records/positions.js';
import { countByValue } from '../../operators/records/sets.js';
import { assertKeyFunction, sortBy } from '../../operators/records/sort.js';
import { StatCounter, type Stats } from '../../operators/records/stats.js';
import { OrderEncoder } from '../../shuffle/codecs/order-encoder.js';
import type { Dataset } from './dataset.js';
import { Lineage } from './lineage.js';
import { type ActionOptions, actionOptions, operatorOptions, type StorageOptions } from './options.js';
import { countPartitions } from './partitions.js';
import { iterate, nodeStream, webStream } from './streams.js';

/** A key to order by, then options; either may be left out. */
export type Ranking<T> = [options?: StorageOptions<T>] | [keyOf: KeyOf<T>, options?: StorageOptions<T>];
/** Declared as a method, so that a Dataset of a subtype is still a Dataset of its supertype. */
type KeyOf<T> = { keyOf(record: T): unknown }['keyOf'];

const itself = <T>(record: T): T => record;

/** The methods of a Dataset that run a job. */
export abstract class Actions<T> extends Lineage<T> implements AsyncIterable<T> {
  /** The records one by one, under backpressure. Leaving the loop ends the job. */
  [Symbol.asyncIterator](): AsyncGenerator<T, void> {
    return iterate(this);
  }

  /** The records as a Readable in object mode. */
  toStream(): Readable & AsyncIterable<T> {
    return nodeStream(this);
  }

  toWebStream(): ReadableStream<T> {
    return webStream(this);
  }

  async collect(options?: ActionOptions): Promise<T[]> {
    const records: T[] = [];
    await this.job('collect', options).visit((record) => records.push(record));
    return records;
  }

  async count(options?: ActionOptions): Promise<number> {
    let count = 0;
    for await (const batch of this.job('count', options).batches()) count += batch.length;
    return count;
  }

  /** The first records. Reading stops there. */
  async take(count: number, options?: ActionOptions): Promise<T[]> {
    return this.job('take', options).gathered(limit(count, 'take')).collect();
  }

  async first(options?: ActionOptions): Promise<T> {
    const records = await this.job('first', options).take(1);
    if (records.length === 0) throw empty('first', 'use take(1), which may give none');
    return records[0];
  }

  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await this.job('isEmpty', options).take(1)).length === 0;
  }

  /** Calls `fn` for each record in order, and waits for it if it returns a promise. */
  async forEach(fn: (record: T) => unknown, options?: ActionOptions): Promise<void> {
    assertFunction(fn, 'forEach');
    const { settings } = this.job('forEach', options);
    for await (const batch of this.batches(settings)) {
      for (const record of batch) {
        settings.signal?.throwIfAborted();
        const result = fn(record);
        if (isPromise(result)) await result;
      }
    }
  }

  async reduce(fn: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
    assertSynchronous([fn], 'reduce');
    const result = await this.job('reduce', options).combine(valueCopier<T>('reduce'), fn);
    if (!result) throw empty('reduce', 'use fold, which starts from a zero value');
    return result.state;
  }

  /** Starts from a copy of `zero`. */
  async fold(zero: T, fn: (a: T, b: T) => T, options?: StorageOptions<T>): Promise<T> {
    return this.foldFrom('fold', zero, fn, options);
  }

  /** Starts from a copy of `zero`. The records reach `seqOp` in one run, which leaves `combOp` nothing to merge. */
  async aggregate<C>(
    zero: C,
    seqOp: (state: C, record: T) => C,
    combOp: (a: C, b: C) => C,
    options?: StorageOptions<C>,
  ): Promise<C> {
    assertSynchronous([combOp], 'aggregate');
    return this.foldFrom('aggregate', zero, seqOp, options);
  }

  /** The first record with the least key, in the order of `sortBy`. */
  min(keyOf?: (record: T) => unknown): Promise<T> {
    return this.extreme('min', -1, keyOf);
  }

  max(keyOf?: (record: T) => unknown): Promise<T> {
    return this.extreme('max', 1, keyOf);
  }

  /** The largest records, largest first. */
  async top(count: number, ...rest: Ranking<T>): Promise<T[]> {
    return this.ranked('top', count, rest).collect();
  }

  /** The smallest records, smallest first. */
  async takeOrdered(count: number, ...rest: Ranking<T>): Promise<T[]> {
    return this.ranked('takeOrdered', count, rest).collect();
  }

  stats(this: Actions<number>, options?: ActionOptions): Promise<Stats> {
    return this.summarise('stats', options);
  }

  async sum(this: Actions<number>, options?: ActionOptions): Promise<number> {
    return (await this.summarise('sum', options)).sum;
  }

  async mean(this: Actions<number>, options?: ActionOptions): Promise<number> {
    return (await this.summarise('mean', options)).mean;
  }

  async variance(this: Actions<number>, options?: ActionOptions): Promise<number> {
    return (await this.summarise('variance', options)).variance;
  }

  async stdev(this: Actions<number>, options?: ActionOptions): Promise<number> {
    return (await this.summarise('stdev', options)).stdev;
  }

  async countByValue(options?: StorageOptions<T>): Promise<Map<T, number>> {
    return toMap(this.valueCounts(options), 'countByValue');
  }

  /** Estimates the number of distinct records, within `relativeSD` (default 0.05) or at the precisions `p` and `sp`. */
  async countApproxDistinct(...precision: [relativeSD?: number] | [p: number, sp: number]): Promise<number> {
    const { create, add } = sketching(precision as number[]);
    return (await this.combine<HyperLogLog>(create, add))?.state.estimate() ?? 0;
  }

  /** How many partitions there are when the job runs on one thread. */
  async getNumPartitions(): Promise<number> {
    return countPartitions(await this.build());
  }

  /** @internal */
  valueCounts(given?: StorageOptions<T>): Dataset<Pair<T, number>> {
    const options = operatorOptions('countByValue', given, 'codec');
    return this.shuffled(countByValue(options.codec), options);
  }

  /** @internal */
  ranked(operator: 'top' | 'takeOrdered', count: number, rest: Ranking<T>): Dataset<T> {
    assertWhole(count, 0, 'the count', operator);
    const [keyOf, given] = typeof rest[0] === 'function' ? [rest[0], rest[1]] : [itself, rest[0] ?? rest[1]];
    const options = operatorOptions(operator, given, 'codec');
    const order = { keyOf, ascending: operator === 'takeOrdered', limit: count, codec: options.codec };
    return this.shuffled(sortBy(operator, order), options);
  }

  /** @internal */
  async visit(fn: (record: T) => void): Promise<void> {
    for await (const batch of this.batches()) for (let i = 0; i < batch.length; i++) fn(batch[i]);
  }

  /** These records, under the options that an action was given. */
  private job(action: string, options: ActionOptions | undefined): Actions<T> {
    return options === undefined ? this : this.under(actionOptions(action, options));
  }

  /** Undefined if there are no records. */
  private async combine<C>(
    create: (record: T) => C,
    add: (state: C, record: T) => C,
  ): Promise<{ state: C } | undefined> {
    let result: { state: C } | undefined;
    await this.visit((record) => {
      if (result) result.state = add(result.state, record);
      else result = { state: create(record) };
    });
    return result;
  }

  private async foldFrom<C>(
    operator: string,
    zero: C,
    add: (state: C, record: T) => C,
    given?: StorageOptions<C>,
  ): Promise<C> {
    assertSynchronous([add], operator);
    const options = operatorOptions(operator, given, 'codec');
    let state = zeroCopier(zero, operator, options.codec)();
    await this.under(options).visit((record) => {
      state = add(state, record);
    });
    return state;
  }

  private async extreme(operator: string, sign: number, keyOf: (record: T) => unknown = itself): Promise<T> {
    assertKeyFunction(keyOf, operator);
    const order = new OrderEncoder(operator);
    const keyed = (record: T): Pair<unknown, T> => [settled(keyOf(record), operator), record];
    const result = await this.combine(keyed, (best, record) => {
      const next = keyed(record);
      return sign * order.compare(next[0], best[0]) > 0 ? next : best;
    });
    if (!result) throw empty(operator, `use ${sign > 0 ? 'top' : 'takeOrdered'}(1), which may give none`);
    return result.state[1];
  }

  private async summarise(operator: string, options?: ActionOptions): Promise<Stats> {
    const counter = new StatCounter(operator);
    await this.job(operator, options).visit((record) => counter.add(record));
    return counter.result();
  }
}

function empty(operator: string, fix: string): SpillwayError {
  return new SpillwayError('EMPTY_INPUT', `${operator}: there are no records; ${fix}`);
}

export async function toMap<K, V>(pairs: Actions<Pair<K, V>>, operator: string): Promise<Map<K, V>> {
  const map = new Map<K, V>();
  await pairs.visit(([key, value]) => {
    try {
      map.set(key, value);
    } catch (cause) {
      const fix = 'use reduceByKey, and iterate over its result or save it';
      throw new SpillwayError('LIMIT_EXCEEDED', `${operator}: a Map holds only ${map.size} keys; ${fix}`, { cause });
    }
  });
  return map;
}
