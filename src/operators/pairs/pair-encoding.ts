// Pairs as the records of a shuffle, and back.
import type { Slices } from '../../base/slices.js';
import { type Codec, PairCodec } from '../../shuffle/codecs/pair-codec.js';
import type { KeyGroup } from '../../shuffle/group/grouping.js';
import { emptySlices, type RecordEncoder, type Records } from '../../shuffle/record-batch.js';
import { assertPair, type Pair } from './pair-fold.js';

export type Pairs<K, V> = Readonly<Pair<K, V>>[];

/** The codec of each side of an exchange, where it has one. */
export type SideCodecs = readonly (Codec<unknown> | undefined)[];

export function pairEncoder<K, V>(operator: string, codec?: Codec<V>): RecordEncoder<Pairs<K, V>> {
  const pairs = new PairCodec<K, V>(operator, codec);
  return {
    keys: (batch) =>
      pairs.encodeKeys(batch.length, (row) => {
        assertPair(batch[row], operator);
        return batch[row][0];
      }),
    payloads: (batch) => pairs.encodeValues(batch.length, (row) => batch[row][1]),
  };
}

/** For records that have no key. */
export function valueEncoder<T>(operator: string, codec?: Codec<T>): RecordEncoder<T[]> {
  const values = new PairCodec<never, T>(operator, codec);
  return {
    keys: (batch) => emptySlices(batch.length),
    payloads: (batch) => values.encodeValues(batch.length, (row) => batch[row]),
  };
}

export function valueDecoder<T>(operator: string, codec?: Codec<T>): (records: Records) => T[] {
  const values = new PairCodec<never, T>(operator, codec);
  return ({ count, payloads }) => decodeRows(count, (row) => decodeValueAt(values, payloads, row));
}

export function decodeRows<T>(count: number, decode: (row: number) => T): T[] {
  const records: T[] = [];
  for (let row = 0; row < count; row++) records.push(decode(row));
  return records;
}

export function decodeValueAt<V>(codec: PairCodec<unknown, V>, { bytes, starts, ends }: Slices, row: number): V {
  return codec.decodeValue(bytes, starts[row], ends[row]);
}

/** A row's key as it was written. */
export function decodeKeyAt<K, V>(codec: PairCodec<K, V>, keys: Slices, payloads: Slices, row: number): K {
  return (
    codec.decodeSpelling(payloads.bytes, payloads.starts[row], payloads.ends[row]) ??
    codec.decodeKey(keys.bytes, keys.starts[row], keys.ends[row])
  );
}

/** A group's key as it was first written. */
export function keyOfGroup<K, V>(codec: PairCodec<K, V>, group: KeyGroup, sides: number = 1): K {
  const key = group.key(codec.decodeKey);
  // Only an object can have more than one spelling.
  if (typeof key !== 'object') return key;
  for (let side = 0; side < sides; side++) {
    for (const spelling of group.values(side, codec.decodeSpelling)) return spelling ?? key;
  }
  return key;
}
