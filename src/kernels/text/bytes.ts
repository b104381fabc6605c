export const LF: u8 = 10;
export const CR: u8 = 13;
export const SPACE: u8 = 32;
export const TAB: u8 = 9;

// What a null mask holds for a row. An unread value is left for the caller to read or refuse.
export const NULL: u8 = 1;
export const UNREAD: u8 = 2;

// What a pass over a column met. The same flags are in src/sources/text/kernel.ts.
export const SAW_NULL: i32 = 1;
export const SAW_UNREAD: i32 = 2;
export const SAW_VALUE: i32 = 4;
export const SAW_FRACTION: i32 = 8;
export const SAW_LONG: i32 = 16;
export const SAW_REST: i32 = 32;
export const SAW_ZONE: i32 = 64;
/** A plain fraction with more digits than a double keeps. */
export const SAW_MANY_DIGITS: i32 = 128;

/** One bit for each of 64 bytes, from four comparisons of 16. */
export function bits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

export function either(bytes: v128, a: v128, b: v128): v128 {
  return v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b));
}

/** The bits of the block at `block` that lie before `end`. */
export function bitsBefore(block: usize, end: usize): u64 {
  return end - block >= 64 ? u64.MAX_VALUE : (u64(1) << u64(end - block)) - 1;
}

export function addressAt(list: usize, index: i32): usize {
  return load<u32>(list + (usize(index) << 2));
}

export function setAddress(list: usize, index: i32, address: usize): void {
  store<u32>(list + (usize(index) << 2), address);
}
