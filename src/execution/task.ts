import type { Batches } from '../base/batches.js';
import type { Context } from '../base/event-loop.js';
import type { Reservation } from './budget.js';
import type { SpillSpace } from './spill-space.js';

/** What an operator works with: its job's budget, disk space, counters and signal. */
export interface Task extends Context {
  /** Which partition of its input the operator is given. */
  readonly partition: number;
  readonly spill: SpillSpace;
  /** A claim on the budget, for no more than `cap` bytes of it. */
  reservation(cap?: number): Reservation;
}

/** An operator is written once, over batches, usually as an async generator. */
export type Operator<I, O> = (input: Batches<I>, task: Task) => Batches<O>;
