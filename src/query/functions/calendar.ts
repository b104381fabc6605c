// Arithmetic on dates, which are days since 1970, and on timestamps, which are milliseconds since 1970, in UTC.

import { aliases } from '../../base/aliases.js';
import { badArgument, preview, SpillwayError } from '../../base/errors.js';
import { civilFromDays, daysFromCivil, daysInMonth, MS_PER_DAY } from '../../types/calendar.js';
import { MAX_MS } from '../../types/entries/timestamp.js';
import { splitTimestamp } from '../../types/text-forms.js';
import { roundDouble } from './math.js';

export const modulo = (value: number, size: number): number => ((value % size) + size) % size;
export const dayOf = (ms: number): number => Math.floor(ms / MS_PER_DAY);
/** Monday is 0. */
export const weekday = (days: number): number => modulo(days + 3, 7);
export const dayOfYear = (days: number): number => days - daysFromCivil(civilFromDays(days).year, 1, 0);

export function inRange(value: number, unitMs: number = 1): number {
  if (Math.abs(value * unitMs) <= MAX_MS) return value;
  throw new SpillwayError('OVERFLOW', 'A date is out of range: more than 270,000 years from 1970.');
}

/** Keeps a sum on the grid of microseconds, so that equal times are equal doubles. */
export function addMs(ms: number, amount: number): number {
  const [days, micros] = splitTimestamp(inRange(ms + amount));
  return days * MS_PER_DAY + Math.floor(micros / 1e6) * 1000 + (micros % 1e6) / 1000;
}

export function addMonths(days: number, months: number): number {
  const { year, month, day } = civilFromDays(days);
  const index = year * 12 + month - 1 + months;
  const [toYear, toMonth] = [Math.floor(index / 12), modulo(index, 12) + 1];
  return inRange(daysFromCivil(toYear, toMonth, Math.min(day, daysInMonth(toYear, toMonth))), MS_PER_DAY);
}

export const shiftMonths = (ms: number, months: number): number =>
  addMs(ms, (addMonths(dayOf(ms), months) - dayOf(ms)) * MS_PER_DAY);

export function lastDay(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return days - day + daysInMonth(year, month);
}

function monthsApart(from: number, to: number): number {
  const [a, b] = [civilFromDays(dayOf(from)), civilFromDays(dayOf(to))];
  return (b.year - a.year) * 12 + b.month - a.month;
}

const intoMonth = (ms: number): number => (civilFromDays(dayOf(ms)).day - 1) * MS_PER_DAY + modulo(ms, MS_PER_DAY);

export function monthsBetween(to: number, from: number, rounds: boolean = true): number {
  const [a, b] = [dayOf(from), dayOf(to)];
  const months = monthsApart(from, to);
  if (civilFromDays(a).day === civilFromDays(b).day || (lastDay(a) === a && lastDay(b) === b)) return months;
  const exact = months + (Math.floor(intoMonth(to) / 1000) - Math.floor(intoMonth(from) / 1000)) / (31 * 86_400);
  return rounds ? roundDouble(exact, 8, false) : exact;
}

interface Unit {
  readonly months?: number;
  readonly ms?: number;
}

const UNITS = new Map<string, Unit>(
  Object.entries({
    ...aliases('year yyyy yy', { months: 12 }),
    quarter: { months: 3 },
    ...aliases('month mon mm', { months: 1 }),
    week: { ms: 7 * MS_PER_DAY },
    ...aliases('day dd', { ms: MS_PER_DAY }),
    hour: { ms: 3_600_000 },
    minute: { ms: 60_000 },
    second: { ms: 1000 },
    millisecond: { ms: 1 },
    microsecond: { ms: 0.001 },
  }),
);

export function unitOf(name: string): Required<Unit> {
  const unit = UNITS.get(name.toLowerCase());
  if (unit) return { months: 0, ms: 0, ...unit };
  throw badArgument(
    `${preview(name)} is not a unit of time. Use YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE or SECOND.`,
  );
}

export function truncate(name: string, ms: number, shortest: number = 0): number | null {
  const unit = UNITS.get(name.toLowerCase());
  if (!unit || (unit.ms ?? Infinity) < shortest) return null;
  if (unit.months) {
    const { year, month } = civilFromDays(dayOf(ms));
    return daysFromCivil(year, month - ((month - 1) % unit.months), 1) * MS_PER_DAY;
  }
  // Weeks start on Monday, and 1970 began on a Thursday.
  return unit.ms && unit.ms >= 1 ? Math.floor(ms) - modulo(Math.floor(ms) + 3 * MS_PER_DAY, unit.ms) : ms;
}

export function unitsBetween(name: string, from: number, to: number): number {
  const { months, ms } = unitOf(name);
  if (ms) return Math.trunc(Math.round((to - from) * 1000) / (ms * 1000)) + 0;
  const whole = monthsApart(from, to);
  const isShort = Math.sign(intoMonth(to) - intoMonth(from)) === -Math.sign(whole);
  return Math.trunc((whole - (isShort ? Math.sign(whole) : 0)) / months) + 0;
}

export function makeDate(year: number, month: number, day: number): number {
  if (month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)) {
    return inRange(daysFromCivil(year, month, day), MS_PER_DAY);
  }
  throw badArgument(`There is no date with year ${year}, month ${month} and day ${day}.`);
}

export function makeTimestamp(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): number {
  if (hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second <= 60) {
    return addMs(makeDate(year, month, day) * MS_PER_DAY, ((hour * 60 + minute) * 60 + second) * 1000);
  }
  throw badArgument(`There is no time of day with hour ${hour}, minute ${minute} and second ${second}.`);
}

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

export function nextDay(days: number, name: string): number {
  const wanted = WEEKDAYS.findIndex((day) => [day, day.slice(0, 3), day.slice(0, 2)].includes(name.toLowerCase()));
  if (wanted < 0) throw badArgument(`${preview(name)} is not a day of the week.`);
  return days + 1 + modulo(wanted - weekday(days + 1), 7);
}
