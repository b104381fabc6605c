// Writes the rows of a column batch as CSV or JSON. Every position is an address in this module's memory.
import { writeCsvString, writeJsonString } from './strings';
import { writeBoolean, writeDate, writeDecimal, writeDouble, writeOffset, writeTimestamp, writeWhole } from './values';

// How a column is written; 6 is for timestamps, and 0 for none. src/sinks/text/row-writer.ts has these and the layout.
const WHOLE = 1;
const DOUBLE = 2;
const STRING = 3;
const BOOLEAN = 4;
const DATE = 5;
const DECIMAL = 7;

// A column is nine words: its way; the text before it and the text for null, each as an address and a length; its
// null mask or 0; its values, or the starts of its strings; their ends; and what to add to those.
const WAY = 0;
const BEFORE = 4;
const NULL_TEXT = 12;
const NULLS = 20;
const VALUES = 24;
const ENDS = 28;
const SHIFT = 32;
// For timestamps the last two are their nanoseconds and their offsets from UTC, each 0 if there are none.
const RESTS = ENDS;
const OFFSETS = SHIFT;
// For decimals the last is their scale.
const SCALE = SHIFT;
const COLUMN_BYTES = 36;

/** Where the last call stopped: at a cell that is left to the caller, or at the start of a row if the column is -1. */
export let stoppedRow = 0;
export let stoppedColumn = 0;

export function freeMemory(): usize {
  return __heap_base;
}

function word(address: usize): usize {
  return load<u32>(address);
}

/** Copies the text whose address and length are at `literal`. */
// @inline
function writeLiteral(at: usize, literal: usize): usize {
  const start = word(literal);
  const length = word(literal + 4);
  v128.store(at, v128.load(start));
  for (let done: usize = 16; done < length; done += 16) v128.store(at + done, v128.load(start + done));
  return at + length;
}

/** Puts quotes around what was written from `at + 1` to `end`, unless that is 0. */
function inQuotes(at: usize, end: usize): usize {
  if (!end) return 0;
  store<u8>(at, 34);
  store<u8>(end, 34);
  return end + 1;
}

function writeInstant(at: usize, ms: f64, column: usize, row: usize, isJson: bool): usize {
  const rests = word(column + RESTS);
  const offsets = word(column + OFFSETS);
  const offset = offsets ? load<i32>(offsets + (row << 2)) : 0;
  const end = writeTimestamp(at, ms + f64(offset), rests ? u32(load<f64>(rests + (row << 3))) : 0, isJson ? 84 : 32);
  if (!end) return 0;
  if (offsets) return writeOffset(end, offset);
  store<u8>(end, 90);
  return end + usize(isJson);
}

function writeTime(at: usize, x: f64, column: usize, row: usize, isJson: bool): usize {
  const start = at + usize(isJson);
  const end = load<i32>(column, WAY) === DATE ? writeDate(start, x) : writeInstant(start, x, column, row, isJson);
  return isJson ? inQuotes(at, end) : end;
}

// @inline
function writeCell(at: usize, column: usize, row: usize, delimiter: u8, isAlone: bool): usize {
  const way = load<i32>(column, WAY);
  if (way === STRING) {
    const start = word(word(column + VALUES) + (row << 2)) + word(column + SHIFT);
    const end = word(word(column + ENDS) + (row << 2)) + word(column + SHIFT);
    if (!delimiter) return inQuotes(at, writeJsonString(at + 1, start, end));
    // A line of nothing but spaces would be taken for an empty one, and `\N` for null.
    return isAlone && start < end && (load<u8>(start) <= 32 || load<u8>(start) === 92)
      ? 0
      : writeCsvString(at, start, end, delimiter);
  }
  if (!way) return 0;
  const x = load<f64>(word(column + VALUES) + (row << 3));
  if (way === WHOLE) return writeWhole(at, x);
  if (way === DOUBLE) return writeDouble(at, x);
  if (way === DECIMAL) return writeDecimal(at, x, word(column + SCALE));
  return way === BOOLEAN ? writeBoolean(at, x) : writeTime(at, x, column, row, !delimiter);
}

/**
 * Writes from column `first` of `row`, until `rows` are done, a row ends past `limit` or a cell is left to the caller.
 * After the `count` columns comes one more, whose text before it ends a row. `delimiter` is 0 for JSON.
 */
export function writeRows(
  columns: usize,
  count: i32,
  delimiter: u8,
  row: i32,
  first: i32,
  rows: i32,
  at: usize,
  limit: usize,
): usize {
  const last = columns + usize(count) * COLUMN_BYTES;
  let column = columns + usize(first) * COLUMN_BYTES;
  while (true) {
    at = writeLiteral(at, column + BEFORE);
    if (column === last) {
      column = columns;
      if (++row < rows && at < limit) continue;
      stoppedColumn = -1;
      break;
    }
    const nulls = word(column + NULLS);
    const isNull = nulls && load<u8>(nulls + row);
    const end = isNull ? writeLiteral(at, column + NULL_TEXT) : writeCell(at, column, row, delimiter, count === 1);
    if (!end) {
      stoppedColumn = i32((column - columns) / COLUMN_BYTES);
      break;
    }
    at = end;
    column += COLUMN_BYTES;
  }
  stoppedRow = row;
  return at;
}
