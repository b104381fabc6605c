// The jobs that give a value. Each checks its arguments, runs a plan and folds its records on the calling thread.
import type { HyperLogLog } from '../../aggregates/hyperloglog.js';
import { SpillwayError } from '../../base/errors.js';
import { assertFunction, assertSynchronous, isPromise, settled } from '../../operators/arguments.js';
import { valueCopier, zeroCopier } from '../../operators/copies.js';
import { sketching } from '../../operators/pairs/count-approx-distinct.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { assertKeyFunction } from '../../operators/records/sort.js';
import { StatCounter, type Stats } from '../../operators/records/stats.js';
import { OrderEncoder } from '../../shuffle/codecs/order-encoder.js';
import { type Lineage, withJobOptions } from './lineage.js';
import { type ActionOptions, actionOptions, operatorOptions, type StorageOptions } from './options.js';
import { planFirstRecords } from './transformations.js';

export async function collectRecords<T>(input: Lineage<T>, options?: ActionOptions): Promise<T[]> {
  const records: T[] = [];
  await visit(under(input, 'collect', options), (record) => records.push(record));
  return records;
}

export async function collectMap<K, V>(input: Lineage<Pair<K, V>>, action: string): Promise<Map<K, V>> {
  const map = new Map<K, V>();
  await visit(input, ([key, value]) => {
    try {
      map.set(key, value);
    } catch (cause) {
      const fix = 'use reduceByKey, and iterate over its result or save it';
      throw new SpillwayError('LIMIT_EXCEEDED', `${action}: a Map holds only ${map.size} keys; ${fix}`, { cause });
    }
  });
  return map;
}

export async function countRecords<T>(input: Lineage<T>, options?: ActionOptions): Promise<number> {
  let count = 0;
  for await (const batch of under(input, 'count', options).batches()) count += batch.length;
  return count;
}

export function takeRecords<T>(
  input: Lineage<T>,
  action: string,
  count: number,
  options?: ActionOptions,
): Promise<T[]> {
  return collectRecords(planFirstRecords(under(input, action, options), 'take', count));
}

export async function firstRecord<T>(input: Lineage<T>, options?: ActionOptions): Promise<T> {
  const records = await takeRecords(input, 'first', 1, options);
  if (records.length === 0) throw empty('first', 'use take(1), which may give none');
  return records[0];
}

export async function forEachRecord<T>(
  input: Lineage<T>,
  fn: (record: T) => unknown,
  options?: ActionOptions,
): Promise<void> {
  assertFunction(fn, 'forEach');
  const { settings } = under(input, 'forEach', options);
  for await (const batch of input.batches(settings)) {
    for (const record of batch) {
      settings.signal?.throwIfAborted();
      const result = fn(record);
      if (isPromise(result)) await result;
    }
  }
}

export async function reduceRecords<T>(input: Lineage<T>, fn: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
  assertSynchronous([fn], 'reduce');
  const result = await combine(under(input, 'reduce', options), valueCopier<T>('reduce'), fn);
  if (!result) throw empty('reduce', 'use fold, which starts from a zero value');
  return result.state;
}

/** The records reach `add` in one run, which leaves `merge` only to be checked. */
export async function aggregateRecords<T, C>(
  input: Lineage<T>,
  action: 'fold' | 'aggregate',
  zero: C,
  add: (state: C, record: T) => C,
  merge: (a: C, b: C) => C,
  given?: StorageOptions<C>,
): Promise<C> {
  assertSynchronous([merge, add], action);
  const options = operatorOptions(action, given, 'codec');
  let state = zeroCopier(zero, action, options.codec)();
  await visit(withJobOptions(input, options), (record) => {
    state = add(state, record);
  });
  return state;
}

export async function extremeRecord<T>(
  input: Lineage<T>,
  action: 'min' | 'max',
  keyOf: (record: T) => unknown = (record) => record,
): Promise<T> {
  assertKeyFunction(keyOf, action);
  const sign = action === 'max' ? 1 : -1;
  const order = new OrderEncoder(action);
  const keyed = (record: T): Pair<unknown, T> => [settled(keyOf(record), action), record];
  const result = await combine(input, keyed, (best, record) => {
    const next = keyed(record);
    return sign * order.compare(next[0], best[0]) > 0 ? next : best;
  });
  if (!result) throw empty(action, `use ${action === 'max' ? 'top' : 'takeOrdered'}(1), which may give none`);
  return result.state[1];
}

export async function recordStats(input: Lineage<number>, action: string, options?: ActionOptions): Promise<Stats> {
  const counter = new StatCounter(action);
  await visit(under(input, action, options), (record) => counter.add(record));
  return counter.result();
}

export async function recordStatistic(
  input: Lineage<number>,
  action: keyof Stats,
  options?: ActionOptions,
): Promise<number> {
  return (await recordStats(input, action, options))[action];
}

export async function estimateDistinctRecords<T>(input: Lineage<T>, precision: number[]): Promise<number> {
  const { create, add } = sketching(precision);
  return (await combine<T, HyperLogLog>(input, create, add))?.state.estimate() ?? 0;
}

/** The records, under the options that an action was given. */
function under<T>(input: Lineage<T>, action: string, options: ActionOptions | undefined): Lineage<T> {
  return options === undefined ? input : withJobOptions(input, actionOptions(action, options));
}

async function visit<T>(input: Lineage<T>, fn: (record: T) => void): Promise<void> {
  for await (const batch of input.batches()) for (let i = 0; i < batch.length; i++) fn(batch[i]);
}

/** Undefined if there are no records. */
async function combine<T, C>(
  input: Lineage<T>,
  create: (record: T) => C,
  add: (state: C, record: T) => C,
): Promise<{ state: C } | undefined> {
  let result: { state: C } | undefined;
  await visit(input, (record) => {
    if (result) result.state = add(result.state, record);
    else result = { state: create(record) };
  });
  return result;
}

function empty(action: string, fix: string): SpillwayError {
  return new SpillwayError('EMPTY_INPUT', `${action}: there are no records; ${fix}`);
}
