// The page formats in which a ReplayStore keeps records, and whatever can be encoded as records.

import type { Reservation } from '../execution/budget.js';
import { type PageFormat, ReplayStore } from '../execution/replay-store.js';
import type { Task } from '../execution/task.js';
import { Partitioner } from './partitioner.js';
import type { Encoded } from './record-batch.js';
import { emptySlices, type Records, readRecords } from './record-batch.js';

export const RECORD_PAGES: PageFormat<Records> = {
  writer(store, limit) {
    let output: Partitioner | undefined = new Partitioner(store, 1, limit);
    return {
      chain: output.open(0),
      write: (records) => output?.write(records),
      finish() {
        output?.finish();
        output = undefined;
      },
    };
  },
  read: (chain) => readRecords([chain]),
};

/** For batches that are stored as payloads with no key. Each writer and reader makes its own encoder or decoder. */
export function payloadPages<B>(
  encoder: () => (batch: B) => Encoded,
  decoder: () => (records: Records) => Iterable<B>,
): PageFormat<B> {
  return {
    writer(store, limit) {
      const [encode, { chain, write, finish }] = [encoder(), RECORD_PAGES.writer(store, limit)];
      function writeBatch(batch: B): void {
        const payloads = encode(batch);
        const keys = emptySlices(payloads.count);
        write({ count: payloads.count, hashes: keys.starts, keys, payloads });
      }
      return { chain, write: writeBatch, finish };
    },
    *read(chain) {
      const decode = decoder();
      for (const records of readRecords([chain])) yield* decode(records);
    },
  };
}

/** For an exchange that reads an input ahead to see whether it fits. `reservation` has to cover what is read. */
export function readAheadStore(task: Task, { limit }: Reservation): ReplayStore<Records> {
  return new ReplayStore(task, RECORD_PAGES, { allowance: Infinity, limit });
}
