// The plans of the operators that take a second input.
import { isAsyncIterable, isIterable } from '../../operators/arguments.js';
import type { RecordSource } from '../../operators/iterables.js';
import { groupArrays } from '../../operators/pairs/group-by-key.js';
import { cartesian, joinPairs } from '../../operators/pairs/join.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { intersection, subtract } from '../../operators/records/sets.js';
import { concat } from '../../runtime/plan.js';
import { budgetFor, derived, type Lineage, shuffled } from './lineage.js';
import { type JoinRest, type Rest, shuffleOptions, sideCodecs } from './options.js';
import type { PairLineage } from './pairs.js';
import { assertRecords, lineageFrom } from './sources.js';
import { planKeyBy } from './transformations.js';

/** The other side of a join: a Dataset, an array, an iterable or a stream of pairs. */
export type Other<K, W> = RecordSource<readonly [K, W]>;

const JOIN_TYPES = { join: 'inner', leftOuterJoin: 'left', rightOuterJoin: 'right', fullOuterJoin: 'full' } as const;

/** `input`, then the `others`. An exchange tells its sides apart by position, so their types may differ. */
function sidesOf<T>(input: Lineage<T>, operator: string, others: readonly unknown[]): Lineage<T>[] {
  for (const other of others) assertRecords(other, operator);
  return [input, ...others.map((other) => lineageFrom(input.sessionSettings, other as RecordSource<T>))];
}

export function planPairJoin<K, V, W, R>(
  input: PairLineage<K, V>,
  operator: keyof typeof JOIN_TYPES,
  other: Other<K, W>,
  rest: JoinRest<V, W>,
): Lineage<Pair<K, R>> {
  const sides = sidesOf(input, operator, [other]);
  const options = shuffleOptions(operator, rest);
  return shuffled(sides, joinPairs<K, R>(operator, JOIN_TYPES[operator], sideCodecs(options, 2)), options);
}

export function planSubtractByKey<K, V>(
  input: PairLineage<K, V>,
  other: Other<K, unknown>,
  rest: Rest<V>,
): Lineage<Pair<K, V>> {
  const sides = sidesOf(input, 'subtractByKey', [other]);
  const options = shuffleOptions('subtractByKey', rest);
  const keysOnly = { encode: () => null, decode: () => null };
  return shuffled(sides, joinPairs<K, V>('subtractByKey', 'anti', [options.codec, keysOnly]), options);
}

/** `args` are the other sides, then the trailing options. */
export function planCogroup<K, R>(input: PairLineage<K, unknown>, args: readonly unknown[]): Lineage<Pair<K, R>> {
  assertRecords(args[0], 'cogroup');
  const others = args.filter((other) => isIterable(other) || isAsyncIterable(other));
  const sides = sidesOf(input, 'cogroup', others);
  const options = shuffleOptions('cogroup', args.slice(others.length) as JoinRest<unknown, unknown>);
  const codecs = sideCodecs(options, sides.length);
  return shuffled(
    sides,
    groupArrays<K, R>('cogroup', codecs, budgetFor(input, options), (arrays) => arrays as R),
    options,
  );
}

export function planCartesian<T, U>(input: Lineage<T>, other: RecordSource<U>, rest: JoinRest<T, U>): Lineage<[T, U]> {
  const sides = sidesOf(input, 'cartesian', [other]);
  const options = shuffleOptions('cartesian', rest);
  return shuffled(sides, cartesian<T, U>(sideCodecs(options, 2)), options);
}

export function planConcatenation<T, U>(input: Lineage<T>, others: readonly RecordSource<U>[]): Lineage<T | U> {
  return derived<T, T | U>(sidesOf(input, 'union', others), (...plans) => concat(plans));
}

export function planIntersection<T>(input: Lineage<T>, other: RecordSource<T>, rest: Rest<T>): Lineage<T> {
  const sides = sidesOf(input, 'intersection', [other]);
  const options = shuffleOptions('intersection', rest);
  const marked = sides.map((side, index) => planKeyBy<T, number>(side, () => 1 << index));
  return shuffled([derived(marked, (...plans) => concat(plans))], intersection(options.codec), options);
}

export function planSubtract<T>(input: Lineage<T>, other: RecordSource<T>, rest: Rest<T>): Lineage<T> {
  const sides = sidesOf(input, 'subtract', [other]);
  const options = shuffleOptions('subtract', rest);
  return shuffled(sides, subtract(options.codec), options);
}
