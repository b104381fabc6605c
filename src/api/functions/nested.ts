import { single, unary, variadic } from './calls.js';

/**
 * An array of the values.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 1, b: 2 }]);
 * await df.select(array('a', 'b').as('y')).first(); // { y: [1, 2] }
 * ```
 */
export const array = variadic('array');

/**
 * A map of keys and values, given in turn.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ item: 'tea', qty: 2 }]);
 * await df.select(map('item', 'qty').as('y')).first(); // { y: new Map([['tea', 2]]) }
 * ```
 */
export const map = variadic('map');

/**
 * A struct with a field for each column.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 1, b: 2 }]);
 * await df.select(struct('a', 'b').as('y')).first(); // { y: { a: 1, b: 2 } }
 * ```
 */
export const struct = variadic('struct');

/**
 * The number of items in an array or a map.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ['a', 'b'] }]);
 * await df.select(size('x').as('y')).first(); // { y: 2 }
 * ```
 */
export const size = single('size');

/**
 * The array with each element once.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: [2, 1, 2] }]);
 * await df.select(array_distinct('x').as('y')).first(); // { y: [2, 1] }
 * ```
 */
export const array_distinct = single('array_distinct');

/**
 * The least element that is not null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: [2, 1, 3] }]);
 * await df.select(array_min('x').as('y')).first(); // { y: 1 }
 * ```
 */
export const array_min = single('array_min');

/**
 * The greatest element that is not null.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: [2, 1, 3] }]);
 * await df.select(array_max('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const array_max = single('array_max');

/**
 * A map's keys, as an array.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: new Map([['tea', 2]]) }]);
 * await df.select(map_keys('x').as('y')).first(); // { y: ['tea'] }
 * ```
 */
export const map_keys = single('map_keys');

/**
 * A map's values, as an array.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: new Map([['tea', 2]]) }]);
 * await df.select(map_values('x').as('y')).first(); // { y: [2] }
 * ```
 */
export const map_values = single('map_values');

/**
 * Whether the array has this value.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ['a', 'b'] }]);
 * await df.select(array_contains('x', 'b').as('y')).first(); // { y: true }
 * ```
 */
export const array_contains = unary<[value: unknown]>('array_contains');

/**
 * An array's element, counting from 1 or back from -1; or a map's value.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ['a', 'b'] }]);
 * await df.select(element_at('x', -1).as('y')).first(); // { y: 'b' }
 * ```
 */
export const element_at = unary<[key: unknown]>('element_at');

/**
 * The elements as one text. Nulls are left out, unless there is text `forNull`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ['a', 'b'] }]);
 * await df.select(array_join('x', '+').as('y')).first(); // { y: 'a+b' }
 * ```
 */
export const array_join = unary<[separator: string, forNull?: string]>('array_join');

/**
 * The array in order, by default ascending.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: [2, 1, 3] }]);
 * await df.select(sort_array('x').as('y')).first(); // { y: [1, 2, 3] }
 * ```
 */
export const sort_array = unary<[ascending?: boolean]>('sort_array');
