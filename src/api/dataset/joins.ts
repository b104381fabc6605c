import { isAsyncIterable, isIterable } from '../../operators/arguments.js';
import type { RecordSource } from '../../operators/iterables.js';
import { groupArrays } from '../../operators/pairs/group-by-key.js';
import { cartesian, joinPairs } from '../../operators/pairs/join.js';
import type { Pair } from '../../operators/pairs/pair-fold.js';
import { keyBy } from '../../operators/records/map.js';
import { intersection, subtract } from '../../operators/records/sets.js';
import { concat } from '../../runtime/plan.js';
import type { JoinType } from '../../shuffle/join/probe.js';
import type { Dataset } from './dataset.js';
import { type JoinOptions, shuffleOptions, sideCodecs, type Trailing } from './options.js';
import { type Keyed, PairOperations, type Rest } from './pairs.js';
import { assertRecords } from './sources.js';

/** The other side of a join: a Dataset, an array, an iterable or a stream of pairs. */
export type Other<K, W> = RecordSource<readonly [K, W]>;
export type JoinRest<V, W> = Trailing<JoinOptions<V, W>>;

/** The methods of a Dataset that take a second input. */
export abstract class Joins<T> extends PairOperations<T> {
  /** Every combination of the two sides' values, for each key that both have. Null keys match. */
  join<K, V, W>(this: Keyed<K, V>, other: Other<K, W>, ...rest: JoinRest<V, W>): Dataset<Pair<K, [V, W]>> {
    return joined(this, 'join', 'inner', other, rest);
  }

  leftOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V, W | null]>> {
    return joined(this, 'leftOuterJoin', 'left', other, rest);
  }

  rightOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V | null, W]>> {
    return joined(this, 'rightOuterJoin', 'right', other, rest);
  }

  fullOuterJoin<K, V, W>(
    this: Keyed<K, V>,
    other: Other<K, W>,
    ...rest: JoinRest<V, W>
  ): Dataset<Pair<K, [V | null, W | null]>> {
    return joined(this, 'fullOuterJoin', 'full', other, rest);
  }

  /** The pairs whose key `other` lacks. */
  subtractByKey<K, V>(this: Keyed<K, V>, other: Other<K, unknown>, ...rest: Rest<V>): Dataset<Pair<K, V>> {
    const operator = 'subtractByKey';
    assertRecords(other, operator);
    const options = shuffleOptions(operator, rest);
    const keysOnly = { encode: () => null, decode: () => null };
    return this.shuffled(joinPairs<K, V>(operator, 'anti', [options.codec, keysOnly]), options, other);
  }

  /** Each key with an array of values from each side. Together they must fit the budget. */
  cogroup<K, V, W>(this: Keyed<K, V>, other: Other<K, W>, ...rest: JoinRest<V, W>): Dataset<Pair<K, [V[], W[]]>>;
  cogroup<K, V, W, X>(
    this: Keyed<K, V>,
    second: Other<K, W>,
    third: Other<K, X>,
    ...rest: JoinRest<V, W | X>
  ): Dataset<Pair<K, [V[], W[], X[]]>>;
  cogroup<K, V, W, X, Y>(
    this: Keyed<K, V>,
    second: Other<K, W>,
    third: Other<K, X>,
    fourth: Other<K, Y>,
    ...rest: JoinRest<V, W | X | Y>
  ): Dataset<Pair<K, [V[], W[], X[], Y[]]>>;
  cogroup(this: Keyed<unknown, unknown>, ...args: unknown[]): unknown {
    assertRecords(args[0], 'cogroup');
    const others = args.filter((other) => isIterable(other) || isAsyncIterable(other));
    const options = shuffleOptions('cogroup', args.slice(others.length) as JoinRest<unknown, unknown>);
    const exchange = groupArrays(
      'cogroup',
      sideCodecs(options, 1 + others.length),
      this.budgetFor(options),
      (sides) => sides,
    );
    return this.shuffled(exchange, options, ...others);
  }

  /** Every record of this side with every record of the other. */
  cartesian<U>(other: RecordSource<U>, ...rest: JoinRest<T, U>): Dataset<[T, U]> {
    assertRecords(other, 'cartesian');
    const options = shuffleOptions('cartesian', rest);
    return this.shuffled(cartesian<T, U>(sideCodecs(options, 2)), options, other);
  }

  /** These records, then those of each other input. Duplicates stay. */
  union<U = T>(...others: RecordSource<U>[]): Dataset<T | U> {
    for (const other of others) assertRecords(other, 'union');
    return this.derive<T | U>((...plans) => concat(plans), undefined, others);
  }

  /** The records that both sides have, once each. */
  intersection(other: RecordSource<T>, ...rest: Rest<T>): Dataset<T> {
    assertRecords(other, 'intersection');
    const options = shuffleOptions('intersection', rest);
    const sided = (side: Joins<T>, bit: number): Dataset<Pair<number, T>> => side.piped(keyBy(() => bit));
    return sided(this, 1)
      .union(sided(this.session.from(other), 2))
      .shuffled(intersection(options.codec), options);
  }

  /** The records that `other` lacks. Duplicates stay. */
  subtract(other: RecordSource<T>, ...rest: Rest<T>): Dataset<T> {
    assertRecords(other, 'subtract');
    const options = shuffleOptions('subtract', rest);
    return this.shuffled(subtract(options.codec), options, other);
  }
}

function joined<K, V, W, R>(
  left: Keyed<K, V>,
  operator: string,
  type: JoinType,
  right: Other<K, W>,
  rest: JoinRest<V, W>,
): Dataset<Pair<K, R>> {
  assertRecords(right, operator);
  const options = shuffleOptions(operator, rest);
  return left.shuffled(joinPairs<K, R>(operator, type, sideCodecs(options, 2)), options, right);
}
