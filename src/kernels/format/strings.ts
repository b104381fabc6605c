// As in values.ts. Up to 16 bytes past a string are read, and ignored.

const QUOTE: u8 = 34;
const BACKSLASH: u8 = 92;

/** Copies text unless it has a quote, the delimiter or a line break. */
function copyPlain(at: usize, start: usize, end: usize, delimiter: u8): usize {
  const length = end - start;
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = v128.load(start + done);
    v128.store(at + done, bytes);
    const first = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(delimiter)));
    const second = v128.or(i8x16.eq(bytes, i8x16.splat(10)), i8x16.eq(bytes, i8x16.splat(13)));
    const found = i8x16.bitmask(v128.or(first, second));
    const plain = done + usize(ctz(found | 0x10000));
    if (plain >= length) break;
    if (found) return 0;
  }
  return at + length;
}

function writeQuoted(at: usize, start: usize, end: usize): usize {
  store<u8>(at++, QUOTE);
  while (start < end) {
    const bytes = v128.load(start);
    v128.store(at, bytes);
    const plain = min(usize(ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(QUOTE))) | 0x10000)), end - start);
    at += plain;
    start += plain;
    if (plain === 16 || start === end) continue;
    store<u16>(at, 0x2222);
    at += 2;
    start++;
  }
  store<u8>(at, QUOTE);
  return at + 1;
}

// @inline
export function writeCsvString(at: usize, start: usize, end: usize, delimiter: u8): usize {
  const plainEnd: usize = start === end ? 0 : copyPlain(at, start, end, delimiter);
  return plainEnd ? plainEnd : writeQuoted(at, start, end);
}

/** The letter that follows a backslash for `byte`, or 0 if it has none. */
function escapeLetter(byte: u8): u8 {
  if (byte >= 32) return byte;
  return byte === 10 ? 110 : byte === 13 ? 114 : byte === 9 ? 116 : 0;
}

/** Without its quotes, and at most twice as long. A string with a rare control character is left to the caller. */
export function writeJsonString(at: usize, start: usize, end: usize): usize {
  while (start < end) {
    const bytes = v128.load(start);
    v128.store(at, bytes);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
    const found = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(32))));
    const plain = min(usize(ctz(found | 0x10000)), end - start);
    at += plain;
    start += plain;
    if (plain === 16 || start === end) continue;
    const letter = escapeLetter(load<u8>(start++));
    if (!letter) return 0;
    store<u16>(at, u16(BACKSLASH) | (u16(letter) << 8));
    at += 2;
  }
  return at;
}
