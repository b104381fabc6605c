import type { Batches } from '../base/batches.js';
import type { Task } from '../execution/task.js';

/** Where batches come from. `S` describes one split of the input, in plain data that can be sent to another process. */
export interface Source<B, S = unknown> {
  /** Whether another thread or machine that built the same source could read its splits. Not so for a stream. */
  readonly portable: boolean;
  /** Bytes as stored, if known. */
  size(): Promise<number | undefined>;
  /** What each thread that reads it keeps besides its reservations: objects for each column, and copies of a record. */
  threadBytes?(task: Task): Promise<number>;
  /** Splits in input order, of about `bytes` each where the format allows. With Infinity, no file is cut. */
  splits(bytes: number): Promise<S[]>;
  read(split: S, task: Task): Batches<B>;
}

/** What a thread keeps for each column that a plan reads: the plan itself, vectors and their buffers. */
export const COLUMN_BYTES = 5 * 1024;
