// Dates and timestamps as ISO 8601 text.
import { civilFromDays, daysFromCivil, isDate, MS_PER_DAY } from './calendar.js';
import { fitsMicros, joinNanos, millisOf, NANOS_PER_DAY, wholeUnits } from './nanos.js';
import { zeroPad } from './text-forms.js';
import { findZone, type TimeZone, UTC } from './time-zones.js';

/** A time as some text gave it. */
export interface TimeReading {
  /** What the clock showed, to the second, as milliseconds since 1970. */
  readonly local: number;
  /** The fraction of that second. */
  readonly nanos: number;
  /** Undefined if the text names none. */
  readonly zone: TimeZone | undefined;
}

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[T ].*)?)?)?$/is;
const TIME = '(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:[.,](\\d*))?)?)? *([a-z+-]\\S*)?';
const TIMESTAMP = new RegExp(`^([+-]?\\d{4,6})(?:-(\\d\\d?)(?:-(\\d\\d?)(?:[T ](?:${TIME})?)?)?)?$`, 'i');

/** Nanoseconds, from the digits after a point. */
export const fractionNanos = (digits: string): number => Number(digits.slice(0, 9).padEnd(9, '0'));

function daysOf([, year, month = '1', day = '1']: readonly string[]): number | undefined {
  return isDate(+year, +month, +day) ? daysFromCivil(+year, +month, +day) : undefined;
}

/** Days since 1970 for `yyyy[-M[-d]]`. As in Spark, whatever follows a `T` or a space is left out. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(text.trim());
  const days = match ? daysOf(match) : undefined;
  return days !== undefined && days === (days | 0) ? days : undefined;
}

/** Reads a date with an optional time, after `T` or a space, and an optional offset or zone name. */
export function readTimestamp(text: string): TimeReading | undefined {
  const match = TIMESTAMP.exec(text.trim());
  if (!match) return undefined;
  const [, , , , hour = '0', minute = '0', second = '0', fraction, name] = match;
  const days = daysOf(match);
  const zone = name === undefined ? undefined : findZone(name);
  if (days === undefined || +hour > 23 || +minute > 59 || +second > 59 || (name && !zone)) return undefined;
  const local = days * MS_PER_DAY + ((+hour * 60 + +minute) * 60 + +second) * 1000;
  return { local, nanos: fraction ? fractionNanos(fraction) : 0, zone };
}

/** The timestamp that was read, in `zone` if the text named none. */
export function instantOf(reading: TimeReading, zone: TimeZone): bigint | undefined {
  const ms = (reading.zone ?? zone).toInstant(reading.local);
  const cell = joinNanos(ms, reading.nanos);
  return Math.abs(ms) < 2 ** 53 || fitsMicros(cell) ? cell : undefined;
}

export function parseTimestamp(text: string, zone: TimeZone = UTC): bigint | undefined {
  const reading = readTimestamp(text);
  return reading && instantOf(reading, zone);
}

/** `2024-03-01`, from days since 1970. */
export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${zeroPad(Math.abs(year), 4)}-${zeroPad(month, 2)}-${zeroPad(day, 2)}`;
}

/** `.25`: only the digits that are needed, and nothing for 0. */
export const formatFraction = (nanos: number): string =>
  nanos === 0 ? '' : `.${zeroPad(nanos, 9).replace(/0+$/, '')}`;

function formatSeconds(seconds: number): string {
  return `${zeroPad(Math.floor(seconds / 3600), 2)}:${zeroPad(Math.floor(seconds / 60) % 60, 2)}:${zeroPad(seconds % 60, 2)}`;
}

/** `+05:30`, with seconds if it has them. */
export function formatOffset(offset: number): string {
  return `${offset < 0 ? '-' : '+'}${formatSeconds(Math.abs(offset) / 1000).replace(/:00$/, '')}`;
}

/** `2024-03-01 12:30:00.25`, as the clocks of `zone` show it. */
export function formatTimestamp(cell: bigint, zone: TimeZone = UTC): string {
  const local = zone === UTC ? cell : cell + joinNanos(zone.offsetAt(millisOf(cell)), 0);
  const days = wholeUnits(local, NANOS_PER_DAY);
  const nanos = Number(local - days * NANOS_PER_DAY);
  const seconds = Math.floor(nanos / 1e9);
  return `${formatDate(Number(days))} ${formatSeconds(seconds)}${formatFraction(nanos - seconds * 1e9)}`;
}

/** With the offset, unless the zone is UTC, so that it reads back as the same instant. */
export function formatInstant(cell: bigint, zone: TimeZone): string {
  return formatTimestamp(cell, zone) + (zone === UTC ? '' : formatOffset(zone.offsetAt(millisOf(cell))));
}

/** `2024-03-01T12:30:00.25Z`, or with the offset of `zone`. */
export function formatIsoInstant(cell: bigint, zone: TimeZone): string {
  return formatInstant(cell, zone).replace(' ', 'T') + (zone === UTC ? 'Z' : '');
}
