import { copy, wordAt } from './memory';

// As in src/shuffle/record-batch.ts.
const LONG_MARK: u32 = 255;
const LONG_HEADER: u32 = 13;

/**
 * Appends each record from `from` on to the open page of its target, if that is not negative. A page is three
 * words: its end, its limit and its number of records. Returns the row whose page is full, or `count`.
 */
export function packRecords(
  pages: u32,
  targets: u32,
  hashes: u32,
  keyStarts: u32,
  keyEnds: u32,
  starts: u32,
  ends: u32,
  from: u32,
  count: u32,
): u32 {
  for (let row = from; row < count; row++) {
    const target: i32 = wordAt(targets, row);
    if (target < 0) continue;
    const page = pages + target * 12;
    const key = wordAt(keyStarts, row);
    const keyLength = wordAt(keyEnds, row) - key;
    const payload = wordAt(starts, row);
    const payloadLength = wordAt(ends, row) - payload;
    let at = load<u32>(page);
    if (LONG_HEADER + keyLength + payloadLength > load<u32>(page, 4) - at) return row;
    store<u32>(at, wordAt(hashes, row));
    if (keyLength < LONG_MARK && payloadLength < 256) {
      store<u16>(at, keyLength | (payloadLength << 8), 4);
      at += 6;
    } else {
      store<u8>(at, LONG_MARK, 4);
      store<u32>(at, keyLength, 5);
      store<u32>(at, payloadLength, 9);
      at += LONG_HEADER;
    }
    store<u32>(page, copy(payload, payloadLength, copy(key, keyLength, at)));
    store<u32>(page, load<u32>(page, 8) + 1, 8);
  }
  return count;
}
