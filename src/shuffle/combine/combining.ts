import type { Batches } from '../../base/batches.js';
import type { Lease } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import { chainsOf, type Exchange, leased, parcelsOf } from '../exchange.js';
import { Combiner } from './combiner.js';
import type { Fold } from './state-table.js';

/** The exchange that folds the rows of each key into one result. */
export function combining<I, O>(createFold: (task: Task) => Fold<I, O>): Exchange<I, O> {
  async function* using(task: Task, lease: Lease, body: (combiner: Combiner<I, O>) => Batches<O>): Batches<O> {
    const combiner = new Combiner(() => createFold(task), task, lease);
    try {
      yield* body(combiner);
    } finally {
      combiner.close();
    }
  }

  return {
    routing: 'hash',

    async write(input, { store, partitions }, task) {
      const lease = task.lease();
      const combiner = new Combiner(() => createFold(task), task, lease, store, partitions);
      combiner.isFeeding = true;
      try {
        for await (const batch of input) combiner.add(batch);
        return parcelsOf(combiner.flush());
      } finally {
        combiner.dispose();
        lease.release();
      }
    },

    read: ({ sides }, task) =>
      leased(task, (lease) => using(task, lease, (combiner) => combiner.merge(chainsOf(sides[0])))),

    whole: ([input], task) =>
      leased(task, (lease) =>
        using(task, lease, async function* (combiner) {
          for await (const batch of input) combiner.add(batch);
          yield* combiner.results();
        }),
      ),
  };
}
