// The text forms of values, shared by CSV output, tables and casts to string.

import { civilFromDays, MS_PER_DAY } from './calendar.js';

/** The shortest text that reads back as the same double, and as a double: `5.0`, `0.1`, `1e+21`, `NaN`. */
export function formatDouble(x: number): string {
  if (Object.is(x, -0)) return '-0.0';
  return Number.isInteger(x) && Math.abs(x) < 1e21 ? `${x}.0` : String(x);
}

export const zeroPad = (value: number, width: number): string => String(value).padStart(width, '0');

/** `2024-03-01`, from days since 1970. */
export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${zeroPad(Math.abs(year), 4)}-${zeroPad(month, 2)}-${zeroPad(day, 2)}`;
}

/** A timestamp as its day, and the microseconds since that day's midnight. */
export function splitTimestamp(ms: number): [days: number, micros: number] {
  const days = Math.floor(ms / MS_PER_DAY);
  const micros = Math.round((ms - days * MS_PER_DAY) * 1000);
  return micros === MS_PER_DAY * 1000 ? [days + 1, 0] : [days, micros];
}

/** `2024-03-01 12:30:00.25` in UTC, from milliseconds since 1970. The fraction has only the digits that it needs. */
export function formatTimestamp(ms: number): string {
  const [days, micros] = splitTimestamp(ms);
  const seconds = Math.floor(micros / 1e6);
  const time = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = micros % 1e6 === 0 ? '' : `.${zeroPad(micros % 1e6, 6).replace(/0+$/, '')}`;
  return `${formatDate(days)} ${time.map((part) => zeroPad(part, 2)).join(':')}${fraction}`;
}
