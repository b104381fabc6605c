// The ways to begin a Column.
import { parseSql } from '../../query/sql/parse.js';
import { Column, type ColumnOrName, nameExpr, valueExpr } from '../dataframe/column.js';
import { callColumn, columnOf } from './calls.js';

/**
 * The column of that name: `a`, `table.a`, `a.field` or `*`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ user: { city: 'Lyon' } }]);
 * await df.select(col('user.city').as('y')).first(); // { y: 'Lyon' }
 * ```
 */
export function col(name: string): Column {
  return new Column(nameExpr(name));
}

export { col as column };

/**
 * A constant.
 * @example
 * ```js
 * await sw.range(1).select(lit('tea').as('y')).first(); // { y: 'tea' }
 * ```
 */
export function lit(value: unknown): Column {
  return new Column(valueExpr(value));
}

/**
 * Any SQL expression, with an alias if wanted.
 * @example
 * ```js
 * await sw.range(2, 3).select(expr('id * 10 AS tens')).first(); // { tens: 20 }
 * ```
 */
export function expr(text: string): Column {
  return new Column(parseSql('LoneExpression', text));
}

/**
 * Starts a CASE, which `.when` and `.otherwise` go on with.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2 }]);
 * await df.select(when(col('x').gt(1), 'many').otherwise('one').as('y')).first(); // { y: 'many' }
 * ```
 */
export function when(condition: Column, value: unknown): Column {
  return callColumn('case', [condition], [value ?? null]);
}

/**
 * Ascending, with nulls first.
 * @example
 * ```js
 * await sw.createDataFrame([2, null, 1]).orderBy(asc('value')).collect({ arrays: true }); // [[null], [1], [2]]
 * ```
 */
export const asc = (column: ColumnOrName): Column => columnOf(column).asc();

/**
 * Descending, with nulls last.
 * @example
 * ```js
 * await sw.createDataFrame([2, null, 1]).orderBy(desc('value')).collect({ arrays: true });
 * // => [[2], [1], [null]]
 * ```
 */
export const desc = (column: ColumnOrName): Column => columnOf(column).desc();

/**
 * The same as `asc`.
 * @example
 * ```js
 * await sw.createDataFrame([2, null, 1]).orderBy(asc_nulls_first('value')).collect({ arrays: true });
 * // => [[null], [1], [2]]
 * ```
 */
export const asc_nulls_first = asc;

/**
 * The same as `desc`.
 * @example
 * ```js
 * await sw.createDataFrame([2, null, 1]).orderBy(desc_nulls_last('value')).collect({ arrays: true });
 * // => [[2], [1], [null]]
 * ```
 */
export const desc_nulls_last = desc;

/**
 * Ascending, with nulls last.
 * @example
 * ```js
 * await sw.createDataFrame([2, null, 1]).orderBy(asc_nulls_last('value')).collect({ arrays: true });
 * // => [[1], [2], [null]]
 * ```
 */
export const asc_nulls_last = (column: ColumnOrName): Column => columnOf(column).asc_nulls_last();

/**
 * Descending, with nulls first.
 * @example
 * ```js
 * await sw.createDataFrame([2, null, 1]).orderBy(desc_nulls_first('value')).collect({ arrays: true });
 * // => [[null], [2], [1]]
 * ```
 */
export const desc_nulls_first = (column: ColumnOrName): Column => columnOf(column).desc_nulls_first();
