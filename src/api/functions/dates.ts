// Functions of dates and times.
import type { Column, ColumnOrName } from '../dataframe/column.js';
import { binary, callColumn, columnOf, single, unary, variadic } from './calls.js';

/**
 * The day on which the query started.
 * @example
 * ```js
 * await sw.range(1).select(current_date()).show();
 * ```
 */
export const current_date = (): Column => callColumn('current_date', []);

/**
 * The time at which the query started.
 * @example
 * ```js
 * await sw.range(1).select(current_timestamp()).show();
 * ```
 */
export const current_timestamp = (): Column => callColumn('current_timestamp', []);

/**
 * The first later date that falls on `weekday`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(next_day('x', 'Mon').as('y')).first(); // { y: new Date('2024-03-18') }
 * ```
 */
export const next_day = unary<[weekday: string]>('next_day');

/**
 * The year.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(year('x').as('y')).first(); // { y: 2024 }
 * ```
 */
export const year = single('year');

/**
 * The quarter, from 1 to 4.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(quarter('x').as('y')).first(); // { y: 1 }
 * ```
 */
export const quarter = single('quarter');

/**
 * The month, from 1 to 12.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(month('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const month = single('month');

/**
 * The day of the month.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(day('x').as('y')).first(); // { y: 15 }
 * ```
 */
export const day = single('day');

/**
 * The same as `day`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(dayofmonth('x').as('y')).first(); // { y: 15 }
 * ```
 */
export const dayofmonth = single('dayofmonth');

/**
 * The day of the week, from 1 for Sunday to 7.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(dayofweek('x').as('y')).first(); // { y: 6 }
 * ```
 */
export const dayofweek = single('dayofweek');

/**
 * The day of the year, from 1.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(dayofyear('x').as('y')).first(); // { y: 75 }
 * ```
 */
export const dayofyear = single('dayofyear');

/**
 * The day of the week, from 0 for Monday to 6.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(weekday('x').as('y')).first(); // { y: 4 }
 * ```
 */
export const weekday = single('weekday');

/**
 * The week of the year, by ISO 8601.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(weekofyear('x').as('y')).first(); // { y: 11 }
 * ```
 */
export const weekofyear = single('weekofyear');

/**
 * The hour, from 0 to 23.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15 09:30:45' }]);
 * await df.select(hour('x').as('y')).first(); // { y: 9 }
 * ```
 */
export const hour = single('hour');

/**
 * The minute.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15 09:30:45' }]);
 * await df.select(minute('x').as('y')).first(); // { y: 30 }
 * ```
 */
export const minute = single('minute');

/**
 * The whole second.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15 09:30:45' }]);
 * await df.select(second('x').as('y')).first(); // { y: 45 }
 * ```
 */
export const second = single('second');

/**
 * The last date of the month.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(last_day('x').as('y')).first(); // { y: new Date('2024-03-31') }
 * ```
 */
export const last_day = single('last_day');

/**
 * The time that is this many seconds after the start of 1970, in UTC.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 60 }]);
 * await df.select(timestamp_seconds('x').as('y')).first(); // { y: new Date('1970-01-01T00:01:00Z') }
 * ```
 */
export const timestamp_seconds = single('timestamp_seconds');

/**
 * The date some days later.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(date_add('x', 7).as('y')).first(); // { y: new Date('2024-03-22') }
 * ```
 */
export const date_add = binary('date_add');

/**
 * The date some days earlier.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(date_sub('x', 7).as('y')).first(); // { y: new Date('2024-03-08') }
 * ```
 */
export const date_sub = binary('date_sub');

/**
 * The date some months later, or the last of that month if it is too short.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-01-31' }]);
 * await df.select(add_months('x', 1).as('y')).first(); // { y: new Date('2024-02-29') }
 * ```
 */
export const add_months = binary('add_months');

/**
 * The days from the second date to the first.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ start: '2024-03-01', end: '2024-03-15' }]);
 * await df.select(datediff('end', 'start').as('y')).first(); // { y: 14 }
 * ```
 */
export const datediff = binary('datediff');

/**
 * The months from the second date to the first, with a fraction.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ start: '2024-01-15', end: '2024-03-15' }]);
 * await df.select(months_between('end', 'start').as('y')).first(); // { y: 2 }
 * ```
 */
export const months_between = binary('months_between');

/**
 * The date with this year, month and day.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ year: 2024 }]);
 * await df.select(make_date('year', 3, 15).as('y')).first(); // { y: new Date('2024-03-15') }
 * ```
 */
export const make_date = variadic('make_date');

/**
 * Reads a date, by default as ISO 8601.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '15/03/2024' }]);
 * await df.select(to_date('x', 'dd/MM/yyyy').as('y')).first(); // { y: new Date('2024-03-15') }
 * ```
 */
export const to_date = unary<[pattern?: string]>('to_date');

/**
 * Reads a time, by default as ISO 8601.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15 09:30:45' }]);
 * await df.select(to_timestamp('x').as('y')).first(); // { y: new Date('2024-03-15T09:30:45Z') }
 * ```
 */
export const to_timestamp = unary<[pattern?: string]>('to_timestamp');

/**
 * As `to_timestamp`, but text that is no time becomes null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'soon' }]);
 * await df.select(try_to_timestamp('x').as('y')).first(); // { y: null }
 * ```
 */
export const try_to_timestamp = unary<[pattern?: string]>('try_to_timestamp');

/**
 * The seconds since the start of 1970, in UTC.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '1970-01-01 00:01:00' }]);
 * await df.select(unix_timestamp('x').as('y')).first(); // { y: 60 }
 * ```
 */
export const unix_timestamp = unary<[pattern?: string]>('unix_timestamp');

/**
 * Seconds since the start of 1970, as text.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 60 }]);
 * await df.select(from_unixtime('x').as('y')).first(); // { y: '1970-01-01 00:01:00' }
 * ```
 */
export const from_unixtime = unary<[pattern?: string]>('from_unixtime');

/**
 * A date or time as text, in a pattern.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(date_format('x', 'd MMM yyyy').as('y')).first(); // { y: '15 Mar 2024' }
 * ```
 */
export const date_format = unary<[pattern: string]>('date_format');

/**
 * The first date of the year, quarter, month or week.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15' }]);
 * await df.select(trunc('x', 'month').as('y')).first(); // { y: new Date('2024-03-01') }
 * ```
 */
export const trunc = unary<[unit: string]>('trunc');

/**
 * The time at which the unit, from a year down to a second, began.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '2024-03-15 09:30:45' }]);
 * await df.select(date_trunc('hour', 'x').as('y')).first(); // { y: new Date('2024-03-15T09:00:00Z') }
 * ```
 */
export const date_trunc = (unit: string, column: ColumnOrName): Column =>
  callColumn('date_trunc', [], [unit, columnOf(column)]);
