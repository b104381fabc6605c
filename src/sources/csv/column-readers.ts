// From the text of a field to a vector. The kernel reads what it can; the rest is read here, one value at a time.

import { type DataType, widens } from '../../types/data-type.js';
import type { Cell, NumberLayout } from '../../types/entry.js';
import type { Whole } from '../../types/longs.js';
import { joinLong } from '../../types/longs.js';
import { traitsOf } from '../../types/table.js';
import type { TimeZone } from '../../types/time-zones.js';
import { UTC } from '../../types/time-zones.js';
import { UnscaledOutput } from '../../vectors/decimal-vectors.js';
import type { TextVector } from '../../vectors/vector.js';
import { hasRest, numberVector, textVector, vectorKind } from '../../vectors/vector.js';
import type { ReadSettings } from '../options.js';
import { type FieldSlices, MASK_NULL, MASK_UNREAD, SAW, type TextKernel } from '../text/kernel.js';
import { badValue, type ColumnRule, NULL_WORDS, readingZone, valueParser } from '../text/value-parsers.js';
import type { BatchObserver, ColumnReader, ReaderContext, RowReporter } from './reader-context.js';

const KERNEL_DIGITS = 18;
const WHOLE_BITS: Partial<Record<DataType['kind'], number>> = { int: 31, long: 63, double: 53 };

/** With `isVerbatim`, `nullValue` is not applied. */
export function textReader(context: ReaderContext, isVerbatim: boolean = false): ColumnReader {
  const { kernel, mostRows, settings } = context;
  const nullsAt = settings.nullValue && !isVerbatim ? kernel.allocate(mostRows) : 0;
  // Views are slow to make, so they are kept until the kernel's memory grows.
  let views: TextVector | undefined;
  let mask: Uint8Array | undefined;
  return (field) => {
    const [rows, starts, ends, nulls] = nullsAt ? context.withOwnNulls(field, nullsAt) : field;
    if (views?.bytes !== kernel.bytes) {
      views = textVector(kernel.bytes, kernel.ints(starts, mostRows), kernel.ints(ends, mostRows));
      mask = undefined;
    }
    const hasNulls = kernel.call.hasMark(rows, nulls, MASK_NULL);
    if (hasNulls) mask ??= kernel.mask(nulls, mostRows);
    return textVector(views.bytes, views.starts, views.ends, hasNulls ? mask : null);
  };
}

/**
 * In a file of one column a null cannot be an empty field, so a bare `\N` is null there even in text. Other types
 * write it as `""`, which is null too in a column that `hasNoValue`.
 */
function loneTextReader(context: ReaderContext, hasNoValue: boolean): ColumnReader {
  const { kernel, mostRows } = context;
  const nullsAt = kernel.allocate(mostRows);
  const read = textReader(context, true);
  return (field, reporter) => {
    const texts = context.withOwnNulls(field, nullsAt);
    const [{ bytes }, starts, ends] = [kernel, kernel.ints(texts[1], texts[0]), kernel.ints(texts[2], texts[0])];
    for (let row = 0; row < texts[0]; row++) {
      const start = starts[row];
      const length = ends[row] - start;
      const isWord = length === 2 && bytes[start] === 92 && bytes[start + 1] === 78 && bytes[start - 1] !== 34;
      if (isWord || (hasNoValue && length === 0)) bytes[nullsAt + row] = MASK_NULL;
    }
    return read(texts, reporter);
  };
}

/** Leaves every row that is not null to be read in JS. */
export function markUnread(kernel: TextKernel, [rows, , , nulls]: FieldSlices): void {
  const mask = kernel.mask(nulls, rows);
  for (let row = 0; row < rows; row++) mask[row] ||= MASK_UNREAD;
}

/** The kernel reads a time that names no zone as if it were in UTC, and marks it. */
function timestampPass(
  kernel: TextKernel,
  mostRows: number,
  zone: TimeZone,
  valuesAt: number,
  restAt: number,
): (texts: FieldSlices) => number {
  const zonelessAt = zone === UTC ? 0 : kernel.allocate(mostRows);
  return (texts) => {
    const saw = kernel.call.parseTimes(...texts, valuesAt, restAt, zonelessAt, true);
    if (zone === UTC) return saw;
    const [values, zoneless] = [kernel.doubles(valuesAt, texts[0]), kernel.mask(zonelessAt, texts[0])];
    for (let row = 0; row < texts[0]; row++) if (zoneless[row]) values[row] = zone.toInstant(values[row]);
    return saw;
  };
}

/** The kernel's pass over a column, which returns what it saw. */
function quickPass(
  kernel: TextKernel,
  mostRows: number,
  { type, style }: ColumnRule,
  settings: ReadSettings,
  values: number,
  rest: number,
): (texts: FieldSlices) => number {
  const { call } = kernel;
  const mark = (style.decimal === ',' ? ',' : '.').charCodeAt(0);
  if (type.kind === 'decimal') {
    const precision = Math.min(type.precision, KERNEL_DIGITS);
    return (texts) => call.parseDecimals(...texts, values, rest, precision, type.scale, mark);
  }
  const wholeBits = WHOLE_BITS[type.kind];
  if (wholeBits) {
    const point = type.kind === 'double' || widens(type) ? mark : 0;
    return (texts) => call.parseNumbers(...texts, values, rest, wholeBits, point);
  }
  if (type.kind === 'boolean') return (texts) => call.parseBooleans(...texts, values);
  const isIso = type.kind === 'date' ? !settings.dateFormat : type.kind === 'timestamp' && !settings.timestampFormat;
  if (isIso && type.kind === 'date') return (texts) => call.parseTimes(...texts, values, 0, 0, false);
  if (isIso) return timestampPass(kernel, mostRows, readingZone(type, settings), values, rest);
  return (texts) => {
    markUnread(kernel, texts);
    return SAW.unread;
  };
}

