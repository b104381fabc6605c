// From the text of a field to a vector. The kernel reads what it can; the rest is read here, one value at a time.
import { type DataType, widens } from '../../types/data-type.js';
import { numberVector, textVector } from '../../vectors/vector.js';
import type { ReadSettings } from '../options.js';
import { type FieldSlices, MASK_NULL, MASK_UNREAD, SAW, type TextKernel } from '../text/kernel.js';
import { badValue, type ColumnRule, NULL_WORDS, type ValueParser, valueParser } from '../text/value-parsers.js';
import type { ColumnReader } from './scanner.js';

const WHOLE_BITS: Partial<Record<DataType['kind'], number>> = { int: 31, long: 63, double: 53 };

/** Puts `words` in the kernel's memory, and returns what nulls the rows that hold one, of those marked `among`. */
export function nullMarker(kernel: TextKernel, words: readonly string[]): (texts: FieldSlices, among: number) => void {
  const stored = words.map((word) => [kernel.store(Buffer.from(word)), Buffer.byteLength(word)]);
  return (texts, among) => {
    for (const [address, length] of stored) {
      if (!kernel.bytes.subarray(texts[3], texts[3] + texts[0]).includes(among)) return;
      kernel.call.markNulls(...texts, among, address, length);
    }
  };
}

/** Gives a column a null mask of its own, since a field may be read twice, with `nullValue` applied. */
export function ownNulls(
  kernel: TextKernel,
  mostRows: number,
  nullValue: readonly string[] = [],
): (texts: FieldSlices) => FieldSlices {
  const nulls = kernel.allocate(mostRows);
  const markNulls = nullMarker(kernel, nullValue);
  return ([rows, starts, ends, shared]) => {
    const texts: FieldSlices = [rows, starts, ends, nulls];
    kernel.bytes.copyWithin(nulls, shared, shared + rows);
    markNulls(texts, 0);
    return texts;
  };
}

export function textReader(kernel: TextKernel, mostRows: number, nullValue?: readonly string[]): ColumnReader {
  const prepare = nullValue && ownNulls(kernel, mostRows, nullValue);
  return (field) => {
    const [rows, starts, ends, nulls] = prepare ? prepare(field) : field;
    const hasNulls = kernel.bytes.subarray(nulls, nulls + rows).includes(MASK_NULL);
    return textVector(
      kernel.bytes,
      kernel.ints(starts, rows),
      kernel.ints(ends, rows),
      hasNulls ? kernel.mask(nulls, rows) : null,
    );
  };
}

/** Leaves every row that is not null to be read in JS. */
export function markUnread(kernel: TextKernel, [rows, , , nulls]: FieldSlices): void {
  const mask = kernel.mask(nulls, rows);
  for (let row = 0; row < rows; row++) mask[row] ||= MASK_UNREAD;
}

/** The kernel's pass over a column, which returns what it saw. */
function quickPass(
  kernel: TextKernel,
  { type, style }: ColumnRule,
  settings: ReadSettings,
  values: number,
  rest: number,
): (texts: FieldSlices) => number {
  const { call } = kernel;
  const wholeBits = WHOLE_BITS[type.kind];
  if (wholeBits) {
    const point = type.kind === 'double' || widens(type) ? (style.decimal === ',' ? ',' : '.').charCodeAt(0) : 0;
    return (texts) => call.parseNumbers(...texts, values, rest, wholeBits, point);
  }
  if (type.kind === 'boolean') return (texts) => call.parseBooleans(...texts, values);
  const isIso = type.kind === 'date' ? !settings.dateFormat : type.kind === 'timestamp' && !settings.timestampFormat;
  if (isIso) return (texts) => call.parseTimes(...texts, values, type.kind === 'timestamp');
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

export function typedReader(
  kernel: TextKernel,
  mostRows: number,
  rule: ColumnRule,
  settings: ReadSettings,
): ColumnReader {
  const valuesAt = kernel.allocate(8 * mostRows);
  const restAt = rule.type.kind === 'long' ? kernel.allocate(8 * mostRows) : valuesAt;
  const prepare = ownNulls(kernel, mostRows, settings.nullValue);
  const markUsualNulls = nullMarker(kernel, settings.nullValue ? [] : NULL_WORDS);
  const pass = quickPass(kernel, rule, settings, valuesAt, restAt);
  let parse: ValueParser | undefined;
  return (field, scan) => {
    const texts = prepare(field);
    const [rows] = texts;
    const saw = pass(texts);
    const values = kernel.doubles(valuesAt, rows);
    let rest = saw & SAW.rest ? kernel.doubles(restAt, rows) : null;
    if (!(saw & (SAW.null | SAW.unread))) return numberVector(values, null, rest);
    const nulls = kernel.mask(texts[3], rows);
    if (saw & SAW.unread) {
      markUsualNulls(texts, MASK_UNREAD);
      visitUnread(kernel, texts, settings.nullValue ?? NULL_WORDS, (text, row) => {
        parse ??= valueParser(rule, settings);
        const value = parse(text);
        if (value === undefined) {
          scan.report(row, badValue(rule, text));
          return;
        }
        nulls[row] = 0;
        values[row] = Number(value);
        if (typeof value !== 'bigint') return;
        rest ??= kernel.doubles(restAt, rows).fill(0);
        rest[row] = Number(value - BigInt(values[row]));
      });
    }
    return numberVector(values, nulls.includes(MASK_NULL) ? nulls : null, rest);
  };
}
