import type { Combiners } from '../../aggregates/object-states.js';
import { preview, SpillwayError } from '../../base/errors.js';
import type { Operator } from '../../execution/task.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { millisOf } from '../../types/nanos.js';
import { parseTimestamp } from '../../types/time-text.js';
import { assertSynchronous, invalid, isPromise } from '../arguments.js';
import { copyOf, valueCopier } from '../copies.js';
import { aggregating, custom, reducing } from '../pairs/combine-by-key.js';
import type { Pairs } from '../pairs/pair-encoding.js';
import { assertPair, type Pair, PairFold } from '../pairs/pair-fold.js';
import { isTime, type WindowDurations, windowed, windowShape } from './windowing.js';

/** The arguments of `aggregateByKey` or of `combineByKey`, by name. */
export type WindowAggregator<V, C> =
  | { zero: C; seqOp(state: C, value: V): C; combOp(state: C, later: C): C }
  | { createCombiner(value: V): C; mergeValue(state: C, value: V): C; mergeCombiners(state: C, later: C): C };

export interface WindowTiming<K, V> extends WindowDurations {
  /** A record's event time: milliseconds since 1970, a Date or ISO 8601 text. Default: when it arrives. */
  time?(value: V, key: K): number | Date | string;
  /** Is given each pair that came after one of its windows had closed. A promise is awaited. */
  onLate?(pair: Pair<K, V>): unknown;
}

/** The result for one key in `[start, end)`, in milliseconds since 1970. */
export interface Windowed<K, C> {
  start: number;
  end: number;
  key: K;
  value: C;
}

const OPERATOR = 'windowByKey';

export function assertWindowCall(options: unknown): void {
  if ('size' in Object(options)) return;
  const calls = "((a, b) => a + b, { size: '1m', time }) or ({ zero, seqOp, combOp }, { size: '1m', time })";
  throw invalid(OPERATOR, `the second argument must be options with a size, as in ${calls}, not ${preview(options)}`);
}

export function windowByKey<K, V, C>(
  aggregator: WindowAggregator<V, C> | ((a: V, b: V) => V),
  { time, onLate, codec, ...durations }: WindowTiming<K, V> & { codec?: Codec<C> },
): Operator<Pairs<K, V>, Windowed<K, C>[]> {
  const shape = windowShape(durations, time !== undefined);
  const given = combinersOf(aggregator, codec);
  assertSynchronous([given.create, given.add, given.merge, ...(time ? [time] : [])], OPERATOR);
  const combiners = shape.slide < shape.size ? unshared(given, codec) : given;

  async function routeLate(pairs: Pairs<K, V>): Promise<void> {
    for (const pair of pairs) {
      const result = onLate?.(pair as Pair<K, V>);
      if (isPromise(result)) await result;
    }
  }

  return windowed<readonly Readonly<Pair<K, V>>[], Pair<K, C>[], Windowed<K, C>[]>(shape, () => ({
    createFold: () => new PairFold(OPERATOR, combiners, codec),
    length: (pairs) => pairs.length,
    times: time && ((pairs) => pairs.map((pair) => timeOf(pair, time))),
    pick: (pairs, rows) => rows.map((row) => pairs[row]),
    label: (results, start, end) => results.map(([key, value]) => ({ start, end, key, value })),
    onLate: onLate && ((pairs) => routeLate(pairs as Pairs<K, V>)),
  }));
}

function combinersOf<V, C>(
  aggregator: WindowAggregator<V, C> | ((a: V, b: V) => V),
  codec?: Codec<C>,
): Combiners<V, C> {
  if (typeof aggregator === 'function')
    return reducing(OPERATOR, aggregator, codec as Codec<V> | undefined) as unknown as Combiners<V, C>;
  if (typeof aggregator === 'object' && aggregator !== null) {
    if ('zero' in aggregator) return aggregating(OPERATOR, aggregator.zero, aggregator.seqOp, aggregator.combOp, codec);
    const { createCombiner: create, mergeValue: add, mergeCombiners: merge } = aggregator;
    if ('createCombiner' in aggregator) return custom(OPERATOR, { create, add, merge }, codec);
  }
  const forms = 'a reducing function, { zero, seqOp, combOp } or { createCombiner, mergeValue, mergeCombiners }';
  throw invalid(OPERATOR, `the first argument must be ${forms}, not ${preview(aggregator)}`);
}

/** A value is in several windows, so a state that is made of it, and may be changed, has to be a copy. */
function unshared<V, C>(combiners: Combiners<V, C>, codec?: Codec<C>): Combiners<V, C> {
  const own = (state: C, value: unknown): C => (state === value ? copyOf(state, OPERATOR, codec) : state);
  const copy = valueCopier(OPERATOR, codec);
  return {
    ...combiners,
    create(value) {
      const state = combiners.create(value);
      return state === (value as unknown) ? copyOf(state, OPERATOR, codec) : copy(state);
    },
    add: (state, value) => own(combiners.add(state, value), value),
  };
}

function millisecondsIn(text: string): number | undefined {
  const cell = parseTimestamp(text);
  return cell === undefined ? undefined : millisOf(cell);
}

function timeOf<K, V>(pair: Readonly<Pair<K, V>>, time: (value: V, key: K) => unknown): number {
  assertPair(pair, OPERATOR);
  const given = time(pair[1], pair[0]);
  const ms = typeof given === 'string' ? millisecondsIn(given) : given instanceof Date ? given.getTime() : given;
  if (isTime(ms)) return ms;
  const problem = `the time of ${preview(pair)} is ${preview(given)}`;
  throw new SpillwayError(
    'BAD_VALUE',
    `${OPERATOR}: ${problem}; return milliseconds as a number, a Date or ISO 8601 text`,
  );
}
