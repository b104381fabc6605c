import { RowDecoder } from '../../shuffle/codecs/row-decoder.js';
import { RowEncoder } from '../../shuffle/codecs/row-encoder.js';
import { RowOrderEncoder, type SortColumn } from '../../shuffle/codecs/row-order-encoder.js';
import type { Exchange } from '../../shuffle/exchange.js';
import { sorting } from '../../shuffle/sort/sorting.js';
import type { DataType } from '../../types/data-type.js';
import { type ColumnBatch, vectorKind } from '../../vectors/vector.js';

export interface ColumnSort {
  /** The types of the input columns. */
  readonly types: readonly DataType[];
  readonly order: readonly SortColumn[];
  /** The input columns that are output; by default, all. One that is only sorted by need not be carried along. */
  readonly output?: readonly number[];
  readonly limit?: number;
}

/** ORDER BY, stable. With a limit it is a top-k. */
export function sortColumns({
  types,
  order,
  output = [...types.keys()],
  limit,
}: ColumnSort): Exchange<ColumnBatch, ColumnBatch> {
  return sorting({
    limit,
    encoder() {
      const keys = new RowOrderEncoder(order, types);
      const payloads = new RowEncoder('payload');
      return {
        keys: ({ columns, length }) => keys.encode(columns, length),
        payloads: ({ columns, length }) =>
          payloads.encode(
            output.map((column) => columns[column]),
            length,
          ),
      };
    },
    decoder() {
      const rows = new RowDecoder(output.map((column) => vectorKind(types[column])));
      return ({ payloads, count }) => ({ length: count, columns: rows.decode(payloads, count) });
    },
  });
}
