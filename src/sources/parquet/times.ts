// Timestamps as vectors hold them, in milliseconds and the nanoseconds after those; and times of day as text.
import { MS_PER_DAY } from '../../types/calendar.js';
import { STRING } from '../../types/data-type.js';
import { millisOf, NANOS_PER_DAY, nanosOf } from '../../types/nanos.js';
import { vectorOfCells } from '../../vectors/cells.js';
import { type NumberVector, numberVector, type Vector } from '../../vectors/vector.js';
import type { PhysicalValues } from './encodings/values.js';
import type { LeafOutput } from './leaf-output.js';
import { type NumberDecoder, WORD } from './numbers.js';

export const JULIAN_DAY_OF_1970 = 2_440_588;
/** Within this many days of 1970, milliseconds are exact as doubles. */
const EXACT_DAYS = 1e8;

function timestampVector(millis: Float64Array, nanos: Float64Array, count: number): NumberVector {
  let hasNanos = false;
  for (let i = 0; i < count && !hasNanos; i++) hasNanos = nanos[i] !== 0;
  return numberVector(millis, null, hasNanos ? nanos : null);
}

/** `perMs` is the number of stored units in a millisecond. */
export function timestampDecoder(perMs: number): NumberDecoder {
  const unit = 1e6 / perMs;
  return ({ view, at, count }, out) => {
    const [millis, nanos] = [out.values(count), out.rest(count)];
    for (let i = 0; i < count; i++) {
      // Long division, a word at a time.
      const high = view.getInt32(at + 8 * i + 4, true);
      const upper = Math.floor(high / perMs);
      const left = (high - upper * perMs) * WORD + view.getUint32(at + 8 * i, true);
      const lower = Math.floor(left / perMs);
      millis[i] = upper * WORD + lower;
      nanos[i] = (left - lower * perMs) * unit;
      if (Math.abs(millis[i]) <= Number.MAX_SAFE_INTEGER) continue;
      const cell = view.getBigInt64(at + 8 * i, true) * BigInt(unit);
      [millis[i], nanos[i]] = [millisOf(cell), nanosOf(cell)];
    }
    return timestampVector(millis, nanos, count);
  };
}

/** The nanoseconds of a day, and then the Julian day. */
export const decodeInt96: NumberDecoder = ({ view, at, count }, out) => {
  const [millis, nanos] = [out.values(count), out.rest(count)];
  for (let i = 0, start = at; i < count; i++, start += 12) {
    const ofDay = view.getInt32(start + 4, true) * WORD + view.getUint32(start, true);
    const days = view.getInt32(start + 8, true) - JULIAN_DAY_OF_1970;
    const ms = Math.floor(ofDay / 1e6);
    millis[i] = days * MS_PER_DAY + ms;
    nanos[i] = ofDay - ms * 1e6;
    if (Math.abs(days) < EXACT_DAYS && Math.abs(ms) <= MS_PER_DAY) continue;
    // Spark computes these in microseconds, which wrap round for the latest times that it has.
    const stated = BigInt(days) * NANOS_PER_DAY + view.getBigInt64(start, true);
    const cell = BigInt.asIntN(64, stated / 1000n) * 1000n + (stated % 1000n);
    [millis[i], nanos[i]] = [millisOf(cell), nanosOf(cell)];
  }
  return timestampVector(millis, nanos, count);
};

const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** `12:30:00.25`. Some writers allow `24:00:00`, and a time beyond the day keeps its hours and its sign. */
function timeText(time: number, perSecond: number): string {
  const fraction = Math.abs(time) % perSecond;
  const seconds = (Math.abs(time) - fraction) / perSecond;
  const clock = `${twoDigits(Math.floor(seconds / 3600))}:${twoDigits(Math.floor(seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
  const decimals =
    fraction === 0
      ? ''
      : `.${String(perSecond + fraction)
          .slice(1)
          .replace(/0+$/, '')}`;
  return `${time < 0 ? '-' : ''}${clock}${decimals}`;
}

export function timeDecoder(
  decodeCounts: NumberDecoder,
  perMs: number,
): (values: PhysicalValues, out: LeafOutput) => Vector {
  return (values, out) => {
    const counts = decodeCounts(values, out).values.subarray(0, values.count);
    if (!counts.every(Number.isSafeInteger)) throw new Error('a time of day is far beyond any day');
    return vectorOfCells(
      Array.from(counts, (time) => timeText(time, 1000 * perMs)),
      STRING,
    );
  };
}
