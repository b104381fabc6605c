import type { PageFormat } from '../../execution/replay-store.js';
import { RowDecoder } from '../../shuffle/codecs/row-decoder.js';
import { RowEncoder } from '../../shuffle/codecs/row-encoder.js';
import { payloadPages } from '../../shuffle/record-pages.js';
import type { DataType } from '../../types/data-type.js';
import type { ColumnBatch } from '../../vectors/vector.js';
import { vectorKind } from '../../vectors/vector.js';

/** How a ReplayStore keeps column batches of these types. */
export function columnPages(types: readonly DataType[]): PageFormat<ColumnBatch> {
  return payloadPages<ColumnBatch>(
    () => {
      const encoder = new RowEncoder('payload');
      return ({ columns, length }) => encoder.encode(columns, length);
    },
    () => {
      const decoder = new RowDecoder(types.map(vectorKind));
      return ({ payloads, count }) => [{ length: count, columns: decoder.decode(payloads, count) }];
    },
  );
}
