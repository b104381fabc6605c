// The precision and scale of decimal results, by Spark's rules.
import { clamp } from '../../base/clamp.js';
import { type DecimalType, decimalType, MAX_PRECISION } from '../../types/data-type.js';
import { asDecimal } from '../../types/widening.js';
import type { Bound } from '../logical/nodes.js';

/** A result that needs more than 38 digits gives up places first, but keeps this many. */
const MIN_SCALE = 6;

function adjusted(wholeDigits: number, scale: number): DecimalType {
  if (wholeDigits + scale <= MAX_PRECISION) return decimalType(Math.max(1, wholeDigits + scale), scale);
  return decimalType(MAX_PRECISION, Math.max(MAX_PRECISION - wholeDigits, Math.min(scale, MIN_SCALE)));
}

/** A whole literal counts only the digits that it has. */
export function operandDecimal(operand: Bound): DecimalType {
  if (operand.kind !== 'literal' || operand.value === null || operand.type.kind === 'decimal')
    return asDecimal(operand.type);
  return decimalType(String(operand.value).replace('-', '').length, 0);
}

export type DecimalRule = (a: DecimalType, b: DecimalType) => DecimalType;

const whole = ({ precision, scale }: DecimalType): number => precision - scale;

export const sumType: DecimalRule = (a, b) => adjusted(Math.max(whole(a), whole(b)) + 1, Math.max(a.scale, b.scale));
export const productType: DecimalRule = (a, b) => adjusted(whole(a) + whole(b) + 1, a.scale + b.scale);
export const remainderType: DecimalRule = (a, b) => adjusted(Math.min(whole(a), whole(b)), Math.max(a.scale, b.scale));

/** Holds both without rounding, though it may take more digits than SQL can name. */
export const comparisonType: DecimalRule = (a, b) => {
  const scale = Math.max(a.scale, b.scale);
  return decimalType(Math.min(2 * MAX_PRECISION, Math.max(whole(a), whole(b)) + scale), scale);
};

/** Rounding up may add a digit. */
export function roundedType(type: DecimalType, places: number): DecimalType {
  const scale = clamp(places, 0, type.scale);
  return decimalType(
    Math.min(Math.max(whole(type), -places) + 1 + scale, Math.max(MAX_PRECISION, type.precision)),
    scale,
  );
}
