// Columns that showed no value in the sample: looking further for one, and meeting one that was not found in time.

import { clamp } from '../../base/clamp.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Task } from '../../execution/task.js';
import type { SampledInput } from '../../storage/one-shot.js';
import { suspendedInput } from '../../storage/one-shot.js';
import { TextInput } from '../../storage/text-input.js';
import type { ColumnUse, DecideRequest } from '../format.js';
import type { TextSegment } from './scan-buffer.js';
import { samplingTask } from './splits.js';

/** Once each column has shown a value, so many more rows of a file are looked at, as a sample would. */
const FURTHER_ROWS = 10_000;
/** What is looked at in a pipe waits in memory. */
const PIPE_BYTES = { least: 4 * 2 ** 20, most: 64 * 2 ** 20 };

/** How one format looks for the first values of some columns. */
export interface ValueSearch<F extends SampledInput> {
  /** Where a file's rows start in its text, and on which line; or undefined if it has none of the columns. */
  startOf(file: F): { dataOffset: number; linesBefore: number } | undefined;
  /** Looks at rows, and yields what it has gone through. */
  scan(segment: TextSegment, file: F): AsyncIterable<{ readonly length: number }>;
  hasFoundAll(): boolean;
  /** Whether it has met a word such as `NA`, which is null or text as later values decide. */
  hasFoundNullWord(): boolean;
}

/** Reads the files from their start for as long as the search needs. Says whether it saw every row. */
export async function searchForValues<F extends SampledInput>(
  files: readonly F[],
  search: ValueSearch<F>,
  { waits, rows: wanted, settings, task }: DecideRequest,
): Promise<boolean> {
  let rows = 0;
  let last = Infinity;
  let isComplete = true;
  for (const file of files) {
    const start = search.startOf(file);
    if (!start) continue;
    const isPipe = file.handle !== undefined;
    isComplete &&= !isPipe;
    const text =
      file.handle === undefined
        ? await TextInput.open(file.input, settings.encoding, task)
        : suspendedInput(file.handle);
    if (!text) continue;
    const most = clamp(task.budget.bytes / 4, PIPE_BYTES.least, PIPE_BYTES.most);
    const chunks = isPipe
      ? text.preview(start.dataOffset, most, waits, task.signal)
      : text.chunks(start.dataOffset, samplingTask(task));
    const segment = {
      name: text.name,
      encoding: text.encoding,
      chunks,
      partial: isPipe,
      linesBefore: () => start.linesBefore,
    };
    for await (const { length } of search.scan(segment, file)) {
      rows += length;
      if (search.hasFoundAll()) last = Math.min(last, isPipe ? rows : rows + FURTHER_ROWS);
      if (rows >= last || (rows >= wanted && !search.hasFoundNullWord())) return false;
    }
  }
  return isComplete;
}

/**
 * For a pipe's column that is being read as text, and whose first value turns out to be something else. A result that
 * was computed from it would be wrong; one that only shows it has the value as text.
 */
export function reportLateValue(where: string, name: string, value: unknown, use: ColumnUse, task: Task): void {
  const problem = `${where}: column \`${name}\` holds ${preview(value)}, but the first rows had no value to tell its type by`;
  const advice = `Give its type with ${optionName('schema')}`;
  if (use.isComputed) throw new SpillwayError('AMBIGUOUS_VALUE', `${problem}. ${advice}`);
  task.warn(`${problem}, so it is read as text. ${advice}`);
}
