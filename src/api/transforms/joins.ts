// The operators with a second input, as Transforms. What is written is the left side, and the argument the right.
import type { JobOptions } from '../../execution/settings.js';
import type { RecordSource } from '../../operators/iterables.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import type { JoinRest, Other } from '../dataset/joins.js';
import { operatorOptions } from '../dataset/options.js';
import type { Rest } from '../dataset/pairs.js';
import type { Chunk, OperatorStream } from '../dataset/stages.js';
import { transform } from './adapter.js';

export function join<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V, W]>> {
  return transform('join', [other, ...rest], (input) => input.join<K, V, W>(other, ...rest));
}

export function leftOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V, W | null]>> {
  return transform('leftOuterJoin', [other, ...rest], (input) => input.leftOuterJoin<K, V, W>(other, ...rest));
}

export function rightOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V | null, W]>> {
  return transform('rightOuterJoin', [other, ...rest], (input) => input.rightOuterJoin<K, V, W>(other, ...rest));
}

export function fullOuterJoin<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V | null, W | null]>> {
  return transform('fullOuterJoin', [other, ...rest], (input) => input.fullOuterJoin<K, V, W>(other, ...rest));
}

export function cogroup<K = Chunk, V = Chunk, W = Chunk>(
  other: Other<K, W>,
  ...rest: JoinRest<V, W>
): OperatorStream<readonly [K, V], Pair<K, [V[], W[]]>> {
  return transform('cogroup', [other, ...rest], (input) => input.cogroup<K, V, W>(other, ...rest));
}

/** The pairs whose key `other` lacks. */
export function subtractByKey<K = Chunk, V = Chunk>(
  other: Other<K, unknown>,
  ...rest: Rest<V>
): OperatorStream<readonly [K, V], Pair<K, V>> {
  return transform('subtractByKey', [other, ...rest], (input) => input.subtractByKey(other, ...rest));
}

export function cartesian<T = Chunk, U = Chunk>(
  other: RecordSource<U>,
  ...rest: JoinRest<T, U>
): OperatorStream<T, [T, U]> {
  return transform('cartesian', [other, ...rest], (input) => input.cartesian(other, ...rest));
}

/** The records that both sides have, once each. */
export function intersection<T = Chunk>(other: RecordSource<T>, ...rest: Rest<T>): OperatorStream<T, T> {
  return transform('intersection', [other, ...rest], (input) => input.intersection(other, ...rest));
}

/** The records that `other` lacks. Duplicates stay. */
export function subtract<T = Chunk>(other: RecordSource<T>, ...rest: Rest<T>): OperatorStream<T, T> {
  return transform('subtract', [other, ...rest], (input) => input.subtract(other, ...rest));
}

/** What is written, then the records of `other`. */
export function union<T = Chunk, U = T>(other: RecordSource<U>, options?: JobOptions): OperatorStream<T, T | U> {
  const checkedOptions = operatorOptions('union', options);
  return transform('union', [other, options], (input) => input.union(other).under(checkedOptions));
}
