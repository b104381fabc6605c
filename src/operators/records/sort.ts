import { OrderEncoder } from '../../shuffle/codecs/order-encoder.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { sorting } from '../../shuffle/sort/sorting.js';
import { assertFunction, invalid, settled } from '../arguments.js';
import { valueDecoder, valueEncoder } from '../pairs/pair-encoding.js';
import { assertPair, type Pair } from '../pairs/pair-fold.js';

export interface Order<T> {
  readonly keyOf: (record: T) => unknown;
  readonly ascending: boolean;
  readonly limit?: number;
  readonly codec?: Codec<T>;
}

export function assertKeyFunction(keyOf: (record: never) => unknown, operator: string): void {
  assertFunction(keyOf, operator);
  if (keyOf.length < 2) return;
  throw invalid(operator, 'expected a function from one record to its key, such as (row) => row.age, not a comparator');
}

export function sortBy<T>(operator: string, { keyOf, ascending, limit, codec }: Order<T>): Exchange<T[], T[]> {
  assertKeyFunction(keyOf, operator);
  return sorting({
    limit,
    encoder() {
      const keys = new OrderEncoder(operator);
      return {
        keys: (batch) => keys.each(batch.length, (row) => keys.write(settled(keyOf(batch[row]), operator), !ascending)),
        payloads: valueEncoder(operator, codec).payloads,
      };
    },
    decoder: () => valueDecoder(operator, codec),
  });
}

export function sortByKey<K, V>(
  ascending: boolean,
  codec?: Codec<V>,
): Exchange<Readonly<Pair<K, V>>[], Readonly<Pair<K, V>>[]> {
  return sortBy<Readonly<Pair<K, V>>>('sortByKey', {
    keyOf(pair) {
      assertPair(pair, 'sortByKey');
      return pair[0];
    },
    ascending,
    codec: codec && {
      encode: ([key, value]) => [key, codec.encode(value)],
      decode: (stored) => [(stored as [K])[0], codec.decode((stored as unknown[])[1])],
    },
  });
}
