// A column is described by eight words. src/shuffle/codecs/column-kernel.ts writes them.
export const COLUMN_BYTES: u32 = 32;

export const NUMBERS: u32 = 0;
/** Numbers that have a rest only past 2^53. */
export const LONGS: u32 = 1;
/** Numbers that may have a rest at any size. */
export const WITH_REST: u32 = 2;
export const TEXTS: u32 = 3;
/** Bytes that need not be UTF-8. */
export const BYTES: u32 = 4;

// @inline
export function kindOf(column: u32): u32 {
  return load<u32>(column);
}

// @inline
export function isNull(column: u32, row: u32): bool {
  const nulls = load<u32>(column, 4);
  return nulls !== 0 && load<u8>(nulls + row) !== 0;
}

// @inline
export function numberAt(column: u32, row: u32): f64 {
  return load<f64>(load<u32>(column, 8) + (row << 3));
}

// @inline
export function restAt(column: u32, row: u32): i32 {
  const rest = load<u32>(column, 12);
  return rest === 0 ? 0 : i32(load<f64>(rest + (row << 3)));
}

// @inline
export function startAt(column: u32, row: u32): u32 {
  return load<u32>(load<u32>(column, 8) + (row << 2));
}

// @inline
export function endAt(column: u32, row: u32): u32 {
  return load<u32>(load<u32>(column, 12) + (row << 2));
}

/** The byte that stands for a null. */
// @inline
export function nullByte(column: u32): u32 {
  return load<u32>(column, 16);
}

/** Set for a key in the row format, and for descending order in a sort key. */
// @inline
export function flagOf(column: u32): u32 {
  return load<u32>(column, 20);
}

/** A double's bits, with one pattern for every NaN. */
// @inline
export function bitsOf(value: f64): u64 {
  return abs(value) <= Infinity ? reinterpret<u64>(value) : u64(0x7ff8) << 48;
}
