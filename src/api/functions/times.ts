// Time zones, exact counts since 1970, and intervals.

import type { Column, ColumnOrName } from '../dataframe/column.js';
import { callColumn, columnOf, type Operand, single, unary, type Value } from './calls.js';

/**
 * The name of the session's time zone.
 * @example
 * ```js
 * await sw.range(1).select(current_timezone().as('y')).first(); // { y: 'UTC' }
 * ```
 */
export const current_timezone = (): Column => callColumn('current_timezone', []);

/**
 * What the clocks of a zone show at a time in UTC.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-07-01 12:00' }]);
 * await df.select(from_utc_timestamp('x', 'Asia/Tokyo').as('y')).first(); // { y: new Date('2024-07-01T21:00Z') }
 * ```
 */
export const from_utc_timestamp = unary<[zone: Value<string>]>('from_utc_timestamp');

/**
 * The time in UTC at which the clocks of a zone show this.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-07-01 21:00' }]);
 * await df.select(to_utc_timestamp('x', 'Asia/Tokyo').as('y')).first(); // { y: new Date('2024-07-01T12:00Z') }
 * ```
 */
export const to_utc_timestamp = unary<[zone: Value<string>]>('to_utc_timestamp');

/**
 * What the clocks of `target` show when those of `source` show this. A `source` of null is the session's zone.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-07-01 12:00' }]);
 * await df.select(convert_timezone('Europe/Paris', 'Asia/Tokyo', 'x').as('y')).first();
 * // => { y: new Date('2024-07-01T19:00Z') }
 * ```
 */
export function convert_timezone(
  ...args:
    | [target: Value<string>, time: ColumnOrName]
    | [source: Value<string> | null, target: Value<string>, time: ColumnOrName]
): Column {
  const [source, target, time] = args.length === 2 ? [null, ...args] : args;
  return callColumn('convert_timezone', [], [...(source === null ? [] : [source]), target, columnOf(time)]);
}

/**
 * Reads what a clock showed, as a timestamp that has no zone.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-07-01 12:00+02:00' }]);
 * await df.select(to_timestamp_ntz('x').as('y')).first(); // { y: new Date('2024-07-01T12:00Z') }
 * ```
 */
export const to_timestamp_ntz = unary<[pattern?: string]>('to_timestamp_ntz');

/**
 * The time that is this many milliseconds after the start of 1970.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1500 }]);
 * await df.select(timestamp_millis('x').as('y')).first(); // { y: new Date(1500) }
 * ```
 */
export const timestamp_millis = single('timestamp_millis');

/**
 * The time that is this many microseconds after the start of 1970.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2000 }]);
 * await df.select(timestamp_micros('x').as('y')).first(); // { y: new Date(2) }
 * ```
 */
export const timestamp_micros = single('timestamp_micros');

/**
 * The whole milliseconds since the start of 1970.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '1970-01-01 00:00:01.5' }]);
 * await df.select(unix_millis('x').as('y')).first(); // { y: 1500 }
 * ```
 */
export const unix_millis = single('unix_millis');

/**
 * The whole microseconds since the start of 1970.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '1970-01-01 00:00:01.000002' }]);
 * await df.select(unix_micros('x').as('y')).first(); // { y: 1000002 }
 * ```
 */
export const unix_micros = single('unix_micros');

/**
 * An interval of days, hours, minutes and seconds. It reaches JS as milliseconds.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-07-01 12:00' }]);
 * await df.select(to_timestamp('x').plus(make_dt_interval(1, 2)).as('y')).first();
 * // => { y: new Date('2024-07-02T14:00Z') }
 * ```
 */
export const make_dt_interval = (
  days: Operand = 0,
  hours: Operand = 0,
  minutes: Operand = 0,
  seconds: Operand = 0,
): Column => callColumn('make_dt_interval', [days, hours, minutes, seconds]);

/**
 * An interval of years and months. It reaches JS as months.
 * @example
 * ```js
 * await sw.range(1).select(make_ym_interval(1, 2).as('y')).first(); // { y: 14 }
 * ```
 */
export const make_ym_interval = (years: Operand = 0, months: Operand = 0): Column =>
  callColumn('make_ym_interval', [years, months]);
