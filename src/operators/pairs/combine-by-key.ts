// `combineByKey`, and the combiners that make Spark's other keyed folds of it.
import type { Combiners } from '../../aggregates/object-states.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { combining } from '../../shuffle/combine/combining.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { assertSynchronous } from '../arguments.js';
import { detached, stateCopier, valueCopier } from '../copies.js';
import { type Pair, PairFold } from './pair-fold.js';

export function combineByKey<K, V, C>(
  operator: string,
  combiners: Combiners<V, C>,
  codec?: Codec<C>,
): Exchange<Readonly<Pair<K, V>>[], Pair<K, C>[]> {
  assertSynchronous([combiners.create, combiners.add, combiners.merge], operator);
  return combining(() => new PairFold<K, V, C>(operator, combiners, codec));
}

/** A user's own three functions. */
export function custom<V, C>(operator: string, given: Combiners<V, C>, codec?: Codec<C>): Combiners<V, C> {
  assertSynchronous([given.create], operator);
  return { ...given, create: detached(given.create, operator, codec) };
}

export function reducing<V>(operator: string, fn: (a: V, b: V) => V, codec?: Codec<V>): Combiners<V, V> {
  return { create: valueCopier(operator, codec), add: fn, merge: fn };
}

export function aggregating<V, C>(
  operator: string,
  zero: C,
  add: (state: C, value: V) => C,
  merge: (state: C, later: C) => C,
  codec?: Codec<C>,
): Combiners<V, C> {
  const fresh = stateCopier(zero, operator, codec);
  return { create: (value) => add(fresh(), value), add, merge };
}

export function keepingLast<V>(): Combiners<V, V> {
  const last = (_: V, later: V): V => later;
  return { create: (value) => value, add: last, merge: last };
}

export const COUNTING: Combiners<unknown, number> = {
  create: () => 1,
  add: (count) => count + 1,
  merge: (count, later) => count + later,
};
