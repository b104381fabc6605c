import type { Task } from '../execution/task.js';
import type { Vector } from '../vectors/vector.js';
import type { NumberBank } from './number-bank.js';

/** The contract of every aggregate. It works on many groups at once, so that a row costs no call and no object. */
export interface Aggregator {
  /** The kinds of the vectors that a state is saved as. */
  readonly saved: readonly Vector['kind'][];
  /** The aggregates of one table share `bank`. */
  create(task: Task, bank: NumberBank): States;
}

/** The states of the groups numbered 0, 1, 2… The vectors that it gives are valid until it next changes. */
export interface States {
  /** Adds empty states, up to `size` in all. */
  resize(size: number): void;
  /** Adds row i of the inputs to group `groups[i]`. */
  add(inputs: readonly Vector[], groups: Int32Array, count: number): void;
  /** The same for saved states, which stand for later rows than the groups have seen. */
  merge(saved: readonly Vector[], groups: Int32Array, count: number): void;
  save(from: number, to: number): Vector[];
  finish(from: number, to: number): Vector;
  /** The memory that the states take. */
  bytes(): number;
  /** Back to no groups. */
  clear(): void;
  /** Moves to disk what it can of the one group that there is. */
  offload?(): void;
  dispose(): void;
}
