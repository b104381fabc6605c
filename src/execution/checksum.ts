import { type KernelExports, KernelPool } from '../base/kernels.js';

interface ChecksumExports extends KernelExports {
  checksum(start: number, length: number, seed: number): number;
}

/** Checked at a time, so that one huge record does not grow the kernel. */
const PIECE_BYTES = 256 * 1024;
const kernels = new KernelPool<ChecksumExports>('checksum');

/** A check on spilled bytes. Seed it with their offset, so that bytes from the wrong place fail too. */
export function checksum(bytes: Uint8Array, seed: number): number {
  const kernel = kernels.acquire();
  const { top } = kernel;
  let sum = seed >>> 0;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = bytes.subarray(at, at + PIECE_BYTES);
    kernel.top = top;
    sum = kernel.call.checksum(kernel.store(piece), piece.length, sum) >>> 0;
  }
  kernels.release(kernel);
  return sum;
}
