// Snappy compression: greedy matching of four bytes through a hash table, within blocks of 64 KiB.
import { writeVarint } from './runs';

const BLOCK_BYTES: u32 = 65536;
const MAX_TABLE_BITS: u32 = 14;
const table = u32(memory.data(2 << MAX_TABLE_BITS));

// @inline
function writeLiteral(output: u32, from: u32, length: u32): u32 {
  const lengthBytes: u32 = length <= 60 ? 0 : length <= 256 ? 1 : 2;
  store<u8>(output, (lengthBytes === 0 ? length - 1 : 59 + lengthBytes) << 2);
  store<u16>(output, length - 1, 1);
  const at = output + 1 + lengthBytes;
  if (length <= 16) v128.store(at, v128.load(from));
  else memory.copy(at, from, length);
  return at + length;
}

// @inline
function writeMatch(output: u32, distance: u32, length: u32): u32 {
  let at = output;
  for (let left = length; left > 0; ) {
    const count = min<u32>(left, 64);
    left -= count;
    if (count >= 4 && count < 12 && distance < 2048) {
      store<u8>(at, 1 | ((count - 4) << 2) | ((distance >> 8) << 5));
      store<u8>(at, distance, 1);
      at += 2;
    } else {
      store<u8>(at, 2 | ((count - 1) << 2));
      store<u16>(at, distance, 1);
      at += 3;
    }
  }
  return at;
}

// @inline
function matchEnd(from: u32, distance: u32, end: u32): u32 {
  let at = from;
  for (; at < end; at += 8) {
    const difference = load<u64>(at) ^ load<u64>(at - distance);
    if (difference === 0) continue;
    at += u32(ctz(difference)) >> 3;
    break;
  }
  return min(at, end);
}

function compressBlock(start: u32, end: u32, output: u32): u32 {
  const bits = min(MAX_TABLE_BITS, max<u32>(8, 32 - clz(end - start)));
  memory.fill(table, 0, 2 << bits);
  let out = output;
  let literal = start;
  // The stride grows while nothing matches, so that data which does not compress is passed over quickly.
  let misses: u32 = 32;
  for (let at = start + 1; at + 4 <= end; ) {
    const word = load<u32>(at);
    const slot = table + 2 * ((word * 0x2c1b3c6d) >> (32 - bits));
    const candidate = start + load<u16>(slot);
    store<u16>(slot, at - start);
    if (load<u32>(candidate) !== word) {
      at += misses++ >> 5;
      continue;
    }
    if (at > literal) out = writeLiteral(out, literal, at - literal);
    literal = matchEnd(at + 4, at - candidate, end);
    out = writeMatch(out, at - candidate, literal - at);
    at = literal;
    misses = 32;
  }
  return literal < end ? writeLiteral(out, literal, end - literal) : out;
}

/** Returns the end of the output, which needs room for 64 bytes and 7/6 of the input. */
export function compressSnappy(input: u32, length: u32, output: u32): u32 {
  const end = input + length;
  let out = writeVarint(output, length);
  for (let at = input; at < end; at += BLOCK_BYTES) out = compressBlock(at, min(end, at + BLOCK_BYTES), out);
  return out;
}
