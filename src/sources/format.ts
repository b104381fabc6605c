// What a file format has to provide to be read as a table.

import type { Task } from '../execution/task.js';
import type { Input } from '../storage/inputs.js';
import type { TextInput } from '../storage/text-input.js';
import type { Field } from '../types/data-type.js';
import type { ColumnBatch } from '../vectors/vector.js';
import type { ReadOptions, ReadSettings } from './options.js';
import type { Source } from './source.js';

export interface ColumnRequest {
  readonly index: number;
  /** CSV only: the field's text as it was read, with no type check, and null only where it is empty and unquoted. */
  readonly asText?: boolean;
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

/** Opened files, as plain data. Each format adds what it needs to read them. */
export interface OpenedTable {
  readonly columns: readonly (Omit<Field, 'nullable'> & Partial<Field>)[];
}

export interface TableFormat<T extends OpenedTable = OpenedTable> {
  /** Options that would have no effect on it, and what to call it in the message that refuses them. */
  readonly refuses: readonly (readonly [options: readonly (keyof ReadOptions)[], what: string])[];
  open(request: OpenRequest): Promise<T>;
  scan(table: T, request: ScanRequest): Source<ColumnBatch>;
}
