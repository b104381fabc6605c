import { aliases } from '../../base/aliases.js';
import { badArgument } from '../../base/errors.js';
import { type DataType, type DecimalType, decimalType, isIntegral, MAX_PRECISION, widens } from '../data-type.js';
import {
  DOUBLE_DIGITS,
  decimalToDouble,
  doubleToUnscaled,
  fitsDigits,
  formatDecimal,
  parseUnscaled,
  shifted,
} from '../decimals.js';
import { ascending, type BytesLayout, identity, type JsForms, type TypeEntry } from '../entry.js';
import { isWhole, narrowLong, type Whole } from '../longs.js';
import { LONG_LAYOUT, toWhole } from './integers.js';

/** How many bytes a decimal takes in a text vector; 0 if it fits a long, and is laid out as one. */
export function decimalWidth({ precision }: DecimalType): number {
  return precision <= 18 ? 0 : precision <= MAX_PRECISION ? 16 : 32;
}

/** Big-endian two's complement with the top bit flipped, so that the bytes sort as the numbers do. */
function wideLayout(width: number): BytesLayout {
  const bias = 1n << BigInt(8 * width - 1);
  return {
    vector: 'text',
    read: (bytes, start, end) => narrowLong(BigInt(`0x${bytes.toString('hex', start, end)}`) - bias),
    write: (cell) => (BigInt(cell as Whole) + bias).toString(16).padStart(2 * width, '0'),
    encoding: 'hex',
  };
}

function named(precision: number = 10, scale: number = 0): DataType {
  if (precision >= 1 && precision <= MAX_PRECISION && scale <= precision) return decimalType(precision, scale);
  const rule = `a precision from 1 to ${MAX_PRECISION}, and a scale from 0 to the precision`;
  throw badArgument(`DECIMAL(${precision},${scale}) is not a type: it takes ${rule}.`);
}

/** A whole decimal is given as a long is, with every digit. */
function toJs(cell: Whole, scale: number, { decimals, onLoss }: JsForms): unknown {
  if (decimals === 'string') return formatDecimal(cell, scale);
  if (scale === 0) return cell;
  const number = decimalToDouble(cell, scale);
  if (onLoss && !fitsDigits(cell, DOUBLE_DIGITS) && parseUnscaled(String(number), scale, true) !== cell) {
    const fix = "Pass the option `decimals: 'string'` to keep every digit.";
    onLoss('decimal', () => `The decimal ${formatDecimal(cell, scale)} reaches JS as the number ${number}. ${fix}`);
  }
  return number;
}

/** A cell is the unscaled whole number, held as a long's is. Casts round half up, and to a whole type drop the fraction. */
export const DECIMAL_ENTRY: TypeEntry<DecimalType, Whole> = {
  names: aliases('decimal dec numeric', named),
  traits(type) {
    const { precision, scale } = type;
    const name = `decimal(${precision},${scale})`;
    const text = (cell: Whole): string => formatDecimal(cell, scale);
    const fitting = (value: Whole | undefined): Whole | undefined =>
      value !== undefined && fitsDigits(value, precision) ? value : undefined;
    const fromDouble = (x: number): Whole | undefined => fitting(doubleToUnscaled(x, scale));
    const toDouble = (cell: Whole): number => decimalToDouble(cell, scale);
    return {
      name,
      label: name,
      layout: decimalWidth(type) === 0 ? LONG_LAYOUT : wideLayout(decimalWidth(type)),
      isComparable: true,
      compare: ascending,
      key: identity,
      text,
      fileText: text,
      json: text,
      parse: (given) => fitting(parseUnscaled(given.trim(), scale)),
      toJs: (cell, forms) => toJs(cell, scale, forms),
      fromJs: (value) =>
        ['number', 'bigint', 'string'].includes(typeof value)
          ? fitting(parseUnscaled(String(value), scale, true))
          : undefined,
      castFrom(source) {
        if (source.kind === 'decimal') return (cell: Whole) => fitting(shifted(cell, scale - source.scale));
        if (source.kind === 'boolean') return (cell: boolean) => fitting(shifted(Number(cell), scale));
        if (source.kind === 'double') return fromDouble;
        if (!isIntegral(source)) return undefined;
        return (cell: Whole) => (isWhole(cell) ? fitting(shifted(cell, scale)) : fromDouble(Number(cell)));
      },
      castTo(target) {
        if (target.kind === 'double') return toDouble;
        if (widens(target)) return (cell: Whole) => (scale === 0 ? toWhole(cell, target) : undefined) ?? toDouble(cell);
        return isIntegral(target) ? (cell: Whole) => toWhole(shifted(cell, -scale, 'down'), target) : undefined;
      },
    };
  },
};
