import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { columnEncoder } from '#src/sinks/encoders.js';
import { openTable, tableSource } from '#src/sources/table.js';
import { writeBytes } from '#src/storage/output.js';
import { encodeTable, fieldsOf, readTable, saver, testContext } from '../../support/tables.js';

const save = saver(t);
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const written = async (types, rows, name = 'a.parquet') =>
  save(await encodeTable(fieldsOf(types), rows, 'parquet'), name);

async function convert(path, format, target) {
  const context = testContext();
  const layout = await openTable([path], {}, context);
  const source = tableSource(
    layout,
    layout.fields.map((_, index) => ({ index })),
  );
  const [split] = await source.splits(Infinity);
  const encoder = await columnEncoder(layout.fields, format);
  await writeBytes(target, encoder.encode(source.read(split, context), context), {}, context);
  return target;
}

t.test("DuckDB's file is read, and written again, with the same values", async (t) => {
  const expected =
    '1,4000000000,9007199254740993,12.34,é😀,1969-12-31,2024-01-02 03:04:05.123456,01:02:03.5,\\xFFa,' +
    '"[1,null]","{""d"":""2020-01-01""}","{""1"":""x""}"\n,0,,,,,,,,,,\n';
  const copy = await convert(fixture('zstd.parquet'), 'parquet', save('', 'copy'));
  for (const path of [fixture('zstd.parquet'), copy, save(gzipSync(readFileSync(copy)), 'copy.gz')]) {
    t.equal(readFileSync(await convert(path, 'csv', save('', 'out.csv')), 'utf8'), expected);
  }
  // DuckDB's delta encoding gives an unsigned 32-bit value 33 bits.
  t.strictSame((await readTable(fixture('delta.parquet'), { select: ['unsigned'] })).rows, [[4_000_000_000], [0]]);
  t.strictSame((await readTable(fixture('delta.parquet'), { select: ['tiny'] })).rows, [[1], [null]]);
});

t.test('every type comes back', async (t) => {
  const list = { kind: 'array', element: { kind: 'struct', fields: fieldsOf({ n: 'long' }) } };
  const types = { b: 'boolean', i: 'int', l: 'long', x: 'double', s: 'string', none: 'null', list };
  const rows = [
    [true, -1, -(2n ** 63n), NaN, '\ufeffa', null, [{ n: 2n ** 60n }, null, { n: null }]],
    [false, 0, 5, -0, '', null, []],
    Array(7).fill(null),
  ];
  t.strictSame((await readTable(await written(types, rows))).rows, rows);
  t.has(await readTable(await written(types, [])), { names: Object.keys(types), rows: { length: 0 } });
});

t.test('a column that widens after the first row group is written as doubles', async (t) => {
  const csv = save(`a,b\n${'100001,2\n'.repeat(210_000)}0.5,3\n`);
  const path = await convert(csv, 'parquet', save('', 'wide.parquet'));
  const { types, rows } = await readTable(path, {}, 1);
  t.strictSame([types, rows.length, rows[0], rows.at(-1)], [['double', 'long'], 210_001, [100_001, 2], [0.5, 3]]);
  const layout = await openTable([path], {}, testContext());
  t.equal((await tableSource(layout, []).splits(1)).length, 3, 'a split for each row group');
  await t.rejects(written({ a: { kind: 'long', widens: true } }, [[0.5], [2n ** 53n + 1n]]), /a double would round/);
});

t.test('files align by name, and damage is named', async (t) => {
  const first = await written({ k: 'string', v: 'int' }, [['a', 1]], '1.parquet');
  const second = await written({ v: 'double', k: 'string' }, [[2.5, 'b']], '2.parquet');
  t.strictSame((await readTable([first, second])).rows, [
    ['a', 1],
    ['b', 2.5],
  ]);
  await t.rejects(readTable([first, await written({ v: 'string' }, [['x']])]), /Column `v` is of type string/);
  await t.rejects(readTable(save(readFileSync(first).subarray(0, -9), 'cut.parquet')), {
    code: 'BAD_FILE',
    message: /cut\.parquet/,
  });
});
