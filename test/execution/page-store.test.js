import { readSync, writeSync } from 'node:fs';
import t from 'tap';
import { Job } from '#src/execution/job.js';
import { readPages } from '#src/execution/page-reader.js';
import { PAGE_HEADER, PageStore } from '#src/execution/page-store.js';
import { resolveSettings } from '#src/execution/settings.js';

t.test('every flipped bit of a spilled page is noticed, but for the unused link of the last', async (t) => {
  const job = new Job(resolveSettings());
  t.teardown(() => job.close());
  const store = new PageStore(job.task, 0);
  const chain = store.newChain();
  for (const size of [200, 77]) store.append(chain, Buffer.alloc(PAGE_HEADER + size), 1);

  function flip(bit) {
    const byte = Buffer.alloc(1);
    readSync(chain.disk.fd, byte, 0, 1, bit >> 3);
    writeSync(chain.disk.fd, Buffer.of(byte[0] ^ (1 << (bit & 7))), 0, 1, bit >> 3);
  }
  const unnoticed = new Set();
  for (let bit = 0; bit < 8 * chain.bytes; bit++) {
    flip(bit);
    try {
      Array.from(readPages([chain]));
      unnoticed.add((bit >> 3) - chain.disk.lastOffset);
    } catch (error) {
      if (error.code !== 'SPILL_CORRUPT') throw error;
    }
    flip(bit);
  }
  t.strictSame([...unnoticed], [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
  t.equal([...readPages([chain])].length, 2);
});
