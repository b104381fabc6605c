// The JS side of src/kernels/text, where each function is described.
import { type WasmKernel as AnyKernel, type KernelExports, KernelPool } from '../../base/kernels.js';

interface Exports extends KernelExports {
  readonly stoppedAt: { readonly value: number };
  readonly badQuoteAt: { readonly value: number };
  readonly sawQuote: { readonly value: number };
  readonly oddRows: { readonly value: number };
  powersOfFive(): number;
  countLines(from: number, to: number): number;
  findLines(from: number, to: number, starts: number, ends: number, most: number): number;
  setDialect(delimiter: number, quote: number, trims: boolean): void;
  setRowShape(fields: number, wanted: number, rows: number, slots: number, odd: number, min: number, max: number): void;
  scanRows(from: number, to: number, limit: number, most: number): number;
  sliceFields(slot: number, ...rest: [...FieldSlices, spare: number]): number;
  hasMark(rows: number, nulls: number, mark: number): number;
  markNulls(...args: [...FieldSlices, among: number, word: number, length: number]): void;
  parseNumbers(...args: [...FieldSlices, values: number, rest: number, wholeBits: number, point: number]): number;
  parseTimes(...args: [...FieldSlices, values: number, rest: number, zoneless: number, withTime: boolean]): number;
  parseDecimals(
    ...args: [...FieldSlices, values: number, rest: number, precision: number, scale: number, point: number]
  ): number;
  parseBooleans(...args: [...FieldSlices, values: number]): number;
}

/** A column of text in a kernel's memory. */
export type FieldSlices = [rows: number, starts: number, ends: number, nulls: number];

export type TextKernel = AnyKernel<Exports>;

export const MASK_NULL = 1;
export const MASK_UNREAD = 2;
export const SAW = {
  null: 1,
  unread: 2,
  value: 4,
  fraction: 8,
  long: 16,
  rest: 32,
  zone: 64,
  manyDigits: 128,
} as const;

const MAX_POWER = 64;

function powersOfFive(): BigUint64Array {
  const words = new BigUint64Array(2 * (2 * MAX_POWER + 1));
  for (let power = -MAX_POWER; power <= MAX_POWER; power++) {
    const exact = 5n ** BigInt(Math.abs(power));
    const bits = BigInt(exact.toString(2).length);
    // Reciprocals that fit in 64 bits are rounded up, and all else down, as the method's proof assumes.
    const leading = power >= 0 ? (exact << 128n) >> bits : (1n << (127n + bits)) / exact + BigInt(power >= -27);
    words.set([leading >> 64n, leading], 2 * (power + MAX_POWER));
  }
  return words;
}

export const textKernels = new KernelPool<Exports>('text', ({ bytes, call }) =>
  new BigUint64Array(bytes.buffer, call.powersOfFive()).set(powersOfFive()),
);
