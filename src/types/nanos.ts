// Timestamps and day-time intervals count nanoseconds. A cell is that count as a bigint; a vector holds it as whole
// milliseconds, and the nanoseconds after those as its rest, so that most work needs no bigint.
import type { NumberLayout } from './entry.js';

export const NANOS_PER_MS = 1_000_000n;
export const NANOS_PER_SECOND = 1_000_000_000n;
export const NANOS_PER_DAY = 86_400n * NANOS_PER_SECOND;

export function joinNanos(ms: number, nanos: number): bigint {
  const whole = BigInt(ms) * NANOS_PER_MS;
  return nanos === 0 ? whole : whole + BigInt(nanos);
}

/** How many whole `unit`s there are, rounding down. */
export function wholeUnits(nanos: bigint, unit: bigint): bigint {
  return (nanos < 0n ? nanos - unit + 1n : nanos) / unit;
}

/** Rounds down: to a whole number, and past 2^53 to a double. */
export function millisOf(cell: bigint): number {
  const whole = wholeUnits(cell, NANOS_PER_MS);
  const ms = Number(whole);
  // Taking off a little over half of the gap between doubles rounds to the one below.
  return Math.abs(ms) < 2 ** 53 || ms <= whole ? ms : ms - Math.abs(ms) * 2 ** -53 * (1 + 2 ** -52);
}

/** What `millisOf` leaves. */
export function nanosOf(cell: bigint): number {
  return Number(cell - BigInt(millisOf(cell)) * NANOS_PER_MS);
}

export const NANOS_LAYOUT: NumberLayout = { vector: 'number', read: joinNanos, value: millisOf, rest: nanosOf };

/** Spark's range, which is that of microseconds in 64 bits. */
export function fitsMicros(cell: bigint): boolean {
  return cell >= -(2n ** 63n) * 1000n && cell < 2n ** 63n * 1000n;
}
