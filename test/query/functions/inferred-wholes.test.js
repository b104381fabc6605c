import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Spillway } from 'spillway';
import t from 'tap';
import { scratchDir } from '../../support/data.js';

const folder = scratchDir(t);
const sw = new Spillway({ decimals: 'string' });

/** `copies` of two rows, and then `last`. With many, the sample is not the whole file. */
function query(select, copies, last = '') {
  const path = join(folder, `${copies}-${last.length}.csv`);
  const rows = `3,0.10,${'x'.repeat(200)}\n7,90071992547409.93,y\n`.repeat(copies);
  writeFileSync(path, `qty,price,note\n${rows}${last}`);
  sw.read.csv(path, { schema: 'price decimal(16,2)' }).createOrReplaceTempView('sales');
  return sw.sql(`SELECT ${select} FROM sales`).collect({ arrays: true });
}

t.test('money times an inferred quantity is exact in a file of any size', async (t) => {
  t.strictSame(await query('sum(qty * price)', 1), [['630503947831869.81']]);
  t.strictSame(await query('sum(qty * price)', 10_000), [['6305039478318698100.00']]);
  const message = /`qty`.*2\.5.*--schema/;
  await t.rejects(query('sum(qty * price)', 10_000, '2.5,1.00,z\n'), { code: 'BAD_VALUE', message });
});

t.test('beside a literal it gives the same numbers, and may still widen', async (t) => {
  const select = 'min(qty * 0.1), min(0.7 - qty), min(qty + (.06 - 0.01)), max(qty % 0.7), max(qty * 0.1 = 0.3)';
  for (const copies of [1, 10_000]) {
    const [row] = await query(select, copies);
    t.strictSame(row.map(Number), [0.3, -6.3, 3.05, 0.2, 1]);
  }
  t.strictSame(await query('min(qty * 0.1)', 10_000, '2.5,1.00,z\n'), [[0.25]]);
});
