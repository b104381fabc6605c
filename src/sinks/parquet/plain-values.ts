// Vectors as plain values of Parquet's physical types.
import { copyBytes, viewOf } from '../../base/slices.js';
import { UUID_LENGTH, UUID_OFFSETS } from '../../sources/parquet/bytes.js';
import { WORD } from '../../sources/parquet/numbers.js';
import { JULIAN_DAY_OF_1970 } from '../../sources/parquet/times.js';
import { BIG_BIASED, LITTLE_ENDIAN, type WholeLayout, wholeMover } from '../../sources/parquet/wholes.js';
import { MS_PER_DAY } from '../../types/calendar.js';
import type { NumberVector, TextVector } from '../../vectors/vector.js';

/** Writes the rows that are not null from `at`, and returns where they end. */
export type PlainWriter<V> = (vector: V, length: number, target: DataView, at: number) => number;

/** For a value that its column's Parquet type cannot hold. The caller says which column. */
export class Misfit extends Error {}

export const writeBooleans: PlainWriter<NumberVector> = ({ values, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) if (!nulls?.[row]) target.setUint8(at++, Number(values[row] !== 0));
  return at;
};

export const writeInt32: PlainWriter<NumberVector> = ({ values, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    target.setInt32(at, values[row], true);
    at += 4;
  }
  return at;
};

/** Stores the sum of two whole numbers, of which the second is below 2^52. */
export function setInt64(target: DataView, at: number, value: number, rest: number): void {
  const high = Math.floor(value / WORD);
  const low = value - high * WORD + rest;
  target.setInt32(at, low, true);
  target.setInt32(at + 4, high + Math.floor(low / WORD), true);
}

export const writeInt64: PlainWriter<NumberVector> = ({ values, rest, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    setInt64(target, at, values[row], rest ? rest[row] : 0);
    at += 8;
  }
  return at;
};

export const writeDoubles: PlainWriter<NumberVector> = ({ values, nulls }, length, target, start) => {
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    target.setFloat64(at, values[row], true);
    at += 8;
  }
  return at;
};

export const writeByteArrays: PlainWriter<TextVector> = ({ bytes, starts, ends, nulls }, length, target, start) => {
  const source = viewOf(bytes);
  let at = start;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    target.setInt32(at, ends[row] - starts[row], true);
    at = copyBytes(source, starts[row], ends[row], target, at + 4);
  }
  return at;
};

/** For the rarer types, whose loops need not each be their own. `set` says whether the row's value fits. */
function eachRow<V extends NumberVector | TextVector>(
  width: number,
  set: (vector: V, row: number, target: DataView, at: number) => boolean,
): PlainWriter<V> {
  return (vector, length, target, start) => {
    let at = start;
    for (let row = 0; row < length; row++) {
      if (vector.nulls?.[row]) continue;
      if (!set(vector, row, target, at)) throw new Misfit();
      at += width;
    }
    return at;
  };
}

export const writeFloats: PlainWriter<NumberVector> = eachRow(4, ({ values }, row, target, at) => {
  target.setFloat32(at, values[row], true);
  return Object.is(Math.fround(values[row]), values[row]);
});

export const writeHalves: PlainWriter<NumberVector> = eachRow(2, ({ values }, row, target, at) => {
  const value = values[row];
  const size = Math.abs(value);
  // In units of the least half, the exponent is where the top bit is.
  const units = size * 2 ** 24;
  const shift = Math.max(0, units < WORD ? 21 - Math.clz32(units) : 53 - Math.clz32(units / WORD));
  const bits = Number.isNaN(value) ? 0x7e00 : size === Infinity ? 0x7c00 : 1024 * shift + units / 2 ** shift;
  target.setUint16(at, bits | (value < 0 || Object.is(value, -0) ? 0x8000 : 0), true);
  return !Number.isFinite(value) || (Number.isInteger(bits) && size < 2 ** 16);
});

export function fixedBytesWriter(width: number): PlainWriter<TextVector> {
  return eachRow(width, ({ bytes, starts, ends }, row, target, at) => {
    for (let i = 0; i < width; i++) target.setUint8(at + i, bytes[starts[row] + i]);
    return ends[row] - starts[row] === width;
  });
}

