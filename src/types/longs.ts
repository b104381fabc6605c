import { SpillwayError } from '../base/errors.js';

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
