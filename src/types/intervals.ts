// Intervals as text. A year-month interval counts months, and a day-time one nanoseconds.
import type { IntervalType, IntervalUnit } from './data-type.js';
import { fitsInt } from './longs.js';
import { fitsMicros, NANOS_PER_DAY, NANOS_PER_SECOND } from './nanos.js';
import { zeroPad } from './text-forms.js';
import { formatFraction, fractionNanos } from './time-text.js';

export const UNIT_SIZES: Readonly<Record<IntervalUnit, bigint>> = {
  year: 12n,
  month: 1n,
  day: NANOS_PER_DAY,
  hour: 3600n * NANOS_PER_SECOND,
  minute: 60n * NANOS_PER_SECOND,
  second: NANOS_PER_SECOND,
};

const UNITS = Object.keys(UNIT_SIZES) as IntervalUnit[];

/** What stands before a field that is not the first. */
const SEPARATORS: Partial<Record<IntervalUnit, string>> = { month: '-', hour: ' ', minute: ':', second: ':' };

export const YEAR_MONTH: IntervalType = { kind: 'interval', start: 'year', end: 'month' };
export const DAY_TIME: IntervalType = { kind: 'interval', start: 'day', end: 'second' };

const isMonths = (unit: IntervalUnit): boolean => unit === 'year' || unit === 'month';
export const countsMonths = ({ start }: IntervalType): boolean => isMonths(start);

export const unitsOf = ({ start, end }: IntervalType): IntervalUnit[] =>
  UNITS.slice(UNITS.indexOf(start), UNITS.indexOf(end) + 1);

/** The type that has all of these fields. Undefined if some count months and others do not. */
export function spanning(units: readonly IntervalUnit[]): IntervalType | undefined {
  const sorted = UNITS.filter((unit) => units.includes(unit));
  const [start, end] = [sorted[0], sorted[sorted.length - 1]];
  return isMonths(start) === isMonths(end) ? { kind: 'interval', start, end } : undefined;
}

/** The type for `DAY`, or for `DAY TO SECOND`. Undefined if there is none. */
export function intervalType(first: string, last?: string): IntervalType | undefined {
  const [start, end] = [first, last ?? first].map((word) => UNITS.indexOf(word.toLowerCase() as IntervalUnit));
  return start >= 0 && (last === undefined || end > start) ? spanning([UNITS[start], UNITS[end]]) : undefined;
}

export const qualifierOf = ({ start, end }: IntervalType): string => (start === end ? start : `${start} to ${end}`);

/** The cell for so many months or nanoseconds. Undefined if that is beyond Spark's range. */
export function intervalCell(amount: bigint, type: IntervalType): number | bigint | undefined {
  if (countsMonths(type)) return fitsInt(Number(amount)) ? Number(amount) : undefined;
  return fitsMicros(amount) ? amount : undefined;
}

/** The same, less whatever is finer than the type's last field. Seconds keep their fraction. */
export function truncatedCell(amount: bigint, type: IntervalType): number | bigint | undefined {
  return intervalCell(type.end === 'second' ? amount : amount - (amount % UNIT_SIZES[type.end]), type);
}

/** `INTERVAL '1 02:03:04.5' DAY TO SECOND`. */
export function formatInterval(cell: number | bigint, type: IntervalType): string {
  let left = BigInt(cell < 0 ? -cell : cell);
  let text = cell < 0 ? '-' : '';
  for (const unit of unitsOf(type)) {
    if (unit !== type.start) text += SEPARATORS[unit];
    text += zeroPad(Number(left / UNIT_SIZES[unit]), isMonths(unit) || unit === 'day' ? 1 : 2);
    left %= UNIT_SIZES[unit];
  }
  const fraction = type.end === 'second' ? formatFraction(Number(left)) : '';
  return `INTERVAL '${text}${fraction}' ${qualifierOf(type).toUpperCase()}`;
}

/** Reads what stands between the quotes, as so many months or nanoseconds. */
export function fieldsReader(type: IntervalType): (text: string) => bigint | undefined {
  const units = unitsOf(type);
  const fields = units.map((unit, i) => (i === 0 ? '(\\d{1,20})' : `${SEPARATORS[unit]}(\\d\\d?)`));
  const expression = new RegExp(`^([+-]?)${fields.join('')}${type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}$`);
  return (text) => {
    const [, sign, ...digits] = expression.exec(text.trim()) ?? [];
    if (sign === undefined) return undefined;
    const amounts = units.map((unit, i) => BigInt(digits[i]) * UNIT_SIZES[unit]);
    if (amounts.some((amount, i) => i > 0 && amount >= UNIT_SIZES[units[i - 1]])) return undefined;
    const size = amounts.reduce((sum, amount) => sum + amount, BigInt(fractionNanos(digits[units.length] ?? '')));
    return sign === '-' ? -size : size;
  };
}

/** What a product or a quotient of an interval is rounded to: microseconds, as in Spark, unless it has nanoseconds. */
export const grainOf = (amount: bigint, type: IntervalType): bigint =>
  countsMonths(type) || amount % 1000n !== 0n ? 1n : 1000n;
