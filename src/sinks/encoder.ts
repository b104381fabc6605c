import type { Batches } from '../base/batches.js';
import type { Task } from '../execution/task.js';

/** How batches become the bytes of a file. */
export interface Encoder<B> {
  /** Written once, before all else. */
  readonly header: Uint8Array;
  /** Whether runs of batches can be encoded apart and their bytes joined, as for CSV but not Parquet. */
  readonly splittable: boolean;
  encode(batches: Batches<B>, task: Task): Batches<Uint8Array>;
}
