import type { Batches } from '../base/batches.js';
import type { Task } from '../execution/task.js';
import type { DataType, Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import type { WriteOptions } from './options.js';

/** How batches become the bytes of a file. */
export interface Encoder<B> {
  /** Written once, before all else. */
  readonly header: Uint8Array;
  /** Whether runs of batches can be encoded apart and their bytes joined, as for CSV but not Parquet. */
  readonly splittable: boolean;
  encode(batches: Batches<B>, task: Task): Batches<Uint8Array>;
}

export interface OutputField extends Field {
  /** For text that is passed on as it was read: the type that it stands for. */
  readonly readAs?: DataType;
}

/** What a file format has to provide to be written. The options have been checked. */
export interface OutputFormat {
  columns(fields: readonly OutputField[], options: WriteOptions): Encoder<ColumnBatch> | Promise<Encoder<ColumnBatch>>;
  records(options: WriteOptions): Encoder<unknown[]> | Promise<Encoder<unknown[]>>;
}
