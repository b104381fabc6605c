// Passes over a column chunk's levels and plain values. A `width` of 0 means that each value starts with its length.

/** As in src/sinks/parquet/leaf-writers.ts. */
const INT32 = 1;
const UINT32 = 2;
const INT64 = 3;
const UINT64 = 4;
const FLOAT = 5;
const DOUBLE = 6;
const SIGNED_BYTES = 8;

// @inline
export function sizeAt(value: u32, width: u32): u32 {
  return width > 0 ? width : 4 + load<u32>(value);
}

function numberBounds<T>(values: u32, end: u32, result: u32): void {
  let least = values;
  let greatest = values;
  for (let at = values; at < end; at += u32(sizeof<T>())) {
    const value = load<T>(at);
    // Readers disagree on where NaN sorts, so a chunk that has one gets no bounds.
    if (isFloat<T>() && !(value >= 0 || value < 0)) return;
    if (value < load<T>(least)) least = at;
    if (value > load<T>(greatest)) greatest = at;
  }
  store<u32>(result, least);
  store<u32>(result, greatest, 4);
}

/** `flip` is 128 where the first byte has a sign. */
// @inline
function isLess(a: u32, b: u32, width: u32, flip: u32): bool {
  const aSize = sizeAt(a, width);
  const bSize = sizeAt(b, width);
  const common = min(aSize, bSize);
  let i: u32 = width > 0 ? 0 : 4;
  while (i < common && load<u8>(a + i) === load<u8>(b + i)) i++;
  const mask = i === 0 ? flip : 0;
  return i === common ? aSize < bSize : (u32(load<u8>(a + i)) ^ mask) < (u32(load<u8>(b + i)) ^ mask);
}

function bytesBounds(values: u32, end: u32, width: u32, flip: u32, result: u32): void {
  let least = values;
  let greatest = values;
  for (let at = values + sizeAt(values, width); at < end; at += sizeAt(at, width)) {
    if (isLess(at, least, width, flip)) least = at;
    else if (isLess(greatest, at, width, flip)) greatest = at;
  }
  store<u32>(result, least);
  store<u32>(result, greatest, 4);
}

/** Writes the addresses of the least and the greatest of one or more values, or zeros if they have no order. */
export function findBounds(values: u32, end: u32, width: u32, order: u32, result: u32): void {
  store<u64>(result, 0);
  if (order === INT32) numberBounds<i32>(values, end, result);
  else if (order === UINT32) numberBounds<u32>(values, end, result);
  else if (order === INT64) numberBounds<i64>(values, end, result);
  else if (order === UINT64) numberBounds<u64>(values, end, result);
  else if (order === FLOAT) numberBounds<f32>(values, end, result);
  else if (order === DOUBLE) numberBounds<f64>(values, end, result);
  else if (order > 0) bytesBounds(values, end, width, order === SIGNED_BYTES ? 128 : 0, result);
}

/**
 * Finds the end of a page: the first start of a row after `maxEntries` or `maxBytes`. Writes its entries, its values
 * and their bytes to `result`. `repetitions` is 0 where there are none.
 */
export function cutPage(
  repetitions: u32,
  definitions: u32,
  entries: u32,
  maxDefinition: u32,
  values: u32,
  width: u32,
  maxEntries: u32,
  maxBytes: u32,
  result: u32,
): void {
  let present: u32 = 0;
  let bytes: u32 = 0;
  let i: u32 = 0;
  for (; i < entries; i++) {
    if ((i >= maxEntries || bytes >= maxBytes) && (repetitions === 0 || load<u16>(repetitions + 2 * i) === 0)) break;
    if (load<u16>(definitions + 2 * i) !== maxDefinition) continue;
    present++;
    bytes += sizeAt(values + bytes, width);
  }
  store<u32>(result, i);
  store<u32>(result, present, 4);
  store<u32>(result, bytes, 8);
}
