type NumberArray = Float64Array | Int32Array | Uint8Array;

// What reused arrays start as. Even an empty typed array takes 200 bytes, which adds up over thousands of columns.
export const NO_DOUBLES: Float64Array = new Float64Array(0);
export const NO_INTS: Int32Array = new Int32Array(0);
export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** `array` if it holds `length` items, else a new, larger one. Contents are not kept: it is for reused outputs. */
export function atLeast<T extends NumberArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const capacity = Math.max(length, Math.ceil(array.length * 1.5));
  if (Buffer.isBuffer(array)) return Buffer.allocUnsafeSlow(capacity) as NumberArray as T;
  return new (array.constructor as new (length: number) => T)(capacity);
}
