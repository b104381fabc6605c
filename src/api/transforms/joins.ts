// The operators with a second input, as Transforms. What is written is the left side, and the argument the right.

import type { JobOptions } from '../../execution/settings.js';
import type { RecordSource } from '../../operators/iterables.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import type { Other } from '../dataset/joins.js';
import {
  planCartesian,
  planCogroup,
  planConcatenation,
  planIntersection,
  planPairJoin,
  planSubtract,
  planSubtractByKey,
} from '../dataset/joins.js';
import type { JoinRest, Rest } from '../dataset/options.js';
import type { Chunk, OperatorStream } from '../dataset/stages.js';
import { plainTransform, transform } from './adapter.js';

/**
 * Every combination of the two sides' values, for each key that both have. Null keys match.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['b', 2]]).pipe(join([['a', 'x']])).toArray(); // [['a', [1, 'x']]]
 * ```
 */
export function join<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V, W]>> {
  return transform('join', rest, (input) => planPairJoin(input, 'join', other, rest));
}

/**
 * As `join`, and a pair that `other` does not match stays, with null.
 * @example
 * ```js
 * await Readable.from([['a', 1]]).pipe(leftOuterJoin([['b', 'x']])).toArray(); // [['a', [1, null]]]
 * ```
 */
export function leftOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V, W | null]>> {
  return transform('leftOuterJoin', rest, (input) => planPairJoin(input, 'leftOuterJoin', other, rest));
}

/**
 * As `join`, and an unmatched pair of `other` stays, with null.
 * @example
 * ```js
 * await Readable.from([['a', 1]]).pipe(rightOuterJoin([['b', 'x']])).toArray(); // [['b', [null, 'x']]]
 * ```
 */
export function rightOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V | null, W]>> {
  return transform('rightOuterJoin', rest, (input) => planPairJoin(input, 'rightOuterJoin', other, rest));
}

/**
 * As `join`, and the unmatched pairs of both sides stay, with null.
 * @example
 * ```js
 * await Readable.from([['a', 1]]).pipe(fullOuterJoin([['b', 'x']])).pipe(sortByKey()).toArray();
 * // => [['a', [1, null]], ['b', [null, 'x']]]
 * ```
 */
export function fullOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V | null, W | null]>> {
  return transform('fullOuterJoin', rest, (input) => planPairJoin(input, 'fullOuterJoin', other, rest));
}

/**
 * Each key with an array of values from each side. Together they must fit the budget.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['a', 2]]).pipe(cogroup([['a', 'x']])).toArray(); // [['a', [[1, 2], ['x']]]]
 * ```
 */
export function cogroup<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V[], W[]]>> {
  return transform('cogroup', rest, (input) => planCogroup(input, [other, ...rest]));
}

/**
 * The pairs whose key `other` lacks.
 * @example
 * ```js
 * await Readable.from([['a', 1], ['b', 2]]).pipe(subtractByKey([['a', 'x']])).toArray(); // [['b', 2]]
 * ```
 */
export function subtractByKey<K = Chunk, V = Chunk>(
  other: Other<K, unknown>,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('subtractByKey', rest, (input) => planSubtractByKey(input, other, rest));
}

/**
 * Every record of this side with every record of the other.
 * @example
 * ```js
 * await Readable.from([1, 2]).pipe(cartesian(['x'])).toArray(); // [[1, 'x'], [2, 'x']]
 * ```
 */
export function cartesian<T = Chunk, U = Chunk>(
  other: RecordSource<U>,
  ...rest: JoinRest<T, U>
): OperatorStream<T, [T, U]> {
  return transform('cartesian', rest, (input) => planCartesian(input, other, rest));
}

/**
 * The records that both sides have, once each.
 * @example
 * ```js
 * await Readable.from([1, 2, 2]).pipe(intersection([2, 3])).toArray(); // [2]
 * ```
 */
export function intersection<T = Chunk>(other: RecordSource<T>, ...rest: Rest<T>): OperatorStream<T, T> {
  return transform('intersection', rest, (input) => planIntersection(input, other, rest));
}

/**
 * The records that `other` lacks. Duplicates stay.
 * @example
 * ```js
 * await Readable.from([1, 1, 2]).pipe(subtract([2, 3])).toArray(); // [1, 1]
 * ```
 */
export function subtract<T = Chunk>(other: RecordSource<T>, ...rest: Rest<T>): OperatorStream<T, T> {
  return transform('subtract', rest, (input) => planSubtract(input, other, rest));
}

/**
 * What is written, then the records of `other`.
 * @example
 * ```js
 * await Readable.from([1, 2]).pipe(union([2, 3])).toArray(); // [1, 2, 2, 3]
 * ```
 */
export function union<T = Chunk, U = T>(other: RecordSource<U>, options?: JobOptions): OperatorStream<T, T | U> {
  return plainTransform('union', options, (input) => planConcatenation(input, [other]));
}
