import type { Column, ColumnOrName } from '../dataframe/column.js';
import { binary, callColumn, single, unary, variadic } from './calls.js';

/** The number of rows; or, given columns, of the rows in which none of them is null. */
export function count(column: ColumnOrName = '*', ...more: ColumnOrName[]): Column {
  return callColumn('count', [column, ...more]);
}

export function countDistinct(column: ColumnOrName, ...more: ColumnOrName[]): Column {
  return count(column, ...more).distinct();
}

export function sumDistinct(column: ColumnOrName): Column {
  return sum(column).distinct();
}

export { avg as mean, countDistinct as count_distinct, sumDistinct as sum_distinct };

export const count_if = single('count_if');
export const sum = single('sum');
export const avg = single('avg');
export const min = single('min');
export const max = single('max');
export const stddev = single('stddev');
export const stddev_samp = single('stddev_samp');
export const stddev_pop = single('stddev_pop');
export const variance = single('variance');
export const var_samp = single('var_samp');
export const var_pop = single('var_pop');
export const skewness = single('skewness');
export const kurtosis = single('kurtosis');
export const bool_and = single('bool_and');
export const every = single('every');
export const bool_or = single('bool_or');
export const some = single('some');
export const collect_list = single('collect_list');
export const collect_set = single('collect_set');
export const median = single('median');
export const grouping = single('grouping');
export const min_by = binary('min_by');
export const max_by = binary('max_by');
export const corr = binary('corr');
export const covar_samp = binary('covar_samp');
export const covar_pop = binary('covar_pop');
export const first = unary<[ignoreNulls?: boolean]>('first');
export const last = unary<[ignoreNulls?: boolean]>('last');
export const any_value = unary<[ignoreNulls?: boolean]>('any_value');
export const percentile = unary<[fraction: number | number[]]>('percentile');
export const approx_percentile = unary<[fraction: number | number[], accuracy?: number]>('approx_percentile');
export const percentile_approx = unary<[fraction: number | number[], accuracy?: number]>('percentile_approx');
export const approx_count_distinct = unary<[relativeError?: number]>('approx_count_distinct');
export const grouping_id = variadic('grouping_id');
