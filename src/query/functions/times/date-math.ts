// Arithmetic on dates, which are days since 1970, and on times, which are whole milliseconds since 1970.
import { badArgument, preview, SpillwayError } from '../../../base/errors.js';
import {
  civilFromDays,
  dayOf,
  daysFromCivil,
  daysInMonth,
  floorDivide,
  isDate,
  MAX_MS,
  MS_PER_DAY,
  modulo,
  WEEKDAYS,
  weekdayOf,
} from '../../../types/calendar.js';
import type { TimeZone } from '../../../types/time-zones.js';

export function inRange(value: number, unitMs: number = 1): number {
  if (Math.abs(value * unitMs) <= MAX_MS) return value;
  throw new SpillwayError('OVERFLOW', 'A date is out of range: more than 270,000 years from 1970.');
}

/** A day that the new month lacks becomes its last. */
export function addMonths(days: number, months: number): number {
  const { year, month, day } = civilFromDays(days);
  const index = year * 12 + month - 1 + months;
  const toYear = Math.floor(index / 12);
  const toMonth = index - toYear * 12 + 1;
  return inRange(daysFromCivil(toYear, toMonth, Math.min(day, daysInMonth(toYear, toMonth))), MS_PER_DAY);
}

/** The same time of day in `zone`, so many months and days later. */
export function addOnCalendar(ms: number, months: number, days: number, zone: TimeZone): number {
  const offset = zone.offsetAt(ms);
  const from = dayOf(ms + offset);
  const to = (months === 0 ? from : addMonths(from, months)) + days;
  return zone.toInstant(inRange(ms + offset + (to - from) * MS_PER_DAY), offset);
}

export function lastDay(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return days - day + daysInMonth(year, month);
}

export function monthsApart(fromDays: number, toDays: number): number {
  const [from, to] = [civilFromDays(fromDays), civilFromDays(toDays)];
  return (to.year - from.year) * 12 + to.month - from.month;
}

/** The first day of a year, a quarter or a month, as `months` is 12, 3 or 1. */
export function firstOfMonths(days: number, months: number): number {
  const { year, month } = civilFromDays(days);
  return daysFromCivil(year, month - ((month - 1) % months), 1);
}

/** The time that has passed since a day began in `zone`, in whole seconds. */
export function secondsInto(days: number, ms: number, zone: TimeZone): number {
  return floorDivide(ms - zone.toInstant(days * MS_PER_DAY), 1000);
}

export function makeDate(year: number, month: number, day: number): number {
  if (isDate(year, month, day)) return inRange(daysFromCivil(year, month, day), MS_PER_DAY);
  throw badArgument(`There is no date with year ${year}, month ${month} and day ${day}.`);
}

/** Monday is 0. */
export function weekdayNamed(name: string): number {
  const wanted = name.toLowerCase();
  const index = WEEKDAYS.findIndex((day) => [2, 3, 9].some((size) => day.toLowerCase().slice(0, size) === wanted));
  if (index < 0) throw badArgument(`${preview(name)} is not a day of the week.`);
  return index;
}

export const nextWeekday = (days: number, weekday: number): number =>
  days + 1 + modulo(weekday - weekdayOf(days + 1), 7);
