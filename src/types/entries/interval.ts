import { type DataType, decimalType, type IntervalType, isIntegral, MAX_PRECISION, scaleOf } from '../data-type.js';
import { decimalToDouble, doubleToUnscaled, parseUnscaled, roundedQuotient, tenTo } from '../decimals.js';
import type { Conversion } from '../entry.js';
import { ascending, identity, type JsForms, PLAIN_NUMBER, type TypeEntry } from '../entry.js';
import {
  countsMonths,
  fieldsReader,
  formatInterval,
  intervalCell,
  qualifierOf,
  truncatedCell,
  UNIT_SIZES,
} from '../intervals.js';
import { isWhole, narrowLong, type Whole } from '../longs.js';
import { NANOS_LAYOUT } from '../nanos.js';
import { toWhole } from './integers.js';

function parser(type: IntervalType): (text: string) => Whole | undefined {
  const readFields = fieldsReader(type);
  const literal = new RegExp(`^interval\\s+([+-]?)'(.*)'\\s+${qualifierOf(type).replaceAll(' ', '\\s+')}$`, 'i');
  return (text) => {
    const [, sign, fields = text] = literal.exec(text.trim()) ?? [];
    const amount = readFields(fields);
    return amount === undefined ? undefined : intervalCell(sign === '-' ? -amount : amount, type);
  };
}

function toMilliseconds(cell: Whole, { onLoss }: JsForms): number {
  const ms = decimalToDouble(narrowLong(cell as bigint), 6);
  if (onLoss && !Number.isSafeInteger(ms) && BigInt(parseUnscaled(String(ms), 6) ?? 0) !== cell)
    onLoss(
      'interval',
      () => `An interval reaches JS rounded, as ${ms} milliseconds. Cast it to a string to keep every digit.`,
    );
  return ms;
}

/** Undefined unless the type holds it with nothing dropped. */
function fromNumber(value: number, type: IntervalType): Whole | undefined {
  const amount = countsMonths(type) ? (Number.isInteger(value) ? value : undefined) : doubleToUnscaled(value, 6);
  const cell = amount === undefined ? undefined : truncatedCell(BigInt(amount), type);
  return cell !== undefined && BigInt(cell) === BigInt(amount ?? 0) ? cell : undefined;
}

/** A number counts the type's last field. */
function castFrom(source: DataType, type: IntervalType): ((cell: Whole) => Whole | undefined) | undefined {
  if (source.kind === 'interval')
    return countsMonths(source) === countsMonths(type) ? (cell) => truncatedCell(BigInt(cell), type) : undefined;
  if (!isIntegral(source) && source.kind !== 'decimal') return undefined;
  const [unit, scale] = [UNIT_SIZES[type.end], tenTo(scaleOf(source))];
  return (cell) => (isWhole(cell) ? truncatedCell(roundedQuotient(BigInt(cell) * unit, scale), type) : undefined);
}

/**
 * A year-month interval's cell, and its JS value, is the number of months. A day-time interval's cell is a bigint of
 * nanoseconds, and its JS value the number of milliseconds. DDL has a syntax of its own for them.
 */
export const INTERVAL_ENTRY: TypeEntry<IntervalType, Whole> = {
  names: {},
  traits(type, traitsOf) {
    const name = `interval ${qualifierOf(type)}`;
    const text = (cell: Whole): string => formatInterval(cell, type);
    const [parse, unit] = [parser(type), UNIT_SIZES[type.end]];
    return {
      name,
      label: name,
      layout: countsMonths(type) ? PLAIN_NUMBER : NANOS_LAYOUT,
      isComparable: true,
      compare: ascending,
      key: identity,
      text,
      fileText: text,
      json: (cell) => `"${text(cell)}"`,
      parse,
      toJs: countsMonths(type) ? identity : toMilliseconds,
      fromJs: (value) =>
        typeof value === 'number' ? fromNumber(value, type) : typeof value === 'string' ? parse(value) : undefined,
      castFrom: (source) => castFrom(source, type),
      castTo(target) {
        if (target.kind === 'decimal') {
          const fromBillionths = traitsOf(target).castFrom(decimalType(MAX_PRECISION, 9)) as Conversion;
          return (cell: Whole) => fromBillionths((BigInt(cell) * tenTo(9)) / unit);
        }
        return isIntegral(target) ? (cell: Whole) => toWhole(BigInt(cell) / unit, target) : undefined;
      },
    };
  },
};
