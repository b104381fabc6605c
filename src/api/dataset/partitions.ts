// Plans that move records between partitions.

import type { Pair } from '../../operators/pairs/pair-fold.js';
import { type Addressed, coalescing, partitionBy, repartition } from '../../operators/pairs/partition-by.js';
import { gather, type Plan, pipe, shuffle } from '../../runtime/plan.js';
import { derived, type Lineage, shuffled } from './lineage.js';
import { assertPartitions, configured, operatorOptions, type PartitionByRest, type StorageOptions } from './options.js';

/** How many partitions a plan has on one thread. */
export async function countPartitions(plan: Plan): Promise<number> {
  switch (plan.kind) {
    case 'source':
      return (await plan.source.splits(Infinity)).length;
    case 'pipe':
      return countPartitions(plan.inputs[0]);
    case 'gather':
      return 1;
    case 'concat':
      return (await Promise.all(plan.inputs.map(countPartitions))).reduce((sum, count) => sum + count, 0);
    case 'exchange':
      return plan.exchange.partitions ?? 1;
  }
}

/** Joins neighbouring partitions until there are `wanted`, which keeps the records in order. */
async function coalesced<T>(plan: Plan<T[]>, wanted: number, options: StorageOptions<T>): Promise<Plan<T[]>> {
  if (wanted === 1) return gather(plan);
  const count = await countPartitions(plan);
  if (count <= wanted) return plan;
  const addressed = pipe(plan, async function* (input, { partition }): AsyncGenerator<Addressed<T>, void> {
    const target = Math.min(wanted - 1, Math.floor((partition * wanted) / count));
    for await (const records of input) yield { target, records };
  });
  return shuffle([addressed], configured(coalescing(wanted, options.codec), options));
}

export function planCoalesce<T>(input: Lineage<T>, numPartitions: number, given?: StorageOptions<T>): Lineage<T> {
  assertPartitions(numPartitions, 'coalesce');
  const options = operatorOptions('coalesce', given, 'codec');
  return derived([input], (plan) => coalesced(plan, numPartitions, options), { options });
}

export function planRepartition<T>(input: Lineage<T>, numPartitions: number, given?: StorageOptions<T>): Lineage<T> {
  assertPartitions(numPartitions, 'repartition');
  const options = operatorOptions('repartition', given, 'codec');
  return shuffled([planCoalesce(input, 1)], repartition(numPartitions, options.codec), options);
}

export function planPartitionBy<K, V>(
  input: Lineage<readonly [K, V]>,
  numPartitions: number,
  rest: PartitionByRest<K, V>,
): Lineage<Pair<K, V>> {
  assertPartitions(numPartitions, 'partitionBy');
  const [partitionOf, given] = typeof rest[0] === 'function' ? [rest[0], rest[1]] : [undefined, rest[0] ?? rest[1]];
  const options = operatorOptions('partitionBy', given, 'codec');
  return shuffled([input], partitionBy(numPartitions, partitionOf, options.codec), options);
}
