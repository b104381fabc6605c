// Readers and writers bound their batches in bytes, and reserve their buffers by name.
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { BATCH_BYTES } from '#src/base/batches.js';
import { columnEncoder, recordEncoder } from '#src/sinks/encoders.js';
import { csvRecordsSource } from '#src/sources/csv/record-source.js';
import { linesSource } from '#src/sources/lines/record-source.js';
import { openTable, tableSource } from '#src/sources/table.js';
import { drain, fieldsOf, saver, testContext } from '../support/tables.js';
import { vectorOf } from '../support/vectors.js';

const save = saver(t);
const LONG = 'x'.repeat(300_000);
const names = Array.from({ length: 3000 }, (_, i) => `c${i}`);
const lateLong = Array.from({ length: 5020 }, (_, i) => (i < 5000 ? 'short' : LONG));
const wideRow = Object.fromEntries(names.map((name) => [name, 1]));
const jsonLines = (values) => values.map((value) => JSON.stringify(value)).join('\n');

function columnBytes({ length, columns }) {
  let bytes = 8 * length * columns.length;
  for (const { starts, ends } of columns)
    for (let row = 0; starts && row < length; row++) bytes += ends[row] - starts[row];
  return bytes;
}

const recordBytes = (records) =>
  records
    .flatMap((record) => (typeof record === 'string' ? record : Object.values(record)))
    .reduce((sum, text) => sum + 8 + text.length, 0);

async function check(t, source, sizeOf, rows, holder) {
  const task = testContext();
  const seen = await drain(source, Infinity, task, (batch) => [
    { length: batch.length, bytes: sizeOf(batch), holders: task.budget.describe() },
  ]);
  t.equal(
    seen.reduce((sum, { length }) => sum + length, 0),
    rows,
  );
  t.ok(Math.max(...seen.map(({ bytes }) => bytes)) < 1.5 * BATCH_BYTES, 'no batch is much over the bound');
  t.match(seen[0].holders, holder);
  t.match(seen[0].holders, 'input buffers');
  t.equal(task.budget.fixedBytes, 0, 'all is released');
}

for (const [name, content, rows, holder] of [
  ['late.csv', `v\n${lateLong.join('\n')}`, 5020, 'CSV reader'],
  ['late.csv.gz', gzipSync(`v\n${lateLong.join('\n')}`), 5020, 'CSV reader'],
  ['wide.csv', `${names}\n${`${','.repeat(2999)}1\n`.repeat(200)}`, 200, 'CSV reader'],
  ['late.jsonl', jsonLines(lateLong.map((v) => ({ v }))), 5020, 'JSON reader'],
  ['late.json', JSON.stringify(lateLong.map((v) => ({ v }))), 5020, 'JSON reader'],
  ['sparse.jsonl', jsonLines([wideRow, ...Array(199).fill({})]), 200, 'JSON reader'],
]) {
  t.test(`reading ${name}`, async (t) => {
    const path = save(content, name);
    const layout = await openTable([path], {}, testContext());
    await check(
      t,
      tableSource(
        layout,
        layout.fields.map((_, index) => ({ index })),
      ),
      columnBytes,
      rows,
      holder,
    );
    if (holder === 'CSV reader') await check(t, csvRecordsSource(path), recordBytes, rows, holder);
    if (name === 'late.jsonl') await check(t, linesSource(path), recordBytes, rows, 'line reader');
  });
}

for (const format of ['csv', 'jsonl', 'json', 'markdown', 'table']) {
  t.test(`writing long values as ${format}`, async (t) => {
    const values = Array(24).fill(LONG);
    const fields = fieldsOf({ v: 'string' });
    for (const [encoder, batch] of [
      [await columnEncoder(fields, format), { length: values.length, columns: [vectorOf(values, fields[0].type)] }],
      [await recordEncoder(format), values.map((v) => ({ v }))],
    ]) {
      const task = testContext();
      const sizes = [];
      const batches = (async function* () {
        yield batch;
      })();
      for await (const chunk of encoder.encode(batches, task)) {
        if (sizes.push(chunk.length) === 1) t.match(task.budget.describe(), 'writer');
      }
      t.ok(Math.max(...sizes) < 2.5 * BATCH_BYTES, 'no chunk is long');
      t.ok(sizes.reduce((sum, size) => sum + size) > values.length * LONG.length, 'nothing is cut');
      t.equal(task.budget.fixedBytes, 0, 'all is released');
    }
  });
}

t.test('a source says what its long records cost each thread', async (t) => {
  const costOf = (values) => linesSource(save(values.join('\r\n'))).threadBytes();
  t.ok((await costOf(lateLong)) > 10 * LONG.length);
  t.ok((await costOf(Array(5000).fill('short'))) < 1000);
});
