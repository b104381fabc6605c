// Sort keys: bytes that compare as the rows do. A null is all zeros or all ones, which no value starts with.
import {
  BYTES,
  bitsOf,
  COLUMN_BYTES,
  endAt,
  flagOf,
  isNull,
  kindOf,
  LONGS,
  nullByte,
  numberAt,
  restAt,
  startAt,
  TEXTS,
  WITH_REST,
} from './columns';
import { reversed, setWord } from './memory';

/** As `encodeRows`. A column of any other kind holds bytes that are in order already. */
export function encodeOrder(columns: u32, end: u32, count: u32, offsets: u32, output: u32): void {
  let at = output;
  for (let row: u32 = 0; row < count; row++) {
    for (let column = columns; column < end; column += COLUMN_BYTES) {
      const kind = kindOf(column);
      if (isNull(column, row)) {
        v128.store(at, i8x16.splat(i8(nullByte(column))));
        at += kind <= WITH_REST ? 8 : 1;
      } else if (kind <= WITH_REST) {
        at = writeNumber(at, column, row);
      } else {
        at = kind === BYTES ? writeEscaped(at, column, row) : writeBytes(at, column, row);
      }
    }
    setWord(offsets, row + 1, at - output);
  }
}

// @inline
function writeNumber(at: u32, column: u32, row: u32): u32 {
  const value = numberAt(column, row);
  const bits: i64 = value === 0 ? 0 : bitsOf(value);
  const flip = -i64(flagOf(column));
  store<u64>(at, reversed(bits ^ ((bits >> 63) | i64.MIN_VALUE) ^ flip));
  // Whether the rest follows depends on the double alone, so that equal doubles have fields of equal length.
  const hasRest = kindOf(column) === WITH_REST || (kindOf(column) === LONGS && abs(value) > f64.MAX_SAFE_INTEGER);
  if (!hasRest) return at + 8;
  store<u32>(at, bswap<u32>(restAt(column, row) ^ i32.MIN_VALUE ^ i32(flip)), 8);
  return at + 12;
}

/** As text is written, but the four highest bytes have no room above them, and so follow 0xFE as they are. */
function writeEscaped(output: u32, column: u32, row: u32): u32 {
  const flip = -flagOf(column);
  const end = endAt(column, row);
  let at = output;
  for (let source = startAt(column, row); source < end; source++) {
    const byte = u32(load<u8>(source));
    if (byte >= 0xfc) store<u8>(at++, 0xfe ^ flip);
    store<u8>(at++, (byte >= 0xfc ? byte : byte + 2) ^ flip);
  }
  store<u8>(at, 1 ^ flip);
  return at + 1;
}

/** UTF-8 has no byte above 0xF4, so adding two to each frees 0 and 0xFF for null and 1 for the end. */
// @inline
function writeBytes(at: u32, column: u32, row: u32): u32 {
  const isText = u32(kindOf(column) === TEXTS);
  const flip = -flagOf(column);
  const start = startAt(column, row);
  const length = endAt(column, row) - start;
  for (let done: u32 = 0; done < length; done += 16) {
    const raised = i8x16.add(v128.load(start + done), i8x16.splat(i8(isText << 1)));
    v128.store(at + done, v128.xor(raised, i32x4.splat(flip)));
  }
  store<u8>(at + length, 1 ^ flip);
  return at + length + isText;
}
