// The operators that compare whole records. A record is the key of a pair, so it compares by value as keys do.
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { adapted } from '../exchanges.js';
import { COUNTING, combineByKey } from '../pairs/combine-by-key.js';
import { joinPairs } from '../pairs/join.js';
import type { Pairs } from '../pairs/pair-encoding.js';
import type { Pair } from '../pairs/pair-fold.js';

/** The sides on which a record was seen, as bits. */
const BOTH_SIDES = 3;
const or = (a: number, b: number): number => a | b;

const keyOf = <T>(record: T, codec?: Codec<T>): unknown => (codec ? codec.encode(record) : record);
const recordOf = <T>(key: unknown, codec?: Codec<T>): T => (codec ? codec.decode(key) : (key as T));

function onRecords<T, R, O>(
  exchange: Exchange<Pairs<unknown, null>, Pair<unknown, R>[]>,
  codec: Codec<T> | undefined,
  result: (record: T, value: R) => O,
): Exchange<T[], O[]> {
  return adapted(
    exchange,
    (records) => records.map((record) => [keyOf(record, codec), null] as const),
    (pairs) => pairs.map(([key, value]) => result(recordOf(key, codec), value)),
  );
}

export function distinct<T>(codec?: Codec<T>): Exchange<T[], T[]> {
  return onRecords(combineByKey('distinct', COUNTING), codec, (record) => record);
}

export function countByValue<T>(codec?: Codec<T>): Exchange<T[], Pair<T, number>[]> {
  return onRecords(combineByKey('countByValue', COUNTING), codec, (record, count: number) => [record, count]);
}

export function subtract<T>(codec?: Codec<T>): Exchange<T[], T[]> {
  return onRecords(joinPairs('subtract', 'anti', [undefined, undefined]), codec, (record) => record);
}

/** Takes the records of both sides as one input, each keyed by its side's bit, 1 or 2. */
export function intersection<T>(codec?: Codec<T>): Exchange<Pair<number, T>[], T[]> {
  return adapted(
    combineByKey<unknown, number, number>('intersection', { create: (side) => side, add: or, merge: or }),
    (pairs) => pairs.map(([side, record]) => [keyOf(record, codec), side] as const),
    (pairs) => pairs.filter(([, sides]) => sides === BOTH_SIDES).map(([key]) => recordOf(key, codec)),
  );
}
