import type { Batches } from '../base/batches.js';
import type { Cancellable } from '../base/event-loop.js';
import { Budget, type Reservation, type ReservationOptions } from './budget.js';
import { type Counters, zeroCounters } from './counters.js';
import type { Settings } from './settings.js';
import { SpillSpace } from './spill-space.js';

/** What a source, an operator or a sink works with: its job's budget, disk space, counters and signal. */
export interface Task extends Cancellable {
  /** Which partition of its input the operator is given. */
  readonly partition: number;
  readonly counters: Counters;
  readonly spill: SpillSpace;
  readonly budget: Budget;
  /** The `memory` option of the operator that is given this task, if it has one. */
  readonly cap?: number;
  warn(message: string): void;
}

/** An operator is written once, over batches, usually as an async generator. */
export type Operator<I, O> = (input: Batches<I>, task: Task) => Batches<O>;

/**
 * A task with a budget and spill space of its own, for work that is part of no job, such as sampling a file or a
 * lone reading stream. Whoever opens a spill file in it closes that file.
 */
export function standaloneTask(settings: Settings, spillUsage?: BigInt64Array): Task {
  return {
    partition: 0,
    signal: settings.signal ?? new AbortController().signal,
    counters: zeroCounters(),
    spill: new SpillSpace(settings, spillUsage),
    budget: new Budget(settings.memory, settings.retained),
    warn: settings.onWarning,
  };
}

/** A reservation for an operator that can spill, within its own cap. */
export function reserve(task: Task, name: string, options?: Omit<ReservationOptions, 'cap'>): Reservation {
  return task.budget.reserve(name, { ...options, cap: task.cap });
}

/** Holds such a reservation for as long as `body` is being iterated. */
export async function* withReservation<O>(
  task: Task,
  name: string,
  body: (reservation: Reservation) => Batches<O>,
): AsyncGenerator<O, void> {
  const reservation = reserve(task, name);
  try {
    yield* body(reservation);
  } finally {
    reservation.release();
  }
}

/** The same for buffers that cannot spill, such as a reader's. `body` grows the reservation before they grow. */
export async function* withFixedReservation<O>(
  task: Task,
  name: string,
  body: (reservation: Reservation) => Batches<O>,
): AsyncGenerator<O, void> {
  const reservation = task.budget.reserveFixed(name);
  try {
    yield* body(reservation);
  } finally {
    reservation.release();
  }
}
