// The proleptic Gregorian calendar, in UTC, without Date objects.

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const DAYS_PER_ERA = 146_097;
/** From 0000-03-01 to 1970-01-01. Years are counted from March here, which puts the leap day last. */
const EPOCH_DAY = 719_468;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Days since 1970 of a date whose month runs from 1 to 12. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const y = month <= 2 ? year - 1 : year;
  const fromMarch = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  return y * 365 + Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400) + fromMarch - EPOCH_DAY;
}

export function civilFromDays(days: number): CivilDate {
  const era = Math.floor((days + EPOCH_DAY) / DAYS_PER_ERA);
  const dayOfEra = (days + EPOCH_DAY - era * DAYS_PER_ERA) | 0;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const fromMarch = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const sinceMarch = ((5 * fromMarch + 2) / 153) | 0;
  const month = ((sinceMarch + 2) % 12) + 1;
  const day = fromMarch - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  return { year: era * 400 + yearOfEra + (month <= 2 ? 1 : 0), month, day };
}

export const MS_PER_DAY = 86_400_000;

/** The remainder that has the sign of `size`. */
export function modulo(value: number, size: number): number {
  return value - floorDivide(value, size) * size;
}

/** Exact for safe integers, whose quotient may round up to the next whole number. */
export function floorDivide(value: number, size: number): number {
  const quotient = Math.floor(value / size);
  return quotient * size > value ? quotient - 1 : quotient;
}

export const dayOf = (ms: number): number => floorDivide(ms, MS_PER_DAY);
/** Monday is 0. */
export const weekdayOf = (days: number): number => modulo(days + 3, 7);
export const dayOfYear = (days: number): number => days - daysFromCivil(civilFromDays(days).year, 1, 0);

export function isDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** The range of a JS Date, which is a little less than Spark's. */
export const MAX_MS = 8.64e15;
