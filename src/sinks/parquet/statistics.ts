import type { ParquetKernel } from '../../sources/parquet/kernel.js';
import { SORT_ORDER } from './leaf-writers.js';
import type { LeafNode } from './schema.js';

/** Longer values would swell the footer, which most readers load whole. */
const MAX_BOUND_BYTES = 1024;

/** The least and the greatest of the plain values from `start` to `end`. `result` has room for two words. */
export function chunkBounds(
  kernel: ParquetKernel,
  { width, writer: { order } }: LeafNode,
  start: number,
  end: number,
  result: number,
): { min: Uint8Array; max: Uint8Array } | undefined {
  if (start === end) return undefined;
  kernel.call.findBounds(start, end, width, order, result);
  const [least, greatest] = kernel.ints(result, 2);
  if (least === 0) return undefined;
  const [min, max] = [least, greatest].map((at) =>
    width > 0 ? kernel.mask(at, width) : kernel.mask(at + 4, kernel.bytes.readUInt32LE(at)),
  );
  if (Math.max(min.length, max.length) > MAX_BOUND_BYTES) return undefined;
  const isFloat = order === SORT_ORDER.float || order === SORT_ORDER.double;
  return { min: isFloat ? zeroSigned(min, 128) : min.slice(), max: isFloat ? zeroSigned(max, 0) : max.slice() };
}

/** A copy of a float. The bounds of zeros are -0.0 and +0.0, whichever of the two the chunk has. */
function zeroSigned(float: Uint8Array, signByte: number): Uint8Array {
  const last = float.length - 1;
  const isZero = float.every((byte, i) => (i === last ? byte & 127 : byte) === 0);
  return isZero ? float.with(last, signByte) : float.slice();
}
