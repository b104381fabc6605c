// Functions of text. Positions count from 1.
import type { Column, ColumnOrName } from '../dataframe/column.js';
import { callColumn, columnOf, single, unary, type Value, variadic } from './calls.js';

/**
 * The number of characters.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'tea' }]);
 * await df.select(length('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const length = single('length');

/**
 * The text in upper case.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'Tea' }]);
 * await df.select(upper('x').as('y')).first(); // { y: 'TEA' }
 * ```
 */
export const upper = single('upper');

/**
 * The text in lower case.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'Tea' }]);
 * await df.select(lower('x').as('y')).first(); // { y: 'tea' }
 * ```
 */
export const lower = single('lower');

/**
 * Each word with a capital, and the rest in lower case.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'green TEA' }]);
 * await df.select(initcap('x').as('y')).first(); // { y: 'Green Tea' }
 * ```
 */
export const initcap = single('initcap');

/**
 * The text without spaces at either end.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ' tea ' }]);
 * await df.select(trim('x').as('y')).first(); // { y: 'tea' }
 * ```
 */
export const trim = single('trim');

/**
 * The text without spaces at its start.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ' tea ' }]);
 * await df.select(ltrim('x').as('y')).first(); // { y: 'tea ' }
 * ```
 */
export const ltrim = single('ltrim');

/**
 * The text without spaces at its end.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: ' tea ' }]);
 * await df.select(rtrim('x').as('y')).first(); // { y: ' tea' }
 * ```
 */
export const rtrim = single('rtrim');

/**
 * Text, or an array, backwards.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'pots' }]);
 * await df.select(reverse('x').as('y')).first(); // { y: 'stop' }
 * ```
 */
export const reverse = single('reverse');

/**
 * The code point of the first character.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'A' }]);
 * await df.select(ascii('x').as('y')).first(); // { y: 65 }
 * ```
 */
export const ascii = single('ascii');

/**
 * The MD5 digest, in hexadecimal.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'tea' }]);
 * await df.select(md5('x').as('y')).first(); // { y: '7239ea2b5dc943f61f3c0a0276c20974' }
 * ```
 */
export const md5 = single('md5');

/**
 * The SHA-1 digest, in hexadecimal.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'tea' }]);
 * await df.select(sha1('x').as('y')).first(); // { y: '75490f32c06a50051804339453d3fe2f0cd5564b' }
 * ```
 */
export const sha1 = single('sha1');

/**
 * Joins texts, or arrays. It is null if any of them is.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 'tea', b: 'pot' }]);
 * await df.select(concat('a', 'b').as('y')).first(); // { y: 'teapot' }
 * ```
 */
export const concat = variadic('concat');

/**
 * Part of the text, counting from 1, or back from its end if `start` is negative.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'teapot' }]);
 * await df.select(substring('x', 4, 3).as('y')).first(); // { y: 'pot' }
 * ```
 */
export const substring = unary<[start: Value<number>, length?: Value<number>]>('substring');

/**
 * Pads the start of the text, or cuts the text, to `length` characters.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '7' }]);
 * await df.select(lpad('x', 3, '0').as('y')).first(); // { y: '007' }
 * ```
 */
export const lpad = unary<[length: Value<number>, pad?: Value<string>]>('lpad');

/**
 * Pads the end of the text, or cuts the text, to `length` characters.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'tea' }]);
 * await df.select(rpad('x', 5, '.').as('y')).first(); // { y: 'tea..' }
 * ```
 */
export const rpad = unary<[length: Value<number>, pad?: Value<string>]>('rpad');

/**
 * The text, several times over.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'ab' }]);
 * await df.select(repeat('x', 2).as('y')).first(); // { y: 'abab' }
 * ```
 */
export const repeat = unary<[times: Value<number>]>('repeat');

/**
 * Where `part` first starts, counting from 1, or 0 if it is absent.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'teapot' }]);
 * await df.select(instr('x', 'pot').as('y')).first(); // { y: 4 }
 * ```
 */
