// Leaves whose Parquet type is known only after their last row. A long that was inferred from a sample may turn out to
// hold fractions, and a timestamp digits beyond the microsecond. Until then, each segment is in a form that is exact.
import { preview, SpillwayError } from '../../base/errors.js';
import { storedAs } from '../../sources/parquet/stored.js';
import { type DataType, widens } from '../../types/data-type.js';
import { fitsLong } from '../../types/longs.js';
import type { NumberVector } from '../../vectors/vector.js';
import { elementWriter, type LeafWriter, timestampElement } from './leaf-writers.js';
import { setInt64 } from './plain-values.js';

export interface Widening {
  readonly narrower: LeafWriter;
  /** What the leaf is written with if any of its vectors `needsWider`. Both forms take eight bytes for a value. */
  readonly wider: LeafWriter;
  needsWider(vector: NumberVector, length: number): boolean;
  /** Whether a vector is to wait in the wider form. */
  waitsWider(vector: NumberVector, length: number, needsWider: boolean, column: string): boolean;
  /** Changes waiting values to the other form. */
  convert(view: DataView, start: number, end: number, toWider: boolean, column: string): void;
}

export function mixedNumbersError(column: string, whole: bigint): SpillwayError {
  const problem = `Column \`${column}\` has fractions and also ${preview(whole)}, which a double would round`;
  return new SpillwayError('BAD_VALUE', `${problem}. Cast it to one type`);
}

export function timestampRangeError(column: string): SpillwayError {
  const limits = 'Parquet holds nanoseconds only from 1678 to 2261, and microseconds for 292,000 years either way';
  const fix = "Cast it to a string, or shorten it with date_trunc('microsecond', …)";
  return new SpillwayError(
    'BAD_VALUE',
    `Column \`${column}\` has timestamps that no one unit can hold: ${limits}. ${fix}`,
  );
}

const LONG_WIDENING: Omit<Widening, 'narrower' | 'wider'> = {
  needsWider({ values, rest, nulls }, length) {
    for (let row = 0; row < length; row++) {
      const value = values[row];
      if (Math.floor(value) === value && Math.abs(value) < 2 ** 63) continue;
      const beyond = rest ? rest[row] : 0;
      if (!(nulls?.[row] || (value === 2 ** 63 && beyond < 0) || (value === -(2 ** 63) && beyond >= 0))) return true;
    }
    return false;
  },
  // Doubles wherever they are exact, since a long has no -0.
  waitsWider({ values, rest, nulls }, length, needsWider, column) {
    const row = rest ? rest.subarray(0, length).findIndex((part, i) => part !== 0 && !nulls?.[i]) : -1;
    if (rest && row >= 0 && needsWider) throw mixedNumbersError(column, BigInt(values[row]) + BigInt(rest[row]));
    return row < 0;
  },
  convert(view, start, end, toWider, column) {
    for (let at = start; at < end; at += 8) {
      if (!toWider) setInt64(view, at, view.getFloat64(at, true), 0);
      else {
        const whole = view.getBigInt64(at, true);
        if (BigInt(Number(whole)) !== whole) throw mixedNumbersError(column, whole);
        view.setFloat64(at, Number(whole), true);
      }
    }
  },
};

const TIMESTAMP_WIDENING: Omit<Widening, 'narrower' | 'wider'> = {
  needsWider({ rest, nulls }, length) {
    for (let row = 0; rest && row < length; row++) if (rest[row] % 1000 !== 0 && !nulls?.[row]) return true;
    return false;
  },
  waitsWider: (_vector, _length, needsWider) => needsWider,
  convert(view, start, end, _toWider, column) {
    for (let at = start; at < end; at += 8) {
      const nanos = view.getBigInt64(at, true) * 1000n;
      if (!fitsLong(nanos)) throw timestampRangeError(column);
      view.setBigInt64(at, nanos, true);
    }
  },
};

export function wideningOf(type: DataType, narrower: LeafWriter): Widening | undefined {
  if (widens(type)) return { ...LONG_WIDENING, narrower, wider: elementWriter(type, { physical: 'DOUBLE' }) };
  if (type.kind !== 'timestamp' || storedAs(type)?.element) return undefined;
  return { ...TIMESTAMP_WIDENING, narrower, wider: elementWriter(type, timestampElement(type, 'nanos')) };
}
