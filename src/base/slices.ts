/** Byte strings that share one buffer: the i-th is `bytes[starts[i], ends[i])`. They may overlap or leave gaps. */
export interface Slices {
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/**
 * Copies a run that is usually too short to be worth a call into `Buffer.copy`. Returns its end in `target`.
 * Overlapping moves cover each class of lengths, because a loop's last branch would often be mispredicted.
 */
export function copyBytes(source: DataView, start: number, end: number, target: DataView, at: number): number {
  const last = end - start - 4;
  if (last >>> 0 <= 12) {
    const step = ((last + 4) >>> 3) << 2;
    target.setInt32(at, source.getInt32(start, true), true);
    target.setInt32(at + step, source.getInt32(start + step, true), true);
    target.setInt32(at + last - step, source.getInt32(start + last - step, true), true);
    target.setInt32(at + last, source.getInt32(start + last, true), true);
  } else if (last < 0) copyFew(source, start, last + 3, target, at);
  else copyMany(source, start, last, target, at);
  return at + last + 4;
}

function copyFew(source: DataView, start: number, lastByte: number, target: DataView, at: number): void {
  if (lastByte < 0) return;
  target.setUint8(at, source.getUint8(start));
  target.setUint8(at + (lastByte >> 1), source.getUint8(start + (lastByte >> 1)));
  target.setUint8(at + lastByte, source.getUint8(start + lastByte));
}

function copyMany(source: DataView, start: number, lastWord: number, target: DataView, at: number): void {
  if (lastWord >= 192) {
    const run = new Uint8Array(source.buffer, source.byteOffset + start, lastWord + 4);
    new Uint8Array(target.buffer, target.byteOffset + at, lastWord + 4).set(run);
    return;
  }
  for (let i = 0; i < lastWord - 12; i += 16) copySixteen(source, start + i, target, at + i);
  copySixteen(source, start + lastWord - 12, target, at + lastWord - 12);
}

function copySixteen(source: DataView, start: number, target: DataView, at: number): void {
  target.setInt32(at, source.getInt32(start, true), true);
  target.setInt32(at + 4, source.getInt32(start + 4, true), true);
  target.setInt32(at + 8, source.getInt32(start + 8, true), true);
  target.setInt32(at + 12, source.getInt32(start + 12, true), true);
}

export function equalBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  if (length < 4) {
    for (let i = 0; i < length; i++) if (a.getUint8(aStart + i) !== b.getUint8(bStart + i)) return false;
    return true;
  }
  const last = length - 4;
  for (let i = 0; i < last; i += 4) if (a.getInt32(aStart + i, true) !== b.getInt32(bStart + i, true)) return false;
  return a.getInt32(aStart + last, true) === b.getInt32(bStart + last, true);
}

/** Negative, zero or positive, in unsigned byte order; for UTF-8 that is code point order. */
export function compareBytes(
  a: DataView,
  aStart: number,
  aEnd: number,
  b: DataView,
  bStart: number,
  bEnd: number,
): number {
  const length = Math.min(aEnd - aStart, bEnd - bStart);
  let i = 0;
  while (i + 4 <= length && a.getInt32(aStart + i, true) === b.getInt32(bStart + i, true)) i += 4;
  for (; i < length; i++) {
    const difference = a.getUint8(aStart + i) - b.getUint8(bStart + i);
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
