import { binary, single, unary } from './calls.js';

/**
 * The same as `stddev_samp`.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 3, 5]);
 * await df.agg(stddev('value').as('y')).first(); // { y: 2 }
 * ```
 */
export const stddev = single('stddev');

/**
 * The standard deviation of a sample.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 3, 5]);
 * await df.agg(stddev_samp('value').as('y')).first(); // { y: 2 }
 * ```
 */
export const stddev_samp = single('stddev_samp');

/**
 * The standard deviation of a population.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 5]);
 * await df.agg(stddev_pop('value').as('y')).first(); // { y: 2 }
 * ```
 */
export const stddev_pop = single('stddev_pop');

/**
 * The same as `var_samp`.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 3, 5]);
 * await df.agg(variance('value').as('y')).first(); // { y: 4 }
 * ```
 */
export const variance = single('variance');

/**
 * The variance of a sample.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 3, 5]);
 * await df.agg(var_samp('value').as('y')).first(); // { y: 4 }
 * ```
 */
export const var_samp = single('var_samp');

/**
 * The variance of a population.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 5]);
 * await df.agg(var_pop('value').as('y')).first(); // { y: 4 }
 * ```
 */
export const var_pop = single('var_pop');

/**
 * The skewness of a population.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, 3]);
 * await df.agg(skewness('value').as('y')).first(); // { y: 0 }
 * ```
 */
export const skewness = single('skewness');

/**
 * The excess kurtosis of a population.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 3]);
 * await df.agg(kurtosis('value').as('y')).first(); // { y: -2 }
 * ```
 */
export const kurtosis = single('kurtosis');

/**
 * Pearson's correlation of two columns.
 * @example
 * ```js
 * const df = sw.createDataFrame([[1, 2], [3, 6]], ['a', 'b']);
 * await df.agg(corr('a', 'b').as('y')).first(); // { y: 1 }
 * ```
 */
export const corr = binary('corr');

/**
 * The covariance of a sample.
 * @example
 * ```js
 * const df = sw.createDataFrame([[1, 2], [3, 6]], ['a', 'b']);
 * await df.agg(covar_samp('a', 'b').as('y')).first(); // { y: 4 }
 * ```
 */
export const covar_samp = binary('covar_samp');

/**
 * The covariance of a population.
 * @example
 * ```js
 * const df = sw.createDataFrame([[1, 2], [3, 6]], ['a', 'b']);
 * await df.agg(covar_pop('a', 'b').as('y')).first(); // { y: 2 }
 * ```
 */
export const covar_pop = binary('covar_pop');

/**
 * The exact median.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, 4, 9]);
 * await df.agg(median('value').as('y')).first(); // { y: 3 }
 * ```
 */
export const median = single('median');

/**
 * The exact percentile, interpolated, at a fraction from 0 to 1 or at each of several.
 * @example
 * ```js
 * const df = sw.createDataFrame([0, 10]);
 * await df.agg(percentile('value', 0.25).as('y')).first(); // { y: 2.5 }
 * ```
 */
export const percentile = unary<[fraction: number | number[]]>('percentile');

/**
 * A value of the column at or near that percentile.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, 9]);
 * await df.agg(approx_percentile('value', 0.5).as('y')).first(); // { y: 2 }
 * ```
 */
export const approx_percentile = unary<[fraction: number | number[], accuracy?: number]>('approx_percentile');

/**
 * The same as `approx_percentile`.
 * @example
 * ```js
 * const df = sw.createDataFrame([1, 2, 9]);
 * await df.agg(percentile_approx('value', 0.5).as('y')).first(); // { y: 2 }
 * ```
 */
export const percentile_approx = unary<[fraction: number | number[], accuracy?: number]>('percentile_approx');

/**
 * Estimates the number of distinct values, within `relativeError` (default 0.05).
 * @example
 * ```js
 * const df = sw.createDataFrame(['a', 'b', 'a']);
 * await df.agg(approx_count_distinct('value').as('y')).first(); // { y: 2 }
 * ```
 */
export const approx_count_distinct = unary<[relativeError?: number]>('approx_count_distinct');
