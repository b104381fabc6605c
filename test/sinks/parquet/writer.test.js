import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isDeepStrictEqual } from 'node:util';
import { parquetMetadata } from 'hyparquet';
import { readParquet, writeParquet } from 'spillway';
import t from 'tap';
import { columnEncoder } from '#src/sinks/encoders.js';
import { vectorOfCells } from '#src/vectors/cells.js';
import { cellsOf } from '../../support/parquet.js';
import { encodeTable, fieldsOf, saver, testContext } from '../../support/tables.js';

const save = saver(t);
const groupsOf = (bytes) => parquetMetadata(new Uint8Array(bytes).buffer).row_groups;
const WIDENING = { kind: 'long', widens: true };

/** Writes the rows `size` at a time, under the least budget. */
async function written(fields, rows, size) {
  const task = testContext();
  task.budget.bytes = 2 ** 16;
  let reserved = 0;
  async function* batches() {
    for (let from = 0; from < rows.length; from += size) {
      const part = rows.slice(from, from + size);
      const cells = (i) => part.map((row) => row[i]);
      yield { length: part.length, columns: fields.map(({ type }, i) => vectorOfCells(cells(i), type)) };
    }
  }
  const chunks = [];
  for await (const chunk of (await columnEncoder(fields, 'parquet')).encode(batches(), task)) {
    reserved = Math.max(reserved, task.budget.fixedBytes);
    chunks.push(chunk);
  }
  return { bytes: Buffer.concat(chunks), reserved, task };
}

t.test('a chunk has bounds, and a dictionary where values repeat', async (t) => {
  const fields = fieldsOf({ n: 'long', s: 'string', zero: 'double', nan: 'double', flag: 'boolean', none: 'int' });
  const rows = Array.from({ length: 100 }, (_, i) => [
    50 - i,
    ['b', 'é', 'ab', null][i % 4],
    0,
    i === 7 ? NaN : i,
    i > 3,
    null,
  ]);
  const [{ columns }] = groupsOf(await encodeTable(fields, rows, 'parquet'));
  t.strictSame(
    columns.map(({ meta_data: { statistics: found, encodings } }) => [
      found.min_value,
      found.max_value,
      found.null_count,
      encodings.includes('RLE_DICTIONARY'),
    ]),
    [
      [-49n, 50n, 0n, false],
      ['ab', 'é', 25n, true],
      [-0, 0, 0n, true],
      [undefined, undefined, 0n, false],
      [false, true, 0n, false],
      [undefined, undefined, 100n, false],
    ],
  );
});

t.test('thousands of columns make one row group by way of disk, in little memory', async (t) => {
  const fields = fieldsOf(
    Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`c${i}`, i % 9 ? 'long' : 'string'])),
  );
  const rows = Array.from({ length: 600 }, (_, row) =>
    fields.map((_, i) => (row === i ? null : i % 9 ? row * i : `${row}`)),
  );
  const { bytes, reserved, task } = await written(fields, rows, 7);
  t.equal(groupsOf(bytes).length, 1);
  t.ok(task.counters.bytesSpilled > 0 && reserved < 16 * 2 ** 20, 'spilled', { reserved });
  t.strictSame([task.budget.fixedBytes, task.spill.usage[0]], [0, 0n], 'and nothing stays held');
  t.ok(isDeepStrictEqual(await cellsOf(save(bytes, 'a.parquet')), rows));
});

t.test('a long list stays in one page, and rows may come one at a time', async (t) => {
  const fields = fieldsOf({ list: { kind: 'array', element: { kind: 'int' } } });
  const rows = [50_000, 0, 30_000, ...Array(3000).fill(9)].map((length) => [
    Array.from({ length }, (_, i) => i % 5 || null),
  ]);
  t.ok(isDeepStrictEqual(await cellsOf(save((await written(fields, rows, 1)).bytes, 'a.parquet')), rows));
});

t.test('a column that widens late keeps every earlier value, or is refused', async (t) => {
  const fields = fieldsOf({ a: WIDENING, list: { kind: 'array', element: WIDENING } });
  const roundTrip = async (rows) => cellsOf(save((await written(fields, rows, 1)).bytes, 'a.parquet'));
  const longs = [
    [2n ** 63n - 1n, [1]],
    [-(2n ** 63n), [2 ** 53 - 1]],
  ];
  t.strictSame(await roundTrip(longs), longs);
  const widened = [
    [-0, [1]],
    [2 ** 70, [0.5]],
  ];
  t.strictSame(await roundTrip(widened), widened);
  await t.rejects(roundTrip([...longs, [0.5, []]]), /`a` has fractions and also 9223372036854775807n/);
});

t.test('records that outgrow memory get types that hold the last of them', async (t) => {
  const records = Array.from({ length: 120 }, (_, i) => ({
    n: i < 119 ? i : 0.5,
    text: `${i}`.repeat(30_000),
    at: new Date(i),
  }));
  const path = save('', 'a.parquet');
  await pipeline(Readable.from(records), writeParquet(path));
  t.ok(isDeepStrictEqual(await readParquet(path).toArray(), records));
  t.equal(groupsOf(readFileSync(path))[0].columns[0].meta_data.type, 'DOUBLE');
});

t.test('maps keep keys of any type, and refuse a null one', async (t) => {
  const struct = { kind: 'struct', fields: fieldsOf({ ['__proto__']: 'int' }) };
  const mapOf = (key) => ({ kind: 'map', key, value: { kind: 'int' } });
  const fields = fieldsOf({ text: mapOf({ kind: 'string' }), struct: mapOf(struct) });
  const keyed = (...keys) => new Map(keys.map((key, i) => [key, i]));
  const rows = [[keyed('__proto__', '2', '1'), keyed({ ['__proto__']: 1 }, { ['__proto__']: 2 })]];
  const [read] = await cellsOf(save((await written(fields, rows, 1)).bytes, 'a.parquet'));
  t.ok(
    isDeepStrictEqual(
      read.map((map) => [...map]),
      rows[0].map((map) => [...map]),
    ),
  );
  await t.rejects(written(fields, [[keyed(null), null]], 1), /`text` has a map with a null key/);
});

t.test('a key that repeats in a map draws one warning', async (t) => {
  const fields = fieldsOf({ m: { kind: 'map', key: { kind: 'int' }, value: { kind: 'int' } } });
  const pairs = [
    [1, 2],
    [1, 3],
  ];
  const task = testContext();
  const rows = await cellsOf(save((await written(fields, [[pairs], [pairs]], 1)).bytes, 'a.parquet'), undefined, task);
  t.strictSame(rows, Array(2).fill([new Map([[1, 3]])]));
  t.match(task.warnings, { length: 1, 0: /a\.parquet: column `m` has a map that repeats a key/ });
});
