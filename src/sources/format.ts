// What a file format has to provide to be read as a table.

import type { Task } from '../execution/task.js';
import type { Input } from '../storage/inputs.js';
import type { TextInput } from '../storage/text-input.js';
import type { Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import type { ReadOptions, ReadSettings } from './options.js';
import type { Source } from './source.js';

/** What a query does with a column. It decides which doubts about the column's type matter. */
export interface ColumnUse {
  /** The result depends on its type. */
  readonly isTyped?: boolean;
  /** An expression computes with it. */
  readonly isComputed?: boolean;
  /** Its text is cast to a number. */
  readonly isCast?: boolean;
  /** Its values are put in order, or compared by it. */
  readonly isOrdered?: boolean;
  /** Short of that, the least or the greatest of all its values is taken. */
  readonly isMinimized?: boolean;
  readonly isMaximized?: boolean;
  /** Its type is written out, as in a Parquet file. */
  readonly isStored?: boolean;
}

export interface ColumnRequest {
  readonly index: number;
  /** CSV only: the field's text as it was read, with no type check, and null only where it is empty and unquoted. */
  readonly asText?: boolean;
  readonly use?: ColumnUse;
}

/** The files that a format is asked to open. */
export interface OpenRequest {
  readonly inputs: readonly Input[];
  open(file: number): Promise<TextInput>;
  sampleBytes(file: number): number;
  readonly settings: ReadSettings;
  readonly task: Task;
}

/** What is wanted of an opened table. */
export interface ScanRequest {
  /** Maybe none, and maybe one twice. */
  readonly columns: readonly ColumnRequest[];
  readonly settings: ReadSettings;
}

export interface TableColumn extends Omit<Field, 'nullable'> {
  readonly nullable?: boolean;
  /** False if its type was inferred from a sample. */
  readonly declared?: boolean;
  /** Set while it, or a part of it, has shown no value, though more rows follow. That part is text for now. */
  readonly undecided?: boolean;
  /** For text that holds numbers whose marks could mean several things: why it cannot be cast to a number. */
  readonly ambiguity?: string;
  /** For text that looks like numbers: a value from the sample. */
  readonly example?: string;
}

/** Asks for undecided columns to be decided by reading past the sample. */
export interface DecideRequest {
  readonly columns: readonly number[];
  /** Whether to wait for a slow pipe, as a job that answers only at the end can. */
  readonly waits: boolean;
  /** How many rows the job reads at most. */
  readonly rows: number;
  readonly settings: ReadSettings;
  readonly task: Task;
}

/** Opened files, as plain data. Each format adds what it needs to read them. */
export interface OpenedTable {
  readonly columns: readonly TableColumn[];
  /** Set when the columns were found in a sample, and later rows may have others. */
  readonly mayLackColumns?: boolean;
}

export interface TableFormat<T extends OpenedTable = OpenedTable> {
  /** Options that would have no effect on it, and what to call it in the message that refuses them. */
  readonly refuses: readonly (readonly [options: readonly (keyof ReadOptions)[], what: string])[];
  open(request: OpenRequest): Promise<T>;
  /** The columns that could be decided, by index. */
  decide?(table: T, request: DecideRequest): Promise<Map<number, TableColumn>>;
  scan(table: T, request: ScanRequest): Source<ColumnBatch>;
}
