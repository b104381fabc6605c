import { SpillwayError } from '../base/errors.js';

/** A whole number as a cell: a number while that is safe, and a bigint past 2^53. */
export type Whole = number | bigint;

export const fitsInt = (value: number): boolean => value >= -(2 ** 31) && value < 2 ** 31;
export const fitsLong = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** A long as a cell: a number while that is safe. */
export function narrowLong(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** False for what only a long that widened can hold: a fraction, NaN or a number beyond any long. */
export function isWhole(value: number | bigint): boolean {
  return typeof value === 'bigint' || Number.isSafeInteger(value);
}

export function overflow(what: string, type: string, fix: string): SpillwayError {
  return new SpillwayError('OVERFLOW', `${what} overflows ${type.toUpperCase()}. ${fix}`);
}

/** The long whose nearest double is `value`, and which is `rest` more than that. */
export function joinLong(value: number, rest: number): Whole {
  const size = Math.abs(value);
  // A column that widened may hold doubles beyond any long.
  if (size <= Number.MAX_SAFE_INTEGER || !(size <= 2 ** 63)) return value;
  return BigInt(value) + BigInt(rest);
}

/** What a long's nearest double is short of it. */
export function restOfLong(value: Whole): number {
  return typeof value === 'bigint' ? Number(value - BigInt(Number(value))) : 0;
}
