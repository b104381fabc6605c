// In a sort, a record is the lengths of its key and payload (32 bits each), the key and the payload.
// Its output is seven words: the end of the page, its limit, the number of records, the most wanted, and lists of
// where each record's key starts, its key ends and its payload ends.
import { copy, firstDifference, leadingBytes, reversed, setWord, wordAt } from './memory';

export const RECORD_HEADER: u32 = 8;

// @inline
export function recordBytes(record: u32): u32 {
  return RECORD_HEADER + load<u32>(record) + load<u32>(record, 4);
}

/** Eight bytes of a key from `depth`, padded with zeros, as a number that compares as they do. */
// @inline
export function keyWord(record: u32, depth: u32): u64 {
  return reversed(leadingBytes(record + RECORD_HEADER + depth, load<u32>(record) - depth));
}

/** Negative, zero or positive. No key is a proper prefix of another. */
export function compareKeys(a: u32, b: u32): i32 {
  const length = min(load<u32>(a), load<u32>(b));
  const at = firstDifference(a + RECORD_HEADER, b + RECORD_HEADER, length);
  return at >= length ? 0 : i32(load<u8>(a + at, RECORD_HEADER)) - i32(load<u8>(b + at, RECORD_HEADER));
}

/** Appends a record to the output, unless that is full. The first always goes in: the caller leaves room for it. */
// @inline
export function emit(output: u32, record: u32): bool {
  const at = wordAt(output, 0);
  const count = wordAt(output, 2);
  const size = recordBytes(record);
  if (count === wordAt(output, 3) || (count > 0 && at + size > wordAt(output, 1))) return false;
  setWord(wordAt(output, 4), count, at + RECORD_HEADER);
  setWord(wordAt(output, 5), count, at + RECORD_HEADER + load<u32>(record));
  setWord(wordAt(output, 6), count, at + size);
  setWord(output, 0, copy(record, size, at));
  setWord(output, 2, count + 1);
  return true;
}
