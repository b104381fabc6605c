import { MessageChannel, type MessagePort } from 'node:worker_threads';

type GrowableArray = Float64Array | Int32Array | Uint8Array;

const WORTH_DISCARDING = 16 * 1024;
let closedPort: MessagePort | undefined;

/**
 * Frees a large array now; it must be alone in its buffer, and is empty afterwards. The collector would get to it
 * only after tens of megabytes more had been allocated, and by then the budget is broken.
 */
export function discard(array: GrowableArray): void {
  // A small Buffer may lie in Node's pool, which is not ours to free.
  if (array.buffer.byteLength <= Math.max(WORTH_DISCARDING, Buffer.poolSize)) return;
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  // Node 20 has no ArrayBuffer.transfer, but a buffer that is sent to nobody is freed just the same.
  closedPort.postMessage(null, [array.buffer as ArrayBuffer]);
}

/** `array` if it holds `length` items, else a larger copy, zero beyond the old items. The old array is discarded. */
export function grown<T extends GrowableArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const capacity = Math.max(length, Math.min(array.length * 2, 2 ** 31 - 1), 16);
  const larger = Buffer.isBuffer(array)
    ? (Buffer.alloc(capacity) as GrowableArray as T)
    : new (array.constructor as new (length: number) => T)(capacity);
  larger.set(array);
  discard(array);
  return larger;
}
