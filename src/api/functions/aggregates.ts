// Aggregates that count, add up or pick values. They pass over nulls unless they say otherwise.
import type { Column, ColumnOrName } from '../dataframe/column.js';
import { binary, callColumn, single, unary, variadic } from './calls.js';

/**
 * The number of rows; or, given columns, of the rows in which none of them is null.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, null, 3]);
 * await df.agg(count('value').as('y')).first(); // { y: 2 }
 * ```
 */
export function count(column: ColumnOrName = '*', ...more: ColumnOrName[]): Column {
  return callColumn('count', [column, ...more]);
}

/**
 * The number of distinct values, or combinations of values, with no null.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 1, 2]);
 * await df.agg(countDistinct('value').as('y')).first(); // { y: 2 }
 * ```
 */
export function countDistinct(column: ColumnOrName, ...more: ColumnOrName[]): Column {
  return count(column, ...more).distinct();
}

/**
 * The sum of the distinct values.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 1, 2]);
 * await df.agg(sumDistinct('value').as('y')).first(); // { y: 3 }
 * ```
 */
export function sumDistinct(column: ColumnOrName): Column {
  return sum(column).distinct();
}

export { avg as mean, countDistinct as count_distinct, sumDistinct as sum_distinct };

/**
 * The number of rows for which a condition is true.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, 3]);
 * await df.agg(count_if(col('value').gt(1)).as('y')).first(); // { y: 2 }
 * ```
 */
export const count_if = single('count_if');

/**
 * The sum, or null if there are no values.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, 3]);
 * await df.agg(sum('value').as('y')).first(); // { y: 6 }
 * ```
 */
export const sum = single('sum');

/**
 * The mean.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2]);
 * await df.agg(avg('value').as('y')).first(); // { y: 1.5 }
 * ```
 */
export const avg = single('avg');

/**
 * The least value.
 * @example
 * ```js
 * const df = sw.createDataFrame([2, 1, 3]);
 * await df.agg(min('value').as('y')).first(); // { y: 1 }
 * ```
 */
export const min = single('min');

/**
 * The greatest value.
 * @example
 * ```js
 * const df = sw.createDataFrame([2, 1, 3]);
 * await df.agg(max('value').as('y')).first(); // { y: 3 }
 * ```
 */
export const max = single('max');

/**
 * Whether every value is true.
 * @example
 * ```js
 * const df = sw.createDataFrame([true, false]);
 * await df.agg(bool_and('value').as('y')).first(); // { y: false }
 * ```
 */
export const bool_and = single('bool_and');

/**
 * The same as `bool_and`.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2]);
 * await df.agg(every(col('value').gt(0)).as('y')).first(); // { y: true }
 * ```
 */
export const every = single('every');

/**
 * Whether any value is true.
 * @example
 * ```js
 * const df = sw.createDataFrame([true, false]);
 * await df.agg(bool_or('value').as('y')).first(); // { y: true }
 * ```
 */
export const bool_or = single('bool_or');

/**
 * The same as `bool_or`.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2]);
 * await df.agg(some(col('value').gt(5)).as('y')).first(); // { y: false }
 * ```
 */
export const some = single('some');

/**
 * The values, as an array.
 * @example
 * ```js
 * const df = sw.createDataFrame([2, 1, 2]);
 * await df.agg(collect_list('value').as('y')).first(); // { y: [2, 1, 2] }
 * ```
 */
export const collect_list = single('collect_list');

/**
 * The distinct values, as an array.
 * @example
 * ```js
 * const df = sw.createDataFrame([2, 2]);
 * await df.agg(collect_set('value').as('y')).first(); // { y: [2] }
 * ```
 */
export const collect_set = single('collect_set');

/**
 * In a rollup or cube, 1 where a row sums over this column, and otherwise 0.
 * @example
 * ```js
 * const totals = sw.createDataFrame(['a']).rollup('value').agg(grouping('value').as('all'));
 * await totals.orderBy('all').collect(); // [{ value: 'a', all: 0 }, { value: null, all: 1 }]
 * ```
 */
export const grouping = single('grouping');

/**
 * The first column's value in the row where the second is least.
 * @example
 * ```js
 * const df = sw.createDataFrame([['tea', 3], ['mug', 12]], ['item', 'price']);
 * await df.agg(min_by('item', 'price').as('y')).first(); // { y: 'tea' }
 * ```
 */
export const min_by = binary('min_by');

/**
 * The first column's value in the row where the second is greatest.
 * @example
 * ```js
 * const df = sw.createDataFrame([['tea', 3], ['mug', 12]], ['item', 'price']);
 * await df.agg(max_by('item', 'price').as('y')).first(); // { y: 'mug' }
 * ```
 */
export const max_by = binary('max_by');

/**
 * The first value, which may be null unless `ignoreNulls` is true.
 * @example
 * ```js
 * const df = sw.createDataFrame([null, 1, 2]);
 * await df.agg(first('value', true).as('y')).first(); // { y: 1 }
 * ```
 */
export const first = unary<[ignoreNulls?: boolean]>('first');

/**
 * The last value, which may be null unless `ignoreNulls` is true.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, null]);
 * await df.agg(last('value', true).as('y')).first(); // { y: 2 }
 * ```
 */
export const last = unary<[ignoreNulls?: boolean]>('last');

/**
 * One of the values, which may be null unless `ignoreNulls` is true.
 * @example
 * ```js
 * const df = sw.createDataFrame([null, 1]);
 * await df.agg(any_value('value', true).as('y')).first(); // { y: 1 }
 * ```
 */
export const any_value = unary<[ignoreNulls?: boolean]>('any_value');

/**
 * The `grouping` of every key, as the bits of one number.
 * @example
 * ```js
 * const totals = sw.createDataFrame([['a', 'b']]).rollup('_1', '_2').agg(grouping_id().as('level'));
 * await totals.select('level').orderBy('level').collect({ arrays: true }); // [[0], [1], [3]]
 * ```
 */
export const grouping_id = variadic('grouping_id');
