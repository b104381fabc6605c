// Reads the rows of a CSV file whose head is known.

import type { Task } from '../../execution/task.js';
import type { TextInput } from '../../storage/text-input.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import type { ReadSettings } from '../options.js';
import { BadRows } from '../text/bad-rows.js';
import { textKernels } from '../text/kernel.js';
import type { TextSegment } from '../text/scan-buffer.js';
import { leastChunkBytes, rangeSegment, type TextSplit, wholeSegment } from '../text/splits.js';
import { isNative } from './dialect.js';
import type { CsvHead } from './head.js';
import { rowShape } from './head.js';
import { recordStart } from './quote-state.js';
import { CsvScanner, type ScanPlan } from './scanner.js';
import { TRANSCODED, transcode } from './transcode.js';

/** Reads the rows of a segment. `onEnd` is told how far into it the first record of the next split starts. */
export async function* scanCsv(
  segment: TextSegment,
  plan: ScanPlan,
  task: Task,
  onEnd?: (offset: number) => void,
): AsyncGenerator<ColumnBatch> {
  const { dialect, settings } = plan;
  const kernel = textKernels.acquire();
  const badRows = new BadRows(segment.name, settings, task);
  const reservation = task.budget.reserveFixed('CSV reader');
  const scanner = isNative(dialect)
    ? new CsvScanner(kernel, segment, plan, badRows, reservation)
    : new CsvScanner(
        kernel,
        transcode(segment, dialect, settings.maxRecordSize, task),
        { ...plan, dialect: TRANSCODED },
        badRows,
        reservation,
      );
  let isLent = false;
  try {
    for await (const _ of scanner.buffer.fills()) {
      for (const batch of scanner.batches()) {
        task.counters.rows += batch.length;
        isLent = true;
        yield batch;
        isLent = false;
      }
    }
    onEnd?.(scanner.buffer.offset);
  } finally {
    // A consumer that stops early may still be looking at the last batch.
    if (!isLent) textKernels.release(kernel);
    reservation.release();
    badRows.close();
  }
}

export class CsvSplitReader {
  /** Per file, the end of the last split read here and the record after it, beyond which no search need go back. */
  private readonly lastEnds = new Map<number, { cut: number; next: number }>();

  constructor(private readonly settings: ReadSettings) {}

  /** `open` is used when the split is a whole input. */
  async *read(
    split: TextSplit,
    head: CsvHead,
    columns: ScanPlan['columns'],
    open: () => Promise<TextInput>,
    task: Task,
  ): AsyncGenerator<ColumnBatch> {
    const { settings } = this;
    const plan = { ...rowShape(head), settings, columns };
    const { input, range, file } = split;
    if (!range)
      return yield* scanCsv(
        wholeSegment(await open(), task, head.dataOffset, head.linesBefore, leastChunkBytes(columns.length)),
        plan,
        task,
      );
    const last = this.lastEnds.get(file);
    const known = last && last.cut <= range.start ? last.next : head.markBytes + head.dataOffset;
    const start = recordStart(input, range, known, head.dialect, settings.maxRecordSize);
    const remember = (offset: number): unknown =>
      offset > 0 && this.lastEnds.set(file, { cut: range.end, next: start + offset });
    yield* scanCsv(await rangeSegment(split, start, task), plan, task, remember);
  }
}
