import { sizeAt } from './chunk';

/** An odd constant with well-spread bits: 2^64 over the golden ratio. */
const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
/** Values that collide this often go without a dictionary, rather than take quadratic time. */
const MAX_PROBES = 256;

let end: u32 = 0;

/** The next eight bytes, or as many as are `left`. */
// @inline
function wordAt(at: u32, left: u32): u64 {
  return left >= 8 ? load<u64>(at) : load<u64>(at) & ((u64(1) << (8 * left)) - 1);
}

// @inline
function hashOf(value: u32, size: u32): u32 {
  let state: u64 = 0;
  for (let i: u32 = 0; i < size; i += 8) {
    state = (state ^ wordAt(value + i, size - i)) * GOLDEN;
    state ^= state >> 32;
  }
  return u32((state * GOLDEN) >> 32);
}

// @inline
function isEqual(a: u32, b: u32, size: u32): bool {
  let i: u32 = 0;
  while (i < size && wordAt(a + i, size - i) === wordAt(b + i, size - i)) i += 8;
  return i >= size;
}

/**
 * Copies each distinct plain value to `dictionary`, and writes every value's index. Returns how many there are, or 0
 * as soon as they pass `maxEntries` or `maxBytes`. `table` has `slots` pairs of words, a power of two.
 */
export function buildDictionary(
  values: u32,
  count: u32,
  width: u32,
  table: u32,
  slots: u32,
  dictionary: u32,
  maxEntries: u32,
  maxBytes: u32,
  indexes: u32,
): u32 {
  memory.fill(table, 0, 8 * slots);
  let entries: u32 = 0;
  let top = dictionary;
  let value = values;
  for (let i: u32 = 0; i < count; i++) {
    const size = sizeAt(value, width);
    if (size > maxBytes) return 0;
    let hash = hashOf(value, size);
    let slot = table + 8 * (hash & (slots - 1));
    for (let probes = 0; load<u32>(slot) !== 0 && !isEqual(load<u32>(slot), value, size); probes++) {
      if (probes === MAX_PROBES) return 0;
      slot = table + 8 * (++hash & (slots - 1));
    }
    if (load<u32>(slot) === 0) {
      if (entries === maxEntries || top + size - dictionary > maxBytes) return 0;
      if (size <= 16) v128.store(top, v128.load(value));
      else memory.copy(top, value, size);
      store<u32>(slot, top);
      store<u32>(slot, entries++, 4);
      top += size;
    }
    store<u32>(indexes + 4 * i, load<u32>(slot, 4));
    value += size;
  }
  end = top;
  return entries;
}

export function dictionaryEnd(): u32 {
  return end;
}