/** Calls `visit` with the trimmed text of each unread row that is not a word for null, until it returns false. */
export function visitUnread(
  kernel: TextKernel,
  texts: FieldSlices,
  words: readonly string[],
  visit: (text: string, row: number) => unknown,
): void {
  const [rows] = texts;
  const starts = kernel.ints(texts[1], rows);
  const ends = kernel.ints(texts[2], rows);
  const mask = kernel.mask(texts[3], rows);
  for (let row = mask.indexOf(MASK_UNREAD); row >= 0; row = mask.indexOf(MASK_UNREAD, row + 1)) {
    const text = kernel.bytes.toString(undefined, starts[row], ends[row]).trim();
    mask[row] = MASK_NULL;
    if (text !== '' && !words.includes(text) && visit(text, row) === false) return;
  }
}

/** Reads the rows that the kernel left unread, and hands each cell to `keep`. */
type SlowReader = (texts: FieldSlices, reporter: RowReporter, keep: (cell: Cell, row: number) => void) => void;

function slowReader({ kernel, settings, usualNulls }: ReaderContext, rule: ColumnRule): SlowReader {
  const parse = valueParser(rule, settings);
  return (texts, reporter, keep) => {
    usualNulls.mark(texts, MASK_UNREAD);
    visitUnread(kernel, texts, settings.nullValue ?? NULL_WORDS, (text, row) => {
      const cell = parse(text);
      if (cell === undefined) return reporter.report(row, badValue(rule, text));
      kernel.bytes[texts[3] + row] = 0;
      return keep(cell, row);
    });
  };
}

/** The kernel reads the values of up to 18 digits, as most are, and they are then widened. */
function wideDecimalReader(context: ReaderContext, rule: ColumnRule): ColumnReader {
  const { kernel, mostRows, settings } = context;
  const [valuesAt, restAt, nullsAt] = [8, 8, 1].map((size) => kernel.allocate(size * mostRows));
  const pass = quickPass(kernel, mostRows, rule, settings, valuesAt, restAt);
  const readSlowly = slowReader(context, rule);
  const output = new UnscaledOutput(rule.type);
  return (field, reporter) => {
    const texts = context.withOwnNulls(field, nullsAt);
    const [rows] = texts;
    const saw = pass(texts);
    const values = output.start(rows, saw & (SAW.null | SAW.unread) ? kernel.mask(nullsAt, rows) : null);
    values.set(kernel.doubles(valuesAt, rows));
    const rest = saw & SAW.rest ? kernel.doubles(restAt, rows) : undefined;
    for (let row = 0; rest && row < rows; row++) output.set(row, joinLong(values[row], rest[row]));
    if (saw & SAW.unread) readSlowly(texts, reporter, (cell, row) => output.set(row, cell as Whole));
    return output.finish();
  };
}

/** The reader for any type that CSV can hold. */
export function typedReader(context: ReaderContext, rule: ColumnRule, observe?: BatchObserver): ColumnReader {
  if (vectorKind(rule.type) === 'number') return numberReader(context, rule, observe);
  if (rule.type.kind === 'decimal') return wideDecimalReader(context, rule);
  const read = rule.lone ? loneTextReader(context, rule.lone === 'no value') : textReader(context);
  if (!observe) return read;
  return (field, reporter) => {
    observe(field, SAW.value, reporter);
    return read(field, reporter);
  };
}

function numberReader(context: ReaderContext, rule: ColumnRule, observe?: BatchObserver): ColumnReader {
  const { kernel, mostRows, settings } = context;
  const valuesAt = kernel.allocate(8 * mostRows);
  const restAt = hasRest(rule.type) ? kernel.allocate(8 * mostRows) : valuesAt;
  const nullsAt = kernel.allocate(mostRows);
  const pass = quickPass(kernel, mostRows, rule, settings, valuesAt, restAt);
  const layout = traitsOf(rule.type).layout as NumberLayout;
  let readSlowly: SlowReader | undefined;
  let values = kernel.doubles(valuesAt, mostRows);
  return (field, scan) => {
    const texts = context.withOwnNulls(field, nullsAt);
    const [rows] = texts;
    const saw = pass(texts);
    observe?.(field, saw, scan);
    // Growth of the kernel's memory empties its views.
    if (values.length === 0) values = kernel.doubles(valuesAt, mostRows);
    let rest = saw & SAW.rest ? kernel.doubles(restAt, rows) : null;
    if (!(saw & (SAW.null | SAW.unread))) return numberVector(values, null, rest);
    const nulls = kernel.mask(nullsAt, rows);
    if (saw & SAW.unread) {
      readSlowly ??= slowReader(context, rule);
      readSlowly(texts, scan, (value, row) => {
        values[row] = layout.value(value);
        const extra = layout.rest?.(value);
        if (!extra) return;
        rest ??= kernel.doubles(restAt, rows).fill(0);
        rest[row] = extra;
      });
    }
    return numberVector(values, kernel.call.hasMark(rows, nullsAt, MASK_NULL) ? nulls : null, rest);
  };
}
