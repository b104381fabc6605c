// Drives the kernel over a segment: finds rows, slices the wanted fields and deals with bad rows.

import { BATCH_BYTES } from '../../base/batches.js';
import { preview, SpillwayError } from '../../base/errors.js';
import { optionName } from '../../base/option-rules.js';
import type { Reservation } from '../../execution/budget.js';
import { BatchPicker } from '../../vectors/selection.js';
import { type ColumnBatch, sliceBatch } from '../../vectors/vector.js';
import type { ReadSettings } from '../options.js';
import { type BadRows, plural, type RowFault } from '../text/bad-rows.js';
import type { TextKernel } from '../text/kernel.js';
import { isBreak, recordTooLong, ScanBuffer, type TextSegment } from '../text/scan-buffer.js';
import { type Dialect, quoteByte } from './dialect.js';
import type { RowShape } from './head.js';
import { QuoteState } from './quote-state.js';
import type { ColumnReader, RowReporter } from './reader-context.js';
import { ReaderContext } from './reader-context.js';

const MOST_ROWS = 16_384;
const MOST_CELLS = BATCH_BYTES / 8;
/** A cell's place in the table of rows, its slice, its null masks, its value and its rest. */
const CELL_BYTES = 34;
const LONG_RECORD = 4096;
/** Long records are scanned again with each chunk, until that adds up to this many times the text. */
const MOST_RESCANS = 8;
/** Each quote that is left open has the lines after it read again. A file made of those must not take forever. */
const MOST_REREAD_BYTES = 2 ** 29;

export interface ScanPlan extends RowShape {
  readonly settings: ReadSettings;
  /** Each field's position, or -1 for one that the file lacks, and its reader. */
  readonly columns: readonly { position: number; reader(context: ReaderContext): ColumnReader }[];
}

interface Field {
  /** Its place in the kernel's table of rows, or -1. */
  readonly slot: number;
  readonly starts: number;
  readonly ends: number;
  readonly nulls: number;
}

const QUOTE_ADVICE = `Set ${optionName('quote')} to '' if quotes are ordinary text, or ${optionName('escape')} if they are escaped`;

function useDialect(kernel: TextKernel, dialect: Dialect): void {
  kernel.call.setDialect(dialect.delimiter.charCodeAt(0), quoteByte(dialect), dialect.trim);
}

export class CsvScanner implements RowReporter {
  readonly buffer: ScanBuffer;
  private readonly mostRows: number;
  private readonly slots: number;
  private readonly table: number;
  private readonly odd: number;
  private readonly fields = new Map<number, Field>();
  private readonly readers: { field: Field; read: ColumnReader }[];
  private readonly picker = new BatchPicker();
  /** What is wrong with rows of this batch. Null stands for a row that is passed over without a word. */
  private readonly faults = new Map<number, RowFault | SpillwayError | null>();
  /** A long record whose end has not come: how much of it has been searched, and how much followed by `quotes`. */
  private unfinished: { quotes: QuoteState; searched: number; followed: number } | undefined;
  private rescannedBytes = 0;
  private rereadBytes = 0;
  private watchesQuotes: boolean;

  constructor(
    private readonly kernel: TextKernel,
    segment: TextSegment,
    private readonly plan: ScanPlan,
    private readonly badRows: BadRows,
    reservation: Reservation,
  ) {
    const { dialect, width, settings, columns } = plan;
    // A field lies between the delimiter before it and its own.
    const positions = [...columns.map(({ position }) => position), ...(plan.hasFinalDelimiter ? [width - 1] : [])];
    const around = positions.flatMap((position) => [position - 1, position]).filter((index) => index >= 0);
    const wanted = [...new Set(around)].sort((a, b) => a - b);
    const slotOf = new Map(wanted.map((index, i) => [index, i]));
    this.mostRows = Math.min(MOST_ROWS, 8 * Math.ceil(MOST_CELLS / 8 / (columns.length + 1)));
    reservation.ensure(kernel.top + CELL_BYTES * this.mostRows * (columns.length + 1));
    // Files with these delimiters are often written with no quoting at all.
    this.watchesQuotes = /^[\t|]$/.test(dialect.delimiter) && !settings.isQuoteGiven;
    this.slots = wanted.length + 2;
    this.table = kernel.allocate(4 * this.slots * (this.mostRows + 1));
    this.odd = kernel.allocate(8 * this.mostRows);
    const list = kernel.store(Int32Array.from([...wanted, 2 ** 31 - 1]));
    useDialect(kernel, dialect);
    const shortest = settings.skipEmptyRows ? 3 * width : 0;
    kernel.call.setRowShape(width, list, this.table, this.slots, this.odd, shortest, settings.maxRecordSize);
    const context = new ReaderContext(kernel, this.mostRows, settings);
    this.readers = columns.map(({ position, reader }) => ({
      field: this.fieldAt(position, slotOf.get(position) ?? -1),
      read: reader(context),
    }));
    if (plan.hasFinalDelimiter) this.fieldAt(width - 1, slotOf.get(width - 1) ?? -1);
    this.buffer = new ScanBuffer(kernel, segment, reservation);
  }

