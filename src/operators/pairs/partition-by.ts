import { preview } from '../../base/errors.js';
import { type Codec, PairCodec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { partitioning } from '../../shuffle/partitioning.js';
import type { RecordEncoder } from '../../shuffle/record-batch.js';
import { invalid } from '../arguments.js';
import {
  decodeKeyAt,
  decodeRows,
  decodeValueAt,
  type Pairs,
  pairEncoder,
  valueDecoder,
  valueEncoder,
} from './pair-encoding.js';
import type { Pair } from './pair-fold.js';

/** By the hash of the key, or by `partitionOf(key)` modulo the number of partitions. */
export function partitionBy<K, V>(
  partitions: number,
  partitionOf: ((key: K) => number) | undefined,
  codec?: Codec<V>,
): Exchange<Pairs<K, V>, Pair<K, V>[]> {
  function target(key: K): number {
    const result = partitionOf?.(key) as number;
    if (Number.isInteger(result)) return ((result % partitions) + partitions) % partitions;
    throw invalid('partitionBy', `the function must return a whole number, not ${preview(result)} for ${preview(key)}`);
  }

  return partitioning({
    partitions,
    encoder() {
      const encoder = pairEncoder<K, V>('partitionBy', codec);
      return partitionOf ? directed(encoder, (pairs) => Int32Array.from(pairs, ([key]) => target(key))) : encoder;
    },
    decoder() {
      const pairs = new PairCodec<K, V>('partitionBy', codec);
      return ({ count, keys, payloads }) =>
        decodeRows(
          count,
          (row): Pair<K, V> => [decodeKeyAt(pairs, keys, payloads, row), decodeValueAt(pairs, payloads, row)],
        );
    },
  });
}

/** Deals the records out in turn. */
export function repartition<T>(partitions: number, codec?: Codec<T>): Exchange<T[], T[]> {
  return partitioning({
    partitions,
    encoder() {
      let dealt = 0;
      return directed(valueEncoder('repartition', codec), (batch) =>
        Int32Array.from(batch, () => dealt++ % partitions),
      );
    },
    decoder: () => valueDecoder('repartition', codec),
  });
}

/** A batch that is bound for one partition. */
export interface Addressed<T> {
  readonly target: number;
  readonly records: T[];
}

export function coalescing<T>(partitions: number, codec?: Codec<T>): Exchange<Addressed<T>, T[]> {
  return partitioning({
    partitions,
    encoder() {
      const { keys, payloads } = valueEncoder('coalesce', codec);
      return directed<Addressed<T>>(
        { keys: ({ records }) => keys(records), payloads: ({ records }) => payloads(records) },
        ({ records, target }) => new Int32Array(records.length).fill(target),
      );
    },
    decoder: () => valueDecoder('coalesce', codec),
  });
}

function directed<I>(
  { keys, payloads }: RecordEncoder<I>,
  targetsOf: (batch: I) => Int32Array,
): RecordEncoder<I> & { targets(): Int32Array } {
  let last: I;
  return {
    keys(batch) {
      last = batch;
      return keys(batch);
    },
    payloads,
    targets: () => targetsOf(last),
  };
}
