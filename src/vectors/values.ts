// Between vectors and the JS values that users see.
import { MS_PER_DAY } from '../types/calendar.js';
import type { DataType } from '../types/data-type.js';
import { type NumberVector, numberVector, objectVector, textVector, type Vector, vectorKind } from './vector.js';

/** A long as users see it: a number while that is safe, a bigint past 2^53. */
export function longAt({ values, rest }: NumberVector, row: number): number | bigint {
  const value = values[row];
  const size = Math.abs(value);
  // A column that widened may hold doubles beyond any long.
  if (size <= Number.MAX_SAFE_INTEGER || !(size <= 2 ** 63)) return value;
  return BigInt(value) + BigInt(rest ? rest[row] : 0);
}

export function valueAt(vector: Vector, type: DataType, row: number): unknown {
  if (vector.nulls?.[row]) return null;
  if (vector.kind === 'text') return vector.bytes.toString('utf8', vector.starts[row], vector.ends[row]);
  if (vector.kind === 'object') return vector.values[row];
  const value = vector.values[row];
  switch (type.kind) {
    case 'boolean':
      return value !== 0;
    case 'long':
      return longAt(vector, row);
    case 'date':
      return new Date(value * MS_PER_DAY);
    case 'timestamp':
      return new Date(Math.floor(value));
    default:
      return value;
  }
}

/** A new vector of values that are already of `type`, or null or undefined. */
export function vectorOf(values: readonly unknown[], type: DataType): Vector {
  const isNull = (value: unknown): boolean => value === null || value === undefined;
  const nulls = values.some(isNull) ? Uint8Array.from(values, (value) => Number(isNull(value))) : null;
  switch (vectorKind(type)) {
    case 'object':
      return objectVector(values, nulls);
    case 'text':
      return textOf(values as readonly (string | null)[], nulls);
    case 'number':
      return numbersOf(values, type, nulls);
  }
}

function textOf(values: readonly (string | null)[], nulls: Uint8Array | null): Vector {
  const joined = values.join('');
  const isAscii = Buffer.byteLength(joined) === joined.length;
  const offsets = new Int32Array(values.length + 1);
  for (let i = 0; i < values.length; i++) {
    const text = values[i] ?? '';
    offsets[i + 1] = offsets[i] + (isAscii ? text.length : Buffer.byteLength(text));
  }
  const bytes = Buffer.allocUnsafe(offsets[values.length]);
  if (isAscii) bytes.write(joined, 'latin1');
  // One at a time, or lone surrogates at the ends of neighbours would pair up.
  else for (let i = 0; i < values.length; i++) bytes.write(values[i] ?? '', offsets[i]);
  return textVector(bytes, offsets, offsets.subarray(1), nulls);
}

function numbersOf(values: readonly unknown[], type: DataType, nulls: Uint8Array | null): Vector {
  const numbers = new Float64Array(values.length);
  let rest: Float64Array | null = null;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? 0;
    numbers[i] = type.kind === 'date' ? Math.floor(Number(value) / MS_PER_DAY) : Number(value);
    if (typeof value === 'bigint' && type.kind === 'long' && BigInt(numbers[i]) !== value) {
      rest ??= new Float64Array(values.length);
      rest[i] = Number(value - BigInt(numbers[i]));
    }
  }
  return numberVector(numbers, nulls, rest);
}