  private fieldAt(position: number, slot: number): Field {
    const array = (itemBytes: number): number => this.kernel.allocate(itemBytes * this.mostRows);
    const field = this.fields.get(position) ?? { slot, starts: array(4), ends: array(4), nulls: array(1) };
    this.fields.set(position, field);
    return field;
  }

  /** The batches of whole rows that are in the buffer. */
  *batches(): Generator<ColumnBatch> {
    const { buffer, kernel } = this;
    while (!this.isStillUnfinished()) {
      const rows = kernel.call.scanRows(buffer.start, buffer.end, buffer.limit, this.mostRows);
      const badQuoteAt = kernel.call.badQuoteAt.value;
      buffer.start = kernel.call.stoppedAt.value;
      if (rows > 0) yield* this.withoutBadRows(this.read(rows));
      if (buffer.start >= buffer.limit) return;
      if (rows === this.mostRows) continue;
      if (badQuoteAt && (yield* this.recover(badQuoteAt, 'text follows a closing quote'))) continue;
      this.checkLength();
      const isOpen = buffer.finished && buffer.start < buffer.end;
      if (isOpen && (yield* this.recover(buffer.end, 'a quote is never closed'))) continue;
      if (buffer.end - buffer.start > LONG_RECORD && !badQuoteAt) {
        this.unfinished = {
          quotes: new QuoteState(this.plan.dialect),
          searched: buffer.end - buffer.start,
          followed: 0,
        };
      }
      return;
    }
    this.checkLength();
  }

  private isStillUnfinished(): boolean {
    const { unfinished, buffer } = this;
    if (!unfinished) return false;
    const record = this.kernel.bytes.subarray(buffer.start, buffer.end);
    const hasBreak = this.kernel.call.countLines(buffer.start + unfinished.searched, buffer.end) > 0;
    unfinished.searched = record.length;
    if (!hasBreak && !buffer.finished && record.length <= this.plan.settings.maxRecordSize) return true;
    const mayRescan = this.rescannedBytes < MOST_RESCANS * (buffer.offset + record.length) && unfinished.followed === 0;
    if (mayRescan) this.rescannedBytes += record.length;
    if (buffer.finished || mayRescan || unfinished.quotes.finishesRecord(record.subarray(unfinished.followed)))
      this.unfinished = undefined;
    unfinished.followed = record.length;
    return this.unfinished !== undefined;
  }

  private checkLength(): void {
    const { buffer } = this;
    const { maxRecordSize } = this.plan.settings;
    if (buffer.end - buffer.start <= maxRecordSize) return;
    const quotes = new QuoteState(this.plan.dialect);
    quotes.advance(this.kernel.bytes.subarray(buffer.start, buffer.end));
    throw recordTooLong(buffer.where(buffer.start), maxRecordSize, quotes.isQuoted ? 'A quote may be left open. ' : '');
  }

  /**
   * Takes the first line of a record whose quotes go wrong at `faultAt` for a bad row, which is mended if it fits with
   * its quotes read as ordinary text. Returns false if the end of the line is yet to come.
   */
  private *recover(faultAt: number, reason: string): Generator<ColumnBatch, boolean> {
    const { buffer, kernel } = this;
    const { dialect } = this.plan;
    const { start } = buffer;
    let end = start;
    while (end < buffer.end && !isBreak(kernel.bytes[end])) end++;
    if (end === buffer.end) return false;
    this.rereadBytes += Math.max(0, faultAt - end - LONG_RECORD);
    if (this.rereadBytes > MOST_REREAD_BYTES) {
      throw new SpillwayError('BAD_ROW', `${buffer.where(start)}: too many quotes are left open. ${QUOTE_ADVICE}`);
    }
    useDialect(kernel, { ...dialect, quote: '' });
    const mendable = kernel.call.scanRows(start, end + 1, end + 1, 1) === 1 && kernel.call.oddRows.value === 0;
    const fault: RowFault = { code: 'BAD_ROW', reason: () => reason, advice: QUOTE_ADVICE, mendable };
    if (this.badRows.keeps(fault, buffer.lineAt(start), () => buffer.text(start, end)))
      yield* this.withoutBadRows(this.read(1));
    useDialect(kernel, dialect);
    buffer.start = end;
    return true;
  }

  /** Where a row of this batch starts and ends. */
  private span(row: number): [start: number, end: number] {
    const slots = this.kernel.ints(this.table + 4 * this.slots * row, this.slots);
    return [slots[0] + 1, slots[this.slots - 1]];
  }

  where(row: number): string {
    return this.buffer.where(this.span(row)[0]);
  }

