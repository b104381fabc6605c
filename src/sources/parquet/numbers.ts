// Physical values as number vectors.
import { type NumberVector, numberVector } from '../../vectors/vector.js';
import type { PhysicalValues } from './encodings/values.js';
import type { LeafOutput } from './leaf-output.js';

export type NumberDecoder = (values: PhysicalValues, out: LeafOutput) => NumberVector;

export const WORD = 2 ** 32;

export const decodeBooleans: NumberDecoder = ({ bytes, at, count }, out) => {
  const numbers = out.values(count);
  for (let i = 0; i < count; i++) numbers[i] = bytes[at + i];
  return numberVector(numbers);
};

export const decodeInt32: NumberDecoder = ({ view, at, count }, out) => {
  const numbers = out.values(count);
  for (let i = 0; i < count; i++) numbers[i] = view.getInt32(at + 4 * i, true);
  return numberVector(numbers);
};

export const decodeUint32: NumberDecoder = ({ view, at, count }, out) => {
  const numbers = out.values(count);
  for (let i = 0; i < count; i++) numbers[i] = view.getUint32(at + 4 * i, true);
  return numberVector(numbers);
};

export const decodeInt64: NumberDecoder = ({ view, at, count }, out) => {
  const numbers = out.values(count);
  let rests: Float64Array | null = null;
  for (let i = 0; i < count; i++) {
    const low = view.getUint32(at + 8 * i, true);
    const high = view.getInt32(at + 8 * i + 4, true) * WORD;
    numbers[i] = high + low;
    const rest = high - numbers[i] + low;
    if (rest === 0) continue;
    rests ??= out.rest(count).fill(0, 0, count);
    rests[i] = rest;
  }
  return numberVector(numbers, null, rests);
};

export const decodeFloats: NumberDecoder = ({ view, at, count }, out) => {
  const numbers = out.values(count);
  for (let i = 0; i < count; i++) numbers[i] = view.getFloat32(at + 4 * i, true);
  return numberVector(numbers);
};

export const decodeDoubles: NumberDecoder = ({ view, at, count }, out) => {
  const numbers = out.values(count);
  for (let i = 0; i < count; i++) numbers[i] = view.getFloat64(at + 8 * i, true);
  return numberVector(numbers);
};

export const decodeHalves: NumberDecoder = ({ view, at, count }, out) => {
  const numbers = out.values(count);
  for (let i = 0; i < count; i++) {
    const bits = view.getUint16(at + 2 * i, true);
    const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
    const finite = exponent === 0 ? fraction / 2 ** 24 : ((1024 + fraction) * (1 << exponent)) / 2 ** 25;
    const size = exponent < 31 ? finite : fraction === 0 ? Infinity : NaN;
    numbers[i] = bits >> 15 ? -size : size;
  }
  return numberVector(numbers);
};
