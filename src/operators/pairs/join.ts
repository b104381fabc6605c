import type { Slices } from '../../base/slices.js';
import { PairCodec } from '../../shuffle/codecs/pair-codec.js';
import type { Exchange } from '../../shuffle/exchange.js';
import type { JoinType } from '../../shuffle/join/join-types.js';
import { JOIN_RULES } from '../../shuffle/join/join-types.js';
import { joining } from '../../shuffle/join/joining.js';
import type { JoinedRows } from '../../shuffle/join/probe.js';
import {
  decodeKeyAt,
  decodeRows,
  decodeValueAt,
  type Pairs,
  pairEncoder,
  type SideCodecs,
  valueEncoder,
} from './pair-encoding.js';
import type { Pair } from './pair-fold.js';

const isMissing = ({ starts, ends }: Slices, row: number): boolean => starts[row] === ends[row];

/** Gives `[key, [left, right]]`, with null for a missing side; a semi or anti join gives `[key, left]`. */
export function joinPairs<K, R>(
  operator: string,
  type: JoinType,
  codecs: SideCodecs,
): Exchange<Pairs<K, unknown>, Pair<K, R>[]> {
  return joining({
    type,
    encoder: (side) => pairEncoder(operator, codecs[side]),
    decoder() {
      const [lefts, rights] = codecs.map((codec) => new PairCodec<K, unknown>(operator, codec));
      const { pairs } = JOIN_RULES[type];
      function decodeRow({ keys, left, right }: JoinedRows, row: number): Pair<K, R> {
        const key = decodeKeyAt(lefts, keys, isMissing(left, row) ? right : left, row);
        const value = isMissing(left, row) ? null : decodeValueAt(lefts, left, row);
        return [key, (pairs ? [value, isMissing(right, row) ? null : decodeValueAt(rights, right, row)] : value) as R];
      }
      return { decode: (rows) => decodeRows(rows.count, (row) => decodeRow(rows, row)) };
    },
  });
}

/** A join in which every record has the same, empty key. */
export function cartesian<T, U>(codecs: SideCodecs): Exchange<unknown[], [T, U][]> {
  return joining({
    type: 'inner',
    encoder: (side) => valueEncoder('cartesian', codecs[side]),
    decoder() {
      const [lefts, rights] = codecs.map((codec) => new PairCodec<never, unknown>('cartesian', codec));
      return {
        decode: ({ count, left, right }) =>
          decodeRows(count, (row) => [decodeValueAt(lefts, left, row) as T, decodeValueAt(rights, right, row) as U]),
      };
    },
  });
}
