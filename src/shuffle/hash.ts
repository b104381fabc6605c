import type { Slices } from '../base/slices.js';
import { stage, withScratch } from './kernel.js';

/** Writes a 32-bit hash of each of the first `count` keys to `hashes`. Each seed gives an unrelated function. */
export function hashKeys(
  keys: Slices & { readonly hashes?: Int32Array },
  count: number,
  seed: number,
  hashes: Int32Array,
): Int32Array {
  if (keys.hashes && seed === 0) {
    hashes.set(keys.hashes.subarray(0, count));
    return hashes;
  }
  return withScratch((kernel) => {
    const [{ starts, ends }] = stage(kernel, [keys], count);
    const output = kernel.allocate(4 * count);
    kernel.call.hashKeys(0, starts, ends, count, seed, output);
    hashes.set(kernel.ints(output, count));
    return hashes;
  });
}
