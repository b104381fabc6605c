import { type Addressed, coalesce } from '../../operators/pairs/partition-by.js';
import { gather, type Plan, pipe, shuffle } from '../../runtime/plan.js';
import { configured, type StorageOptions } from './options.js';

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
export async function coalesced<T>(plan: Plan<T[]>, wanted: number, options: StorageOptions<T>): Promise<Plan<T[]>> {
  if (wanted === 1) return gather(plan);
  const count = await countPartitions(plan);
  if (count <= wanted) return plan;
  const addressed = pipe(plan, async function* (input, { partition }): AsyncGenerator<Addressed<T>, void> {
    const target = Math.min(wanted - 1, Math.floor((partition * wanted) / count));
    for await (const records of input) yield { target, records };
  });
  return shuffle([addressed], configured(coalesce(wanted, options.codec), options));
}
