// Exchanges made from other exchanges.
import type { Batches } from '../base/batches.js';
import type { Task } from '../execution/task.js';
import type { Exchange } from '../shuffle/exchange.js';

async function* converted<A, B>(batches: Batches<A>, convert: (batch: A) => B): Batches<B> {
  for await (const batch of batches) yield convert(batch);
}

/** `exchange`, with each batch converted on its way in and on its way out. */
export function adapted<I, A, B, O>(
  exchange: Exchange<A, B>,
  before: (batch: I) => A,
  after: (batch: B) => O,
): Exchange<I, O> {
  const entering = (input: Batches<I>): Batches<A> => converted(input, before);
  return {
    ...exchange,
    write: (input, target, task) => exchange.write(entering(input), target, task),
    read: (partition, task) => converted(exchange.read(partition, task), after),
    whole: (inputs, task) => converted(exchange.whole(inputs.map(entering), task), after),
  };
}

/** A task whose operator may hold no more than `cap` bytes of the budget. */
export function cappedTask(task: Task, cap: number): Task {
  return { ...task, cap: Math.min(cap, task.cap ?? Infinity) };
}

export function capped<I, O>(exchange: Exchange<I, O>, cap: number): Exchange<I, O> {
  return {
    ...exchange,
    write: (input, target, task) => exchange.write(input, target, cappedTask(task, cap)),
    read: (partition, task) => exchange.read(partition, cappedTask(task, cap)),
    whole: (inputs, task) => exchange.whole(inputs, cappedTask(task, cap)),
  };
}