  report(row: number, fault: RowFault): void {
    if (!this.faults.has(row)) this.faults.set(row, fault);
  }

  private read(rows: number): ColumnBatch {
    const { kernel } = this;
    const odd = kernel.ints(this.odd, 2 * kernel.call.oddRows.value);
    for (let i = 0; i < odd.length; i += 2) this.checkRow(odd[i], odd[i + 1]);
    let { spare } = this.buffer;
    for (const { slot, starts, ends, nulls } of this.fields.values()) {
      if (slot >= 0) {
        spare = kernel.call.sliceFields(slot, rows, starts, ends, nulls, spare);
      } else {
        for (const list of [starts, ends]) kernel.ints(list, rows).fill(0);
        kernel.mask(nulls, rows).fill(1);
      }
      // The fields of a ragged row may be shifted, so readers see them only if the row is to be kept.
      if (this.plan.settings.onBadRow !== 'pad') for (const row of this.faults.keys()) kernel.bytes[nulls + row] = 1;
    }
    if (this.plan.hasFinalDelimiter) this.checkFinalFields(rows);
    if (this.watchesQuotes && kernel.call.sawQuote.value) this.checkJoinedLines(rows);
    const columns = this.readers.map(({ field, read }) => read([rows, field.starts, field.ends, field.nulls], this));
    return { length: rows, columns };
  }

  private checkFinalFields(rows: number): void {
    const field = this.fields.get(this.plan.width - 1) as Field;
    if (!this.kernel.call.hasMark(rows, field.nulls, 0)) return;
    const [starts, ends] = [this.kernel.ints(field.starts, rows), this.kernel.ints(field.ends, rows)];
    const reason = (): string => 'it has a value after its last column, where the first rows end with a delimiter';
    for (let row = 0; row < rows; row++) {
      if (this.buffer.text(starts[row], ends[row]).trim() !== '')
        this.report(row, { code: 'BAD_ROW', reason, mendable: true });
    }
  }

  /** Warns of a quoted field that takes in lines which would each be a whole row. */
  private checkJoinedLines(rows: number): void {
    const { dialect, width } = this.plan;
    const { countLines } = this.kernel.call;
    if (countLines(this.span(0)[0], this.span(rows - 1)[1]) < rows) return;
    for (let row = 0; row < rows && this.watchesQuotes; row++) {
      if (countLines(...this.span(row)) === 0) continue;
      const lines = this.buffer.text(...this.span(row)).split(/[\r\n]+/);
      if (lines.some((line) => line.split(dialect.delimiter).length !== width)) continue;
      this.watchesQuotes = false;
      const advice = `Set ${optionName('quote')} to '' if quotes are ordinary text, or to '"' if they are not`;
      this.badRows.warn(
        `${this.where(row)}: quotes join ${lines.length} lines into one row, though each could be a row. ${advice}`,
      );
    }
  }

  private checkRow(row: number, count: number): void {
    const { width, dialect, settings } = this.plan;
    const [start, end] = this.span(row);
    if (end - start > settings.maxRecordSize) {
      this.faults.set(row, recordTooLong(this.buffer.where(start), settings.maxRecordSize));
      return;
    }
    const text = this.buffer.text(start, end);
    const content = settings.skipEmptyRows ? text.replaceAll(dialect.delimiter, '') : text;
    if ((count === 1 || settings.skipEmptyRows) && /^[ \t]*$/.test(content)) {
      this.faults.set(row, null);
    } else if (count !== width) {
      const reason = (): string => `expected ${plural(width, 'field')} but found ${count}, in ${preview(text)}`;
      const isAtTop = this.buffer.lineAt(start) <= 3;
      const advice = isAtTop ? `Check ${optionName('delimiter')} and ${optionName('skipLines')}` : undefined;
      this.faults.set(row, { code: 'BAD_ROW', reason, advice, mendable: true });
    }
  }

  /** The batch without its bad rows. When one fails the job, the rows before it still come out first. */
  private *withoutBadRows(batch: ColumnBatch): Generator<ColumnBatch> {
    if (this.faults.size === 0) return yield batch;
    const kept = new Int32Array(batch.length);
    let count = 0;
    let failure: unknown;
    try {
      for (let row = 0; row < batch.length; row++) if (this.keeps(row)) kept[count++] = row;
    } catch (error) {
      failure = error;
    }
    this.faults.clear();
    this.badRows.flush();
    if (count > 0)
      yield kept[count - 1] === count - 1 ? sliceBatch(batch, 0, count) : this.picker.pick(batch, kept, count);
    if (failure) throw failure;
  }

  private keeps(row: number): boolean {
    const fault = this.faults.get(row);
    if (fault instanceof SpillwayError) throw fault;
    if (!fault) return fault === undefined;
    const [start, end] = this.span(row);
    return this.badRows.keeps(fault, this.buffer.lineAt(start), () => this.buffer.text(start, end));
  }
}
