import type { Batches } from '../../base/batches.js';
import type { Reservation } from '../../execution/budget.js';
import type { Task } from '../../execution/task.js';
import { reserve, withReservation } from '../../execution/task.js';
import { blocksOf, chainsOf, type Exchange } from '../exchange.js';
import { Combiner } from './combiner.js';
import type { Fold } from './state-table.js';

/** The exchange that folds the rows of each key into one result. */
export function combining<I, O>(createFold: (task: Task) => Fold<I, O>): Exchange<I, O> {
  async function* using(
    task: Task,
    reservation: Reservation,
    body: (combiner: Combiner<I, O>) => Batches<O>,
  ): Batches<O> {
    const combiner = new Combiner(() => createFold(task), task, reservation);
    try {
      yield* body(combiner);
    } finally {
      combiner.close();
    }
  }

  return {
    routing: 'hash',

    async write(input, { store, partitions }, task) {
      const reservation = reserve(task, 'hash aggregate');
      const combiner = new Combiner(() => createFold(task), task, reservation, store, partitions);
      combiner.isFeeding = true;
      try {
        for await (const batch of input) combiner.add(batch);
        return blocksOf(combiner.flush());
      } finally {
        combiner.dispose();
        reservation.release();
      }
    },

    read: ({ sides }, task) =>
      withReservation(task, 'hash aggregate', (reservation) =>
        using(task, reservation, (combiner) => combiner.merge(chainsOf(sides[0]))),
      ),

    whole: ([input], task) =>
      withReservation(task, 'hash aggregate', (reservation) =>
        using(task, reservation, async function* (combiner) {
          for await (const batch of input) combiner.add(batch);
          yield* combiner.results();
        }),
      ),
  };
}
