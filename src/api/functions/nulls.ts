import { binary, single, variadic } from './calls.js';

/**
 * SQL's NOT.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: true }]);
 * await df.select(not('x').as('y')).first(); // { y: false }
 * ```
 */
export const not = single('not');

/**
 * Whether the value is null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: null }]);
 * await df.select(isnull('x').as('y')).first(); // { y: true }
 * ```
 */
export const isnull = single('isnull');

/**
 * Whether the value is not null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1 }]);
 * await df.select(isnotnull('x').as('y')).first(); // { y: true }
 * ```
 */
export const isnotnull = single('isnotnull');

/**
 * Whether the value is NaN.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: NaN }]);
 * await df.select(isnan('x').as('y')).first(); // { y: true }
 * ```
 */
export const isnan = single('isnan');

/**
 * The first value that is not null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: null, b: 2 }]);
 * await df.select(coalesce('a', 'b', 0).as('y')).first(); // { y: 2 }
 * ```
 */
export const coalesce = variadic('coalesce');

/**
 * The greatest of the values that are not null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 1, b: 2 }]);
 * await df.select(greatest('a', 'b').as('y')).first(); // { y: 2 }
 * ```
 */
export const greatest = variadic('greatest');

/**
 * The least of the values that are not null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 1, b: 2 }]);
 * await df.select(least('a', 'b').as('y')).first(); // { y: 1 }
 * ```
 */
export const least = variadic('least');

/**
 * The first value, or the second if that is null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: null }]);
 * await df.select(nvl('x', 0).as('y')).first(); // { y: 0 }
 * ```
 */
export const nvl = binary('nvl');

/**
 * The same as `nvl`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: null }]);
 * await df.select(ifnull('x', 0).as('y')).first(); // { y: 0 }
 * ```
 */
export const ifnull = binary('ifnull');

/**
 * The first value, or null if it equals the second.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: -1 }]);
 * await df.select(nullif('x', -1).as('y')).first(); // { y: null }
 * ```
 */
export const nullif = binary('nullif');

/**
 * The first value, or the second if that is NaN.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: NaN }]);
 * await df.select(nanvl('x', 0).as('y')).first(); // { y: 0 }
 * ```
 */
export const nanvl = binary('nanvl');
