// What the scanner and the readers of its columns agree on.

import type { Vector } from '../../vectors/vector.js';
import type { ReadSettings } from '../options.js';
import type { RowFault } from '../text/bad-rows.js';
import type { FieldSlices, TextKernel } from '../text/kernel.js';
import { NULL_WORDS } from '../text/value-parsers.js';

/** What a reader may ask and tell about the rows of a batch. */
export interface RowReporter {
  where(row: number): string;
  report(row: number, fault: RowFault): void;
}

/** Turns the text of one field, for a batch of rows, into a vector. */
export type ColumnReader = (texts: FieldSlices, scan: RowReporter) => Vector;

/** Nulls the rows that hold one of `words`, of those marked `among`. */
class NullWords {
  /** Each word's address and length. */
  private readonly stored: [number, number][];

  constructor(
    private readonly kernel: TextKernel,
    words: readonly string[],
  ) {
    this.stored = words.map((word) => [kernel.store(Buffer.from(word)), Buffer.byteLength(word)]);
  }

  mark([rows, starts, ends, nulls]: FieldSlices, among: number): void {
    const { call } = this.kernel;
    for (const [address, length] of this.stored) {
      if (!call.hasMark(rows, nulls, among)) return;
      call.markNulls(rows, starts, ends, nulls, among, address, length);
    }
  }
}

/** What the column readers of one scan share. With thousands of columns, a copy for each would add up. */
export class ReaderContext {
  /** The words of `nullValue`, which are null in any column; and without it, those that are null unless in text. */
  private readonly givenNulls: NullWords;
  readonly usualNulls: NullWords;

  constructor(
    readonly kernel: TextKernel,
    readonly mostRows: number,
    readonly settings: ReadSettings,
  ) {
    this.givenNulls = new NullWords(kernel, settings.nullValue ?? []);
    this.usualNulls = new NullWords(kernel, settings.nullValue ? [] : NULL_WORDS);
  }

  /** The field with `nullValue` applied to a copy of its null mask at `nulls`, since a field may be read twice. */
  withOwnNulls([rows, starts, ends, shared]: FieldSlices, nulls: number): FieldSlices {
    const texts: FieldSlices = [rows, starts, ends, nulls];
    this.kernel.bytes.copyWithin(nulls, shared, shared + rows);
    this.givenNulls.mark(texts, 0);
    return texts;
  }
}

/** Is shown each batch of a field, with what the kernel saw in it. */
export type BatchObserver = (texts: FieldSlices, saw: number, reporter: RowReporter) => void;
