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

export function join<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V, W]>> {
  return transform('join', rest, (input) => planPairJoin(input, 'join', other, rest));
}

export function leftOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V, W | null]>> {
  return transform('leftOuterJoin', rest, (input) => planPairJoin(input, 'leftOuterJoin', other, rest));
}

export function rightOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V | null, W]>> {
  return transform('rightOuterJoin', rest, (input) => planPairJoin(input, 'rightOuterJoin', other, rest));
}

export function fullOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V | null, W | null]>> {
  return transform('fullOuterJoin', rest, (input) => planPairJoin(input, 'fullOuterJoin', other, rest));
}

export function cogroup<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V[], W[]]>> {
  return transform('cogroup', rest, (input) => planCogroup(input, [other, ...rest]));
}

/** The pairs whose key `other` lacks. */
export function subtractByKey<K = Chunk, V = Chunk>(
  other: Other<K, unknown>,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('subtractByKey', rest, (input) => planSubtractByKey(input, other, rest));
}

export function cartesian<T = Chunk, U = Chunk>(
  other: RecordSource<U>,
  ...rest: JoinRest<T, U>
): OperatorStream<T, [T, U]> {
  return transform('cartesian', rest, (input) => planCartesian(input, other, rest));
}

/** The records that both sides have, once each. */
export function intersection<T = Chunk>(other: RecordSource<T>, ...rest: Rest<T>): OperatorStream<T, T> {
  return transform('intersection', rest, (input) => planIntersection(input, other, rest));
}

/** The records that `other` lacks. Duplicates stay. */
export function subtract<T = Chunk>(other: RecordSource<T>, ...rest: Rest<T>): OperatorStream<T, T> {
  return transform('subtract', rest, (input) => planSubtract(input, other, rest));
}

/** What is written, then the records of `other`. */
export function union<T = Chunk, U = T>(other: RecordSource<U>, options?: JobOptions): OperatorStream<T, T | U> {
  return plainTransform('union', options, (input) => planConcatenation(input, [other]));
}
