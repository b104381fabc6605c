type NumberArray = Float64Array | Int32Array | Uint8Array;

/** `array` if it holds `length` items, else a new, larger one. Contents are not kept: it is for reused outputs. */
export function atLeast<T extends NumberArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const capacity = Math.max(length, Math.ceil(array.length * 1.5));
  if (Buffer.isBuffer(array)) return Buffer.allocUnsafeSlow(capacity) as NumberArray as T;
  return new (array.constructor as new (length: number) => T)(capacity);
}
