// From the delimiters that a scan noted to the text of one column.
import { addressAt, NULL, setAddress } from './bytes';
import { isPadding, quote, rowBytes, sawDoubledQuote, sawQuote, table, trims } from './rows';

function hasQuote(start: usize, end: usize): bool {
  const quotes = i8x16.splat(quote);
  for (let at = start; at < end; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), quotes));
    if (found) return at + usize(ctz(found)) < end;
  }
  return false;
}

/** Copies text to `target` with each doubled quote made single, and returns the end of the copy. */
function undouble(start: usize, end: usize, target: usize): usize {
  const quotes = i8x16.splat(quote);
  while (start < end) {
    const bytes = v128.load(start);
    v128.store(target, bytes);
    const plain = usize(ctz(i8x16.bitmask(i8x16.eq(bytes, quotes)) | 0x10000));
    if (start + plain >= end) return target + end - start;
    const quoted = usize(plain < 16);
    target += plain + quoted;
    start += plain + 2 * quoted;
  }
  return target;
}

function slicePlainFields(cell: usize, stride: usize, rows: i32, starts: usize, ends: usize, nulls: usize): void {
  // Four rows at a time: the lists and the table have room for a multiple of four.
  for (let row = 0; row < rows; row += 4, cell += 4 * stride) {
    const first = v128.load64_lane(cell + stride, v128.load64_zero(cell), 1);
    const second = v128.load64_lane(cell + 3 * stride, v128.load64_zero(cell + 2 * stride), 1);
    const end = i32x4.shuffle(first, second, 1, 3, 5, 7);
    const start = i32x4.min_s(i32x4.add(i32x4.shuffle(first, second, 0, 2, 4, 6), i32x4.splat(1)), end);
    v128.store(starts + (usize(row) << 2), start);
    v128.store(ends + (usize(row) << 2), end);
    const isEmpty = u32(i32x4.bitmask(i32x4.eq(start, end)));
    store<u32>(nulls + row, (isEmpty * 0x204081) & 0x01010101);
  }
}

/**
 * Notes the text between the addresses in `slot` and the next slot of each row, without its quotes; an unquoted empty
 * field is null. Text that had doubled quotes is rewritten at `spare`. Returns where the spare room now starts.
 */
export function sliceFields(slot: i32, rows: i32, starts: usize, ends: usize, nulls: usize, spare: usize): usize {
  const stride = rowBytes;
  let cell = table + (usize(slot) << 2);
  if (!sawQuote && !trims) {
    slicePlainFields(cell, stride, rows, starts, ends, nulls);
    return spare;
  }
  for (let row = 0; row < rows; row++, cell += stride) {
    let end: usize = load<u32>(cell, 4);
    // A field that a short row lacks would start after its end.
    let start = min<usize>(load<u32>(cell) + 1, end);
    if (trims) {
      while (start < end && isPadding(load<u8>(start))) start++;
      while (start < end && isPadding(load<u8>(end - 1))) end--;
    }
    store<u8>(nulls + row, u8(start === end));
    if (start < end && load<u8>(start) === quote) {
      start++;
      end--;
      if (sawDoubledQuote && hasQuote(start, end)) {
        end = undouble(start, end, spare);
        start = spare;
        spare = end;
      }
    }
    setAddress(starts, row, start);
    setAddress(ends, row, end);
  }
  return spare;
}

/** Makes null each row whose mask holds `among` and whose text is the `length` bytes at `word`. */
export function markNulls(
  rows: i32,
  starts: usize,
  ends: usize,
  nulls: usize,
  among: u8,
  word: usize,
  length: usize,
): void {
  for (let row = 0; row < rows; row++) {
    if (load<u8>(nulls + row) !== among) continue;
    const start = addressAt(starts, row);
    if (addressAt(ends, row) - start !== length) continue;
    let same: usize = 0;
    while (same < length && load<u8>(start + same) === load<u8>(word + same)) same++;
    if (same === length) store<u8>(nulls + row, NULL);
  }
}

/** Whether any row's mask holds `mark`. */
export function hasMark(rows: i32, nulls: usize, mark: u8): bool {
  const marks = i8x16.splat(mark);
  for (let row = 0; row < rows; row += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(nulls + row), marks));
    if (found) return row + ctz(found) < rows;
  }
  return false;
}
