import { Sizer } from '../../base/size-of.js';
import type { PageFormat } from '../../execution/replay-store.js';
import type { Codec } from '../../shuffle/codecs/pair-codec.js';
import { PairCodec } from '../../shuffle/codecs/pair-codec.js';
import { payloadPages } from '../../shuffle/record-pages.js';
import { valueDecoder } from '../pairs/pair-encoding.js';

/** How a ReplayStore keeps JS records: as bytes, so that each replay gives new copies. */
export function valuePages<T>(operator: string, codec?: Codec<T>): PageFormat<T[]> {
  return payloadPages<T[]>(
    () => {
      const values = new PairCodec<never, T>(operator, codec);
      return (batch) => values.encodeValues(batch.length, (row) => batch[row]);
    },
    () => {
      const decode = valueDecoder(operator, codec);
      return (records) => [decode(records)];
    },
  );
}

/** The same for records that are read once, and so can stay as they are for as long as memory lasts. */
export function overflowPages<T>(operator: string, codec?: Codec<T>): PageFormat<T[]> {
  const sizer = new Sizer();
  return { ...valuePages(operator, codec), sizeOf: (batch) => sizer.sizeOf(batch) };
}