const hexValue = (digit: number): number => (digit & 15) + 9 * (digit >> 6);

export const writeUuids: PlainWriter<TextVector> = eachRow(16, ({ bytes, starts, ends }, row, target, at) => {
  for (let i = 0; i < 16; i++) {
    const digits = starts[row] + UUID_OFFSETS[i];
    target.setUint8(at + i, 16 * hexValue(bytes[digits]) + hexValue(bytes[digits + 1]));
  }
  return ends[row] - starts[row] === UUID_LENGTH;
});

/** `perMs` is the number of stored units in a millisecond. */
export function timeWriter(width: number, perMs: number): PlainWriter<TextVector> {
  return eachRow(width, ({ bytes, starts, ends }, row, target, at) => {
    const parts = /^(-?)(\d+):(\d\d):(\d\d)(\.\d+)?$/.exec(bytes.toString('latin1', starts[row], ends[row]));
    if (!parts) return false;
    const [hours, minutes, seconds, fraction] = parts.slice(2).map((part) => Number(part ?? 0));
    const size = (3600 * hours + 60 * minutes + seconds) * 1000 * perMs + Math.round(fraction * 1000 * perMs);
    if (width === 4) target.setInt32(at, parts[1] ? -size : size, true);
    else setInt64(target, at, parts[1] ? -size : size, 0);
    return true;
  });
}

export function timestampWriter(perMs: number): PlainWriter<NumberVector> {
  const unit = 1e6 / perMs;
  return ({ values, rest, nulls }, length, target, start) => {
    let at = start;
    for (let row = 0; row < length; row++) {
      if (nulls?.[row]) continue;
      const upper = Math.floor(values[row] / WORD) * WORD;
      const lower = (values[row] - upper) * perMs + (rest ? rest[row] / unit : 0);
      const high = (upper / WORD) * perMs + Math.floor(lower / WORD);
      if ((rest && rest[row] % unit !== 0) || (high | 0) !== high) throw new Misfit();
      setInt64(target, at, upper * perMs, lower);
      at += 8;
    }
    return at;
  };
}

export const writeInt96: PlainWriter<NumberVector> = eachRow(12, ({ values, rest }, row, target, at) => {
  const ms = ((values[row] % MS_PER_DAY) + MS_PER_DAY) % MS_PER_DAY;
  const nanos = ms * 1e6 + (rest ? rest[row] : 0);
  const carry = Math.floor(nanos / (MS_PER_DAY * 1e6));
  const day = Math.round((values[row] - ms) / MS_PER_DAY) + carry + JULIAN_DAY_OF_1970;
  setInt64(target, at, nanos - carry * MS_PER_DAY * 1e6, 0);
  target.setInt32(at + 8, day, true);
  return (day | 0) === day;
});

const word = new DataView(new ArrayBuffer(8));

/** A decimal in `width` bytes. With `hasLength` it takes as few of those as it can, after their number. */
export function decimalWriter(
  isWide: boolean,
  layout: WholeLayout,
  width: number,
  hasLength: boolean,
): PlainWriter<NumberVector | TextVector> {
  const move = wholeMover(isWide ? BIG_BIASED : LITTLE_ENDIAN, layout);
  return (vector, length, target, start) => {
    const source = vector.kind === 'text' ? viewOf(vector.bytes) : word;
    let at = start;
    for (let row = 0; row < length; row++) {
      if (vector.nulls?.[row]) continue;
      if (vector.kind === 'number') setInt64(word, 0, vector.values[row], vector.rest?.[row] ?? 0);
      const from = vector.kind === 'text' ? vector.starts[row] : 0;
      const given = vector.kind === 'text' ? vector.ends[row] - from : 8;
      const place = hasLength ? at + 4 : at;
      let size = hasLength ? 1 : width;
      while (!move(source, from, given, target, place, size)) if (++size > width) throw new Misfit();
      if (hasLength) target.setUint32(at, size, true);
      at = place + size;
    }
    return at;
  };
}
