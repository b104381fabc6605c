import {
  bitsOf,
  COLUMN_BYTES,
  endAt,
  flagOf,
  isNull,
  kindOf,
  nullByte,
  numberAt,
  restAt,
  startAt,
  TEXTS,
} from './columns';
import { copy, setWord } from './memory';

// As in src/shuffle/codecs/row-format.ts.
const INT32: u32 = 2;
const DOUBLE: u32 = 3;
const DOUBLE_AND_REST: u32 = 4;
const SMALL: u32 = 8;
const SMALL_LIMIT: u32 = 248;

/** Writes the rows one after another from `output`, and where each ends, as an offset, from `offsets[1]` on. */
export function encodeRows(columns: u32, end: u32, count: u32, offsets: u32, output: u32): void {
  let at = output;
  for (let row: u32 = 0; row < count; row++) {
    for (let column = columns; column < end; column += COLUMN_BYTES) {
      if (isNull(column, row)) {
        store<u8>(at++, nullByte(column));
      } else if (kindOf(column) === TEXTS) {
        const start = startAt(column, row);
        const length = endAt(column, row) - start;
        at = copy(start, length, writeInt(at, length));
      } else {
        at = writeNumber(at, column, row);
      }
    }
    setWord(offsets, row + 1, at - output);
  }
}

/** Both forms are written and the length is computed, as a branch here would often be mispredicted. */
// @inline
function writeInt(at: u32, value: u32): u32 {
  const isSmall = u32(value < SMALL_LIMIT);
  store<u8>(at, INT32 + (-isSmall & (SMALL - INT32 + value)));
  store<u32>(at, value, 1);
  return at + 5 - (isSmall << 2);
}

// @inline
function writeNumber(at: u32, column: u32, row: u32): u32 {
  const value = numberAt(column, row);
  const rest = restAt(column, row);
  // Adding 1.5 × 2^52 leaves a whole number in the low bits, with no conversion that could trap.
  const whole = i32(reinterpret<u64>(value + 6755399441055744.0));
  // In a key there is one zero; elsewhere -0 is kept as a double.
  const isWhole = reinterpret<u64>(f64(whole)) === reinterpret<u64>(value) || (value === 0 && flagOf(column) !== 0);
  if (isWhole && rest === 0) return writeInt(at, whole);
  store<u8>(at, rest === 0 ? DOUBLE : DOUBLE_AND_REST);
  store<u64>(at, bitsOf(value), 1);
  store<i32>(at, rest, 9);
  return at + (rest === 0 ? 9 : 13);
}