export const instr = unary<[part: Value<string>]>('instr');

/**
 * Replaces every `part`, by default with nothing.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'teapot' }]);
 * await df.select(replace('x', 'pot', 'cup').as('y')).first(); // { y: 'teacup' }
 * ```
 */
export const replace = unary<[part: Value<string>, replacement?: Value<string>]>('replace');

/**
 * Replaces each character of `from` with the one at its place in `to`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: '1.234,5' }]);
 * await df.select(translate('x', '.,', ',.').as('y')).first(); // { y: '1,234.5' }
 * ```
 */
export const translate = unary<[from: string, to: string]>('translate');

/**
 * The pieces between the matches of a regular expression.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'a,b;c' }]);
 * await df.select(split('x', '[,;]').as('y')).first(); // { y: ['a', 'b', 'c'] }
 * ```
 */
export const split = unary<[pattern: Value<string>, limit?: number]>('split');

/**
 * One of the pieces between delimiters, counting from 1, or from the end if negative.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'a.b.c' }]);
 * await df.select(split_part('x', '.', 2).as('y')).first(); // { y: 'b' }
 * ```
 */
export const split_part = unary<[delimiter: Value<string>, count: Value<number>]>('split_part');

/**
 * The text before the `count`th delimiter, or after it from the end if negative.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'a.b.c' }]);
 * await df.select(substring_index('x', '.', 2).as('y')).first(); // { y: 'a.b' }
 * ```
 */
export const substring_index = unary<[delimiter: Value<string>, count: Value<number>]>('substring_index');

/**
 * A group (default 1) of the first match, or empty text if there is none.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'room 12' }]);
 * await df.select(regexp_extract('x', '([0-9]+)').as('y')).first(); // { y: '12' }
 * ```
 */
export const regexp_extract = unary<[pattern: Value<string>, group?: number]>('regexp_extract');

/**
 * Replaces every match. `$1` stands for the first group.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'room 12' }]);
 * await df.select(regexp_replace('x', '[0-9]', '#').as('y')).first(); // { y: 'room ##' }
 * ```
 */
export const regexp_replace = unary<[pattern: Value<string>, replacement: Value<string>]>('regexp_replace');

/**
 * A number as text, with commas between thousands and `digits` decimal places.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1234.5 }]);
 * await df.select(format_number('x', 2).as('y')).first(); // { y: '1,234.50' }
 * ```
 */
export const format_number = unary<[digits: number]>('format_number');

/**
 * The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'tea' }]);
 * await df.select(sha2('x', 224).as('y')).first();
 * // => { y: 'ab2f614346b6ca34caf73da3b89fdf3988f06f87e9e990f7d51180d7' }
 * ```
 */
export const sha2 = unary<[bits: number]>('sha2');

/**
 * Joins the values that are not null, with a separator.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 'tea', b: 'pot' }]);
 * await df.select(concat_ws('-', 'a', 'b').as('y')).first(); // { y: 'tea-pot' }
 * ```
 */
export const concat_ws = (separator: string, ...columns: ColumnOrName[]): Column =>
  callColumn('concat_ws', [], [separator, ...columns.map(columnOf)]);

/**
 * Fills in a format, as printf does.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ item: 'tea', qty: 2 }]);
 * await df.select(format_string('%s x%d', 'item', 'qty').as('y')).first(); // { y: 'tea x2' }
 * ```
 */
export const format_string = (format: string, ...columns: ColumnOrName[]): Column =>
  callColumn('format_string', [], [format, ...columns.map(columnOf)]);

/**
 * As `instr`, looking from the position `from`.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 'teapot' }]);
 * await df.select(locate('t', 'x', 2).as('y')).first(); // { y: 6 }
 * ```
 */
export const locate = (part: string, column: ColumnOrName, from?: number): Column =>
  callColumn('locate', [], [part, columnOf(column), from]);
