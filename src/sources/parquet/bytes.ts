// Physical byte arrays as text vectors.
import { isAscii, isUtf8 } from 'node:buffer';
import { STRING } from '../../types/data-type.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { type TextVector, textVector, type Vector } from '../../vectors/vector.js';
import type { PhysicalValues } from './encodings/values.js';
import type { LeafOutput } from './leaf-output.js';

export const asVector = ({ bytes, starts, ends }: PhysicalValues): TextVector => textVector(bytes, starts, ends);

/** A view of each value. `width` is 0 unless they are of a fixed length. */
export function byteArraysOf({ bytes, at, starts, ends, count }: PhysicalValues, width: number): Buffer[] {
  return Array.from({ length: count }, (_, i) =>
    width > 0 ? bytes.subarray(at + i * width, at + (i + 1) * width) : bytes.subarray(starts[i], ends[i]),
  );
}

/** The values as slices that last as long as a vector must. */
export function slicesOf(values: PhysicalValues, width: number, out: LeafOutput): PhysicalValues {
  if (width === 0) return values;
  const { view, at, count } = values;
  const slices = out.text(count);
  for (let i = 0; i < count; i++) slices.addCopy(view, at + i * width, at + (i + 1) * width);
  return slices;
}

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** Whether all are valid UTF-8. They are checked in one piece where they lie in order, with little between them. */
function holdsText({ bytes, starts, ends, count, isText }: PhysicalValues): boolean {
  if (isText) return true;
  let isInOrder = true;
  for (let i = 1; i < count; i++) isInOrder &&= starts[i] >= ends[i - 1] && starts[i] - ends[i - 1] <= 4;
  const whole = bytes.subarray(starts[0], ends[count - 1]);
  if (isInOrder && isAscii(whole)) return true;
  const isValid = isInOrder && isUtf8(whole);
  for (let i = 0; i < count; i++) {
    const isWhole = isValid && !isContinuation(bytes[starts[i]]) && !isContinuation(bytes[ends[i]]);
    if (!isWhole && !isUtf8(bytes.subarray(starts[i], ends[i]))) return false;
  }
  return true;
}

/** Bytes that are not text are spelled out, as `\x00\xFF`. */
function textOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const spelled = (char: string): string => `\\x${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return bytes.toString('latin1').replace(/[^ -[\]-~]/g, spelled);
}

export function decodeText(values: PhysicalValues): Vector {
  return holdsText(values) ? asVector(values) : vectorOfCells(byteArraysOf(values, 0).map(textOf), STRING);
}

const HEX_DIGITS = Buffer.from('0123456789abcdef');
/** Where each byte's two digits are in a UUID's text. */
export const UUID_OFFSETS: readonly number[] = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
export const UUID_LENGTH = 36;
const HYPHEN = 45;

export function decodeUuids({ bytes, at, count }: PhysicalValues, out: LeafOutput): TextVector {
  const text = out.text(count);
  for (let i = 0; i < count; i++) {
    const start = text.addSlice(UUID_LENGTH);
    const target = text.bytes;
    target[start + 8] = target[start + 13] = target[start + 18] = target[start + 23] = HYPHEN;
    for (let k = 0; k < 16; k++) {
      const byte = bytes[at + 16 * i + k];
      target[start + UUID_OFFSETS[k]] = HEX_DIGITS[byte >> 4];
      target[start + UUID_OFFSETS[k] + 1] = HEX_DIGITS[byte & 15];
    }
  }
  return asVector(text);
}
