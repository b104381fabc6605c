// Functions of numbers.
import { callSite } from '../../query/ast/syntax.js';
import { Column } from '../dataframe/column.js';
import { binary, callColumn, type Operand, single, unary } from './calls.js';

/**
 * The absolute value.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: -3 }]);
 * await df.select(abs('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const abs = single('abs');

/**
 * The value with its sign changed.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 3 }]);
 * await df.select(negative('x').as('y')).first(); // { y: -3 }
 * ```
 */
export const negative = single('negative');

/**
 * The sign: -1, 0 or 1.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: -3 }]);
 * await df.select(signum('x').as('y')).first(); // { y: -1 }
 * ```
 */
export const signum = single('signum');

/**
 * The square root.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 9 }]);
 * await df.select(sqrt('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const sqrt = single('sqrt');

/**
 * The cube root.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 27 }]);
 * await df.select(cbrt('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const cbrt = single('cbrt');

/**
 * The number e to this power.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 0 }]);
 * await df.select(exp('x').as('y')).first(); // { y: 1 }
 * ```
 */
export const exp = single('exp');

/**
 * The natural logarithm, or null for a value that is not positive.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: Math.E }]);
 * await df.select(ln('x').as('y')).first(); // { y: 1 }
 * ```
 */
export const ln = single('ln');

/**
 * The logarithm to base 10.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1000 }]);
 * await df.select(log10('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const log10 = single('log10');

/**
 * The logarithm to base 2.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 8 }]);
 * await df.select(log2('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const log2 = single('log2');

/**
 * The natural logarithm of 1 plus the value.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 0 }]);
 * await df.select(log1p('x').as('y')).first(); // { y: 0 }
 * ```
 */
export const log1p = single('log1p');

/**
 * Rounds down to a whole number.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2.7 }]);
 * await df.select(floor('x').as('y')).first(); // { y: 2 }
 * ```
 */
export const floor = single('floor');

/**
 * Rounds up to a whole number.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2.1 }]);
 * await df.select(ceil('x').as('y')).first(); // { y: 3 }
 * ```
 */
export const ceil = single('ceil');

/**
 * The sine of an angle in radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: Math.PI / 2 }]);
 * await df.select(sin('x').as('y')).first(); // { y: 1 }
 * ```
 */
export const sin = single('sin');

/**
 * The cosine of an angle in radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: Math.PI }]);
 * await df.select(cos('x').as('y')).first(); // { y: -1 }
 * ```
 */
export const cos = single('cos');

/**
 * The tangent of an angle in radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 0 }]);
 * await df.select(tan('x').as('y')).first(); // { y: 0 }
 * ```
 */
export const tan = single('tan');

/**
 * The inverse sine, in radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1 }]);
 * await df.select(asin('x').as('y')).first(); // { y: Math.PI / 2 }
 * ```
 */
export const asin = single('asin');

/**
 * The inverse cosine, in radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: -1 }]);
 * await df.select(acos('x').as('y')).first(); // { y: Math.PI }
 * ```
 */
export const acos = single('acos');

/**
 * The inverse tangent, in radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1 }]);
 * await df.select(atan('x').as('y')).first(); // { y: Math.PI / 4 }
 * ```
 */
export const atan = single('atan');

/**
 * Radians as degrees.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: Math.PI }]);
 * await df.select(degrees('x').as('y')).first(); // { y: 180 }
 * ```
 */
export const degrees = single('degrees');

/**
 * Degrees as radians.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 180 }]);
 * await df.select(radians('x').as('y')).first(); // { y: Math.PI }
 * ```
 */
export const radians = single('radians');

/**
 * The first value to the power of the second.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2 }]);
 * await df.select(pow('x', 10).as('y')).first(); // { y: 1024 }
 * ```
 */
export const pow = binary('power');

/**
 * The angle, in radians, of the point with this rise and run.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ rise: 1, run: 0 }]);
 * await df.select(atan2('rise', 'run').as('y')).first(); // { y: Math.PI / 2 }
 * ```
 */
export const atan2 = binary('atan2');

/**
 * The square root of the sum of the squares.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ a: 3, b: 4 }]);
 * await df.select(hypot('a', 'b').as('y')).first(); // { y: 5 }
 * ```
 */
export const hypot = binary('hypot');

/**
 * The remainder, which for a positive divisor is never negative.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: -1 }]);
 * await df.select(pmod('x', 7).as('y')).first(); // { y: 6 }
 * ```
 */
export const pmod = binary('pmod');

/**
 * The sum, or null if it overflows.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2n ** 63n - 1n }]);
 * await df.select(try_add('x', 1).as('y')).first(); // { y: null }
 * ```
 */
export const try_add = binary('try_add');

/**
 * The difference, or null if it overflows.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: -(2n ** 63n) }]);
 * await df.select(try_subtract('x', 1).as('y')).first(); // { y: null }
 * ```
 */
export const try_subtract = binary('try_subtract');

/**
 * The product, or null if it overflows.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2n ** 62n }]);
 * await df.select(try_multiply('x', 2).as('y')).first(); // { y: null }
 * ```
 */
export const try_multiply = binary('try_multiply');

/**
 * The quotient, or null if the divisor is 0.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 1 }]);
 * await df.select(try_divide('x', 0).as('y')).first(); // { y: null }
 * ```
 */
export const try_divide = binary('try_divide');

/**
 * Rounds to `digits` decimal places (default 0), halves away from zero.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2.25 }]);
 * await df.select(round('x', 1).as('y')).first(); // { y: 2.3 }
 * ```
 */
export const round = unary<[digits?: number]>('round');

/**
 * As `round`, with halves to the even digit.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 2.25 }]);
 * await df.select(bround('x', 1).as('y')).first(); // { y: 2.2 }
 * ```
 */
export const bround = unary<[digits?: number]>('bround');

/**
 * The natural logarithm; or, given two values, that of the second to the base of the first.
 * @example
 * ```js
 * const df = sw.createDataFrame([{ x: 4 }]);
 * await df.select(log(2, 'x').as('y')).first(); // { y: 2 }
 * ```
 */
export const log = (first: Operand, second?: Operand): Column =>
  second === undefined ? callColumn('ln', [first]) : callColumn('log', [first, second]);

/**
 * A random number for each row, from 0 up to but not including 1. With a seed, the numbers are Spark's.
 * @example
 * ```js
 * await sw.range(1).select(rand(42).as('y')).first(); // { y: 0.619189370225301 }
 * await sw.range(1).select(rand().eq(rand()).as('y')).first(); // { y: false }
 * ```
 */
export const rand = (seed?: number): Column =>
  seed === undefined ? new Column(callSite('rand')) : callColumn('rand', [], [seed]);
